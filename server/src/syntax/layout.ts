import type { Span } from '../base/text';
import { CLOSERS, isCloser, isDirective, isLiteralSuffix, type Token } from './token';

/** An inclusive range of indexes into a statement's tokens. */
export interface TokenRange {
  first: number;
  last: number;
}

/** One object in a property list, which is one triple. The range covers the object. */
export interface Entry extends TokenRange {
  list: PropertyList;
  /** The place in the list's entries. */
  index: number;
  /** The predicate's token. Entries that are separated by commas share it. */
  verb: number;
  /** The last token of the object's annotations, or of the object. */
  through: number;
  /** The triple's index within the statement; -1 if the statement broke off before it. */
  triple: number;
}

/** The predicates and objects that follow a subject, or fill `[ ]` or `{| |}`. */
export interface PropertyList {
  /** For a nested list, its own brackets and all between. */
  subject: TokenRange;
  nested: boolean;
  entries: Entry[];
}

export type Expectation = 'subject' | 'predicate' | 'object' | 'punctuation';

export interface TripleSpans {
  subject: Span;
  predicate: Span;
  object: Span;
}

interface Frame {
  /** The opening bracket's token; -1 for the statement. */
  opener: number;
  expects: Expectation;
  verb: number;
  /** Absent in collections and triple terms, whose content is never edited. */
  list?: PropertyList;
}

const TERM_TYPES = new Set(['IRI', 'prefixed', 'blank', 'literal', 'abbreviation']);

/** How a statement's triples lie in its tokens. n3 has checked the grammar, so this only follows it. */
export class Layout {
  /** The statement's own list comes first. */
  readonly lists: PropertyList[] = [];
  private readonly entries: (Entry | undefined)[] = [];
  private readonly frames: Frame[] = [];

  constructor(readonly tokens: Token[]) {
    this.push(-1, 'subject', true);
    if (tokens.length > 0 && isDirective(tokens[0])) return;
    for (let index = 0; index < tokens.length; index++) this.follow(index);
  }

  /** What would come next, in a statement that breaks off. */
  get expects(): Expectation {
    return this.frame.expects;
  }

  /** The innermost bracket left open, in a statement that breaks off. */
  get unclosed(): Token | undefined {
    return this.tokens[this.frame.opener];
  }

  /** Absent for triples that the syntax implies: those of list cells and reifiers. */
  entryOf(triple: number): Entry | undefined {
    return this.entries[triple];
  }

  spanOf({ first, last }: TokenRange): Span {
    return { start: this.tokens[first].start, end: this.tokens[last].end };
  }

  /** An implied triple has the span of the token that gave rise to it, for all three terms. */
  spansOf(triple: number): TripleSpans {
    const entry = this.entryOf(triple);
    if (entry) {
      const predicate = this.spanOf({ first: entry.verb, last: entry.verb });
      return { subject: this.spanOf(entry.list.subject), predicate, object: this.spanOf(entry) };
    }
    const index = this.tokens.findLastIndex((token) => token.triplesBefore <= triple);
    const span = this.spanOf({ first: index, last: index });
    return { subject: span, predicate: span, object: span };
  }

  private get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  private push(opener: number, expects: Expectation, hasList: boolean): void {
    const first = Math.max(opener, 0);
    const list = hasList ? { subject: { first, last: first }, nested: opener >= 0, entries: [] } : undefined;
    if (list) this.lists.push(list);
    this.frames.push({ opener, expects, verb: -1, list });
  }

  private follow(index: number): void {
    const token = this.tokens[index];
    const { type } = token;
    const { frame } = this;
    const entry = frame.expects === 'punctuation' ? frame.list?.entries.at(-1) : undefined;
    if (isLiteralSuffix(token)) {
      if (entry) entry.last = entry.through = index;
      return;
    }
    // n3 yields a triple on the first token after its object.
    if (entry && entry.triple < 0) this.entries[(entry.triple = token.triplesBefore)] = entry;
    if (entry && (type === '~' || this.tokens[index - 1].type === '~') && (type === '~' || TERM_TYPES.has(type))) {
      entry.through = index;
    }
    if (type === ';') frame.expects = 'predicate';
    else if (type === ',') frame.expects = 'object';
    else if (TERM_TYPES.has(type)) this.term(index, index);
    else if (type === '[' || type === '{|') this.push(index, 'predicate', true);
    else if (CLOSERS.has(type)) this.push(index, type === '(' ? 'object' : 'subject', false);
    else if (isCloser(type)) this.close(index);
  }

  private close(index: number): void {
    const { opener, list } = this.frame;
    this.frames.pop();
    if (list) list.subject.last = index;
    const annotated = this.tokens[index].type === '|}' ? this.frame.list?.entries.at(-1) : undefined;
    if (annotated) annotated.through = index;
    else this.term(opener, index);
  }

  private term(first: number, last: number): void {
    const { frame } = this;
    const { list } = frame;
    if (frame.expects === 'subject') {
      if (list) list.subject = { first, last };
      frame.expects = 'predicate';
    } else if (frame.expects === 'predicate') {
      frame.verb = first;
      frame.expects = 'object';
    } else if (frame.expects === 'object' && (frame.opener < 0 || this.tokens[frame.opener].type !== '(')) {
      list?.entries.push({
        list,
        index: list.entries.length,
        verb: frame.verb,
        first,
        last,
        through: last,
        triple: -1,
      });
      frame.expects = 'punctuation';
    }
  }
}
