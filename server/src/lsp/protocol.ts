// What the server offers beyond LSP. Text from the file travels as plain text, never as markup.
import {
  NotificationType,
  type Position,
  type Range,
  RequestType,
  type TextEdit,
} from 'vscode-languageserver-protocol';
import type { ClassCounts, Strategy } from '../engine';

export const LANGUAGE_IDS = ['turtle', 'ntriples', 'n-triples', 'trig', 'nquads', 'n-quads'];
/** The id that other extensions give SPARQL too. */
export const QUERY_LANGUAGE_ID = 'sparql';
export const DATA_EXTENSIONS = ['ttl', 'trig', 'nt', 'nq', 'n3'];
export const QUERY_EXTENSIONS = ['rq', 'sparql'];

export function hasExtension(name: string, extensions: string[]): boolean {
  return extensions.includes(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '');
}

export function isQueryFile(name: string): boolean {
  return hasExtension(name, QUERY_EXTENSIONS);
}

/**
 * Commands that code lenses and actions name. A client lists those that it implements in its
 * `initializationOptions.clientCommands`; for any other client the server offers what it can run itself.
 */
export const ClientCommand = {
  /** Arguments: the document's URI, and optionally a class's IRI. */
  previewSavings: 'rdfFactorizer.previewSavings',
  /** Arguments: the document's URI, a class's IRI. */
  factorizeClass: 'rdfFactorizer.factorizeClass',
  /** Arguments: the document's URI, a class's IRI. Adds the class to the `ignoredClasses` setting. */
  ignoreClass: 'rdfFactorizer.ignoreClass',
  /** Arguments: the document's URI, an IRI, and the list under `slips` to add it to: `ignoredClasses` or `ignoredProperties`. */
  ignoreSlips: 'rdfFactorizer.ignoreSlips',
  /** Arguments: the document's URI, an LSP `Position`, LSP `Location`s. */
  showReferences: 'rdfFactorizer.showReferences',
  /** No arguments. Runs after a code action has factorized something. */
  didFactorize: 'rdfFactorizer.didFactorize',
} as const;

/** Commands that the server runs itself, through `workspace/executeCommand`. */
export const ServerCommand = {
  /** Arguments: the document's URI, and optionally a class's IRI and `Keeping`. These two send `workspace/applyEdit`. */
  factorize: 'rdfFactorizer.server.factorize',
  expand: 'rdfFactorizer.server.expand',
  /** Arguments as above, or a folder's URI. Shows the sizes as a message. */
  previewSavings: 'rdfFactorizer.server.previewSavings',
  /** Arguments: the document's URI, a class's IRI. Lasts until the server stops. */
  ignoreClass: 'rdfFactorizer.server.ignoreClass',
  /** Arguments as for the client's command. Lasts until the server stops. */
  ignoreSlips: 'rdfFactorizer.server.ignoreSlips',
  /** Arguments: the document's URI, and what identifies a code action. For a client that takes only commands. */
  applyAction: 'rdfFactorizer.server.applyAction',
  /** Arguments: the document's URI, and what identifies an action's edits. Compares the result with the verified text. */
  didApply: 'rdfFactorizer.server.didApply',
  /** The same, but the second argument is optional. Also says once what factorizing means for those who use the data. */
  didFactorize: 'rdfFactorizer.server.didFactorize',
  /** Argument: the reason why an action is not possible. Shows it as a message. */
  explain: 'rdfFactorizer.server.explain',
} as const;

export interface InitializationOptions {
  clientCommands?: string[];
  /** For clients that have no other way to send settings. */
  settings?: object;
  /** `false` turns off `rdfFactorizer/status`. */
  statusNotifications?: boolean;
  /** The client answers `rdfFactorizer/listFolder` and `rdfFactorizer/readFile`. */
  providesFiles?: boolean;
}

export interface DocumentParams {
  uri: string;
}

export interface Keeping {
  /** Works on the valid statements, and leaves the others as they are. */
  keepInvalid?: boolean;
}

/** An answer that the file does not allow, with the reason in the user's words. */
export interface Refused {
  refused: string;
  range?: Range;
  /** With `keepInvalid`, this refusal would not arise. */
  canKeepInvalid?: boolean;
}

export function isRefused(answer: object): answer is Refused {
  return 'refused' in answer;
}

export interface Change {
  before: number;
  after: number;
}

export interface Sizes {
  triples: Change;
  nodes: Change;
  /** As UTF-8. Absent while the file has syntax errors, unless they are kept. */
  bytes?: Change;
}

export interface Status extends DocumentParams {
  version: number;
  state: 'busy' | 'ready' | 'too-large' | 'notation3';
  syntaxErrors: number;
  /** Both are 0 unless the state is `ready`. */
  triples: number;
  saved: number;
}

/** Sent when the analysis of a version starts and when it ends. */
export const StatusNotification = new NotificationType<Status>('rdfFactorizer/status');

/** Its `class` identifies the class in all requests. */
export interface ClassSummary extends ClassCounts {
  /** Prefixed, as in the file. */
  name: string;
  /** The instances that are linked already, and can be expanded. */
  factorized: number;
}

export interface Classes {
  version: number;
  /** All classes, by savings. */
  classes: (ClassSummary & { queries?: AffectedQueries })[];
  /** The classes of the term or subject at the position, the most fitting first. */
  atPosition: string[];
}

export const ClassesRequest = new RequestType<DocumentParams & { position?: Position }, Classes | Refused, void>(
  'rdfFactorizer/classes',
);

export interface Savings {
  version: number;
  strategy: Strategy;
  syntaxErrors: number;
  /** With `keepInvalid`: how many statements a rewrite would keep. Absent if there are none, or if it could not. */
  invalidStatements?: number;
  /** Such as why nothing is worth factorizing, or that the search was cut short. */
  notices: string[];
  /** The whole file. */
  total: Sizes;
  /** A class's triples and nodes are the paper's NLE and NN; its bytes are the file's, with only it factorized. */
  classes: (ClassSummary & Sizes & { alreadySaved?: number })[];
  /** Those that factorizing all classes would affect, if any. */
  queries?: AffectedQueries;
  /** Only if the file has surrogates. The classes' `alreadySaved` add up to the triples that they save. */
  factorized?: {
    surrogates: number;
    /** `before` is the expanded graph, `after` the file as it is. Absent if that graph is too large to measure. */
    sizes?: Sizes;
  };
}

export const SavingsRequest = new RequestType<DocumentParams & Keeping, Savings | Refused, void>(
  'rdfFactorizer/savings',
);

export interface PropertyRef {
  /** An IRI. */
  property: string;
  incoming: boolean;
}

export interface Star {
  /** How many instances match it. */
  multiplicity: number;
  saved: number;
  /** Prefixed names and literals, shortened for display. */
  pairs: { property: string; object: string; incoming: boolean }[];
  /** The names of the first few instances. */
  members: string[];
  /** The first instance's subject. */
  range: Range;
}

/** A surrogate of the file. Its range is its own subject's, and it has `saved` against the expanded graph. */
export interface ExistingStar extends Star {
  name: string;
  /** The link of each of `members`. */
  links: Range[];
}

export interface Outcome {
  members: number;
  surrogates: number;
  saved: number;
  /** For the paper's strategies and for given properties. It leaves out the links, so it is no triple count. */
  formula1?: number;
  properties: PropertyRef[];
}

export interface ClassDetails {
  version: number;
  class: string;
  /** The instances that are not factorized yet and may be. */
  candidates: number;
  /** The most frequent of `starCount` stars. */
  stars: Star[];
  starCount: number;
  /** Only if the class has surrogates: of all `count`, those with the most members. */
  existing?: { count: number; stars: ExistingStar[] };
  strategies: Record<Strategy, Outcome & { title: string; summary: string }>;
  /** For what-if. `instances` have the property exactly once. */
  properties: (PropertyRef & { name: string; instances: number })[];
}

export const ClassDetailsRequest = new RequestType<
  DocumentParams & Keeping & { class: string },
  ClassDetails | Refused,
  void
>('rdfFactorizer/classDetails');

export interface WhatIfParams extends DocumentParams, Keeping {
  class: string;
  properties: PropertyRef[];
}

export interface WhatIf extends Outcome, Sizes {
  version: number;
  /** The number of star patterns: the paper's AMI. */
  starCount: number;
  /** The most frequent ones. */
  stars: Star[];
}

/** The sizes are the class's, as in `Savings`. */
export const WhatIfRequest = new RequestType<WhatIfParams, WhatIf | Refused, void>('rdfFactorizer/whatIf');

export interface EditParams extends DocumentParams, Keeping {
  action: 'factorize' | 'expand';
  /** By default, all. */
  classes?: string[];
  /** Factorizes on exactly these, whether or not it pays. */
  properties?: PropertyRef[];
}

export interface VerifiedEdit {
  /** The edits fit this version only. */
  version: number;
  /** Empty if there is nothing to do. */
  edits: TextEdit[];
  triples: Change;
  bytes: Change;
  /** What was left as it is and why, or why there is nothing to do. */
  notices: string[];
  /** Absent if the edits affect none. */
  queries?: AffectedQueries;
}

/** The queries of the workspace that look for what a factorization moves to surrogates, by their paths. */
export interface AffectedQueries {
  /** How many valid queries the workspace has. */
  total: number;
  affected: string[];
  /** Those that follow links already, but may be tailored to the surrogates of today. */
  rewritten: string[];
}

/** Can be cancelled. */
export const EditRequest = new RequestType<EditParams, VerifiedEdit | Refused, void>('rdfFactorizer/edit');

export interface RewriteQueryParams {
  query: string;
  /** The factorized data. Its text is needed unless the document is open; its format follows from its name. */
  data?: { uri: string; text?: string };
}

export interface RewrittenQuery {
  query: string;
  /** Where a store may answer it differently. Absent if there are none. */
  warnings?: string[];
}

/** A refusal's range lies in the query; one for the data has none. */
export const RewriteQueryRequest = new RequestType<RewriteQueryParams, RewrittenQuery | Refused, void>(
  'rdfFactorizer/rewriteQuery',
);

export interface FileSavings {
  uri: string;
  /** From the folder on. */
  path: string;
  /** Why the file has no figures. */
  skipped?: string;
  triples?: Change;
  /** The figures leave out the statements that have one. */
  syntaxErrors?: number;
  /** Those that it has already. */
  surrogates?: number;
}

export interface FolderSavings {
  /** By the triples that they save. */
  files: FileSavings[];
  triples: Change;
}

/** For all RDF files within the folder at `uri`. Can be cancelled. */
export const FolderSavingsRequest = new RequestType<DocumentParams, FolderSavings | Refused, void>(
  'rdfFactorizer/folderSavings',
);

export interface IndexStatus {
  /** RDF files and queries. */
  files: number;
  /** Those of them that are still to be read. */
  pending: number;
  /** What the index takes, as counted against `workspace.maxMemory`. */
  bytes: number;
  /** Files and folders. A reason is the rest of a sentence that starts with the path. */
  skipped: { path: string; reason: string }[];
}

/** With `wait`, it is answered once the index is up to date. */
export const IndexStatusRequest = new RequestType<{ wait?: boolean }, IndexStatus, void>('rdfFactorizer/indexStatus');

export interface FolderEntry {
  name: string;
  /** Absent for a folder. `modified` is any number that changes when the file does. */
  file?: { size: number; modified: number };
}

/** From the server: a folder's subfolders, and its files with one of the extensions. No symbolic links. */
export const ListFolderRequest = new RequestType<DocumentParams & { extensions: string[] }, FolderEntry[], void>(
  'rdfFactorizer/listFolder',
);

/** From the server: a file's bytes as they are stored. */
export const ReadFileRequest = new RequestType<DocumentParams, { base64: string; isReadOnly: boolean }, void>(
  'rdfFactorizer/readFile',
);
