import { Parser, type ParserOptions } from 'n3';
import type { Format } from './format';
import { LABEL_PREFIX, type ParsedTerm, type TermFactory } from './n3-terms';

/** A token as n3 reports it: lines from 1, columns from 0. */
export interface N3Token {
  type: string;
  value: string;
  prefix: string;
  line: number;
  start: number;
  end: number;
  endLine?: number;
}

export interface N3Callbacks {
  onToken(token: N3Token): void;
  onTokenEnd(): void;
  /** An error without a token comes from the lexer. */
  onQuad(error: (Error & { context?: { token?: N3Token } }) | null, quad?: ParsedTerm): void;
}

/** The part of n3's API that its type declarations lack. */
interface ObservableParser {
  parse(input: { on(event: string, listener: (text?: string) => void): void }, callbacks: N3Callbacks): void;
}

/** Runs n3 synchronously on a string, by posing as a stream. */
export class N3Driver {
  private parser: ObservableParser | undefined;
  private base = '';

  constructor(
    private readonly format: Format,
    private readonly factory: TermFactory,
  ) {}

  /** @param complete False if more text follows, so that a token at the very end may be unfinished. */
  parse(text: string, base: string, complete: boolean, callbacks: N3Callbacks): void {
    if (!this.parser || base !== this.base) {
      const format = this.format === 'n3' ? 'turtle' : this.format;
      const options = {
        format,
        baseIRI: base,
        factory: this.factory,
        blankNodePrefix: LABEL_PREFIX,
        parseUnsupportedVersions: true,
      };
      this.parser = new Parser(options as unknown as ParserOptions) as unknown as ObservableParser;
      this.base = base;
    }
    let write: ((text: string) => void) | undefined;
    let end: (() => void) | undefined;
    this.parser.parse(
      {
        on(event, listener) {
          if (event === 'data') write = listener;
          else if (event === 'end') end = listener;
        },
      },
      callbacks,
    );
    write?.(text);
    if (complete) end?.();
  }

  /** To be called when the text changes the base: n3 remembers it. */
  forgetBase(): void {
    this.base = '';
  }
}

/** n3 offers its resolution of references only through parsing. */
export function resolveIri(reference: string, base: string): string {
  return new Parser({ format: 'turtle', baseIRI: base }).parse(`<${reference}> a <> .`)[0].subject.value;
}
