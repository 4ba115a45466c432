import { sparql12ParserBuilder } from '@traqula/parser-sparql-1-2';
import { AstFactory, completeParseContext, lex, type SparqlQuery } from '@traqula/rules-sparql-1-2';
import type { SourceLocation } from '@traqula/core';
import { Refusal } from '../../base/refusal';
import type { Edit, Span } from '../../base/text';

export interface Token extends Span {
  text: string;
}

/** A parsed query, with the text and tokens that the syntax tree leaves out. */
export class Source {
  readonly tokens: Token[];
  readonly tree: SparqlQuery;
  /** All that are used or declared. */
  readonly prefixes: string[];

  constructor(readonly text: string) {
    // Traqula ends a comment at a line feed only; the standard also at a carriage return.
    const parsable = text.replace(/^\uFEFF/, ' ').replace(/\r(?!\n)/g, '\n');
    const standard = withoutPragmas(parsable);
    this.tokens = tokenize(standard);
    this.prefixes = [...new Set(this.tokens.flatMap(({ text }) => /^([^\s"'<?$@:]*):/.exec(text)?.[1] ?? []))];
    this.tree = parse(standard, this.tokens, this.prefixes);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Puts words in the place of a token, which need not have had spaces around it, as in `SELECT*WHERE`. */
  replacing({ start, end }: Span, words: string): Edit {
    const space = (offset: number): string => (/\s/.test(this.text[offset]) ? '' : ' ');
    return { start, end, text: space(start - 1) + words + space(end) };
  }

  /** The index of the first token that starts at or after the offset. */
  indexAt(offset: number): number {
    let [low, high] = [0, this.tokens.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.tokens[middle].start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The white space and comments between the tokens of a span. */
  gaps({ start, end }: Span): Token[] {
    const tokens = this.tokens.slice(this.indexAt(start), this.indexAt(end));
    return tokens.slice(1).map((token, index) => {
      const gap = { start: tokens[index].end, end: token.start };
      return { ...gap, text: this.slice(gap) };
    });
  }
}

/** Where a node is written; nothing for those that are implied, such as a repeated subject. */
export function writtenAt({ loc }: { loc: SourceLocation }): Span | undefined {
  return loc.sourceLocationType === 'source' ? { start: loc.start, end: loc.end } : undefined;
}

export function spanOf(node: { loc: SourceLocation }): Span {
  const span = writtenAt(node);
  if (!span) throw new Error('A node of the query has no place in its text');
  return span;
}

export function inserting(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** Virtuoso's `DEFINE name value` before the query become spaces, so that the rest keeps its offsets. */
function withoutPragmas(text: string): string {
  const pragma = /((?:\s|#.*\n)*)(define\s+[\w-]+:[\w-]+\s+(?:"[^"\n]*"|'[^'\n]*'|<[^\s>]*>|[\w:.-]+))/iy;
  let blanked = '';
  for (let found; (found = pragma.exec(text));) blanked += found[1] + found[2].replace(/[^\n]/g, ' ');
  return blanked + text.slice(blanked.length);
}

const lexer = lex.sparql12LexerBuilder.build({ positionTracking: 'onlyOffset', skipValidations: true });

function tokenize(text: string): Token[] {
  const { tokens, errors } = lexer.tokenize(text);
  if (errors.length > 0) {
    const { offset } = errors[0];
    const found = /^\S{1,20}/u.exec(text.slice(offset))?.[0] ?? text[offset];
    throw new Refusal(`Syntax error: cannot read ${found}`, offset);
  }
  return tokens.map(({ image, startOffset }) => ({ text: image, start: startOffset, end: startOffset + image.length }));
}

/** Traqula's checks beyond the grammar throw without a place; they concern the node that it built last. */
class TrackingFactory extends AstFactory {
  last: Span = { start: 0, end: 0 };

  override sourceLocation(...elements: Parameters<AstFactory['sourceLocation']>): SourceLocation {
    const loc = super.sourceLocation(...elements);
    this.last = writtenAt({ loc }) ?? this.last;
    return loc;
  }
}

const parser = sparql12ParserBuilder.build({
  tokenVocabulary: lex.sparql12LexerBuilder.tokenVocabulary,
  lexerConfig: { positionTracking: 'full' },
  errorHandler([{ token, message }]) {
    const expected = /^Expecting --> (.{1,20}?) <--/.exec(message)?.[1];
    const found = token.image ? `unexpected ${token.image.slice(0, 40)}` : 'the query ends too soon';
    const lacksDot = expected === '}' && /^[?$<[]|^[\w-]*:/.test(token.image);
    const remedy = lacksDot ? '. Is a "." or ";" missing before it?' : expected ? `, expected ${expected}` : '';
    throw new Refusal(`Syntax error: ${found}${remedy}`, token.startOffset);
  },
});

/** @param predefined Stores predefine prefixes, so none is an error here. */
function parse(text: string, tokens: Token[], predefined: string[]): SparqlQuery {
  const prefixes = Object.fromEntries(predefined.map((prefix) => [prefix, '']));
  const astFactory = new TrackingFactory({ tracksSourceLocation: true });
  try {
    return parser.queryOrUpdate(text, completeParseContext({ astFactory, prefixes }));
  } catch (error) {
    if (error instanceof Refusal) {
      throw Number(error.offset) >= 0 ? error : new Refusal(error.message, tokens.at(-1)?.end ?? 0);
    }
    if (error instanceof RangeError) throw new Refusal('The query is nested too deeply', astFactory.last.start);
    if (!(error instanceof Error) || error instanceof TypeError) throw error;
    throw explain(error.message, tokens, astFactory.last);
  }
}

function explain(message: string, tokens: Token[], last: Span): Refusal {
  const named = /\((\?[^)]+|_:[^)]+)\)/.exec(message)?.[1];
  const mention = tokens.findLast((token) => token.text === named && token.start < last.end);
  return new Refusal(`Invalid query: ${message}`, mention?.start ?? last.start);
}
