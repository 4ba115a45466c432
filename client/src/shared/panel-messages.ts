// What the extension and the panel's page tell each other.
import type { Range } from 'vscode-languageserver-protocol';
import type { ClassDetails, EditParams, PropertyRef, Refused, Savings, WhatIf } from '../../../server/src/lsp/protocol';

export interface Report {
  uri: string;
  name: string;
  /** Counts the answers, so that the page asks again for what depends on one. Settings change them too, not only edits. */
  revision: number;
  /** The document has changed since `answer`, or there is no answer yet. */
  busy: boolean;
  answer?: Savings | Refused;
  /** The answer is a failure of the server, and no verdict on the file. */
  failed?: boolean;
}

/** What the page may ask about a document. A new question cancels the last one of its kind. */
export interface Questions {
  details: { params: { uri: string; class: string }; answer: ClassDetails };
  whatIf: { params: { uri: string; class: string; properties: PropertyRef[] }; answer: WhatIf };
}

export type Question = {
  [Kind in keyof Questions]: { kind: Kind; params: Questions[Kind]['params'] };
}[keyof Questions];

export type PageCommand = 'openExample' | 'restartServer' | 'showOutput' | 'showProblems' | 'openSettings';

export type ToPage =
  | { type: 'report'; report: Report | undefined }
  | { type: 'ping' }
  | { type: 'select'; uri: string; class: string }
  | { type: 'answer'; id: number; answer: Questions[keyof Questions]['answer'] | Refused };

export type FromPage =
  | { type: 'ready' }
  | { type: 'pong' }
  | { type: 'ask'; id: number; question: Question }
  | { type: 'rewrite'; params: EditParams; preview: boolean }
  | { type: 'reveal'; uri: string; range: Range }
  | { type: 'run'; command: PageCommand };
