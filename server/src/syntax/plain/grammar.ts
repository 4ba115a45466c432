import { Char, Class, is, NONE, skip } from './characters';
import { Form, type KeyWriter } from './key-writer';
import { RecentNames } from './recent-names';
import type { Reference, Run } from './run';
import type { Utf8Window } from './utf8-window';

const DEEPEST = 16;

/** Scans statements into a run. Offsets are in bytes; -1 says that a statement is not plain, or not whole. */
export class PlainGrammar {
  readonly recent: RecentNames;
  /** The term that was scanned last. */
  private term: Reference = NONE;

  constructor(
    private readonly window: Utf8Window,
    private readonly keys: KeyWriter,
    private readonly run: Run,
  ) {
    this.recent = new RecentNames(window);
  }

  /** A line of N-Triples or N-Quads, from the end of the one before. */
  line(start: number, hasGraphs: boolean): number {
    const { bytes } = this.window;
    let at = this.skipBlanks(start);
    if (bytes[at] !== Char.LineFeed && bytes[at] !== Char.Return && bytes[at] !== Char.Hash) return NONE;
    if ((at = this.termOnLine(this.skipTrivia(at), Form.Iri | Form.Label)) === NONE) return NONE;
    const subject = this.term;
    if ((at = this.termOnLine(at, Form.Iri)) === NONE) return NONE;
    const predicate = this.term;
    if ((at = this.termOnLine(at, Form.Iri | Form.Label | Form.Literal)) === NONE) return NONE;
    const object = this.term;
    const hasGraph = hasGraphs && bytes[at] !== Char.Dot;
    if (hasGraph && (at = this.termOnLine(at, Form.Iri | Form.Label)) === NONE) return NONE;
    this.run.addTriple(subject, predicate, object, hasGraph ? this.term : NONE);
    return this.afterDot(at);
  }

  /** A statement of Turtle or TriG that has no collections, annotations or triple terms. */
  statement(start: number): number {
    const { bytes } = this.window;
    let at = this.skipTrivia(start);
    if (bytes[at] === Char.OpenBracket) {
      const isEmpty = bytes[this.skipTrivia(at + 1)] === Char.CloseBracket;
      if ((at = this.blankNode(at, 0)) === NONE) return NONE;
      if (!isEmpty && bytes[at] === Char.Dot) return this.afterDot(at);
    } else if ((at = this.spacedTerm(at, Form.Iri | Form.Label)) === NONE) return NONE;
    at = this.pairs(this.term, at, 0);
    return at === NONE ? NONE : this.afterDot(at);
  }

  /** Returns the offset of what follows them. Inner triples come first, as with n3. */
  private pairs(subject: Reference, start: number, depth: number): number {
    const { bytes } = this.window;
    for (let at = start; ;) {
      if ((at = this.spacedTerm(at, Form.Iri | Form.Type)) === NONE) return NONE;
      const predicate = this.term;
      for (;;) {
        const isBlank = bytes[at] === Char.OpenBracket;
        at = isBlank ? this.blankNode(at, depth) : this.scanTerm(at, Form.Iri | Form.Label | Form.Literal);
        if (at === NONE) return NONE;
        this.run.addTriple(subject, predicate, this.term, NONE);
        at = this.skipTrivia(at);
        if (bytes[at] !== Char.Comma) break;
        at = this.skipTrivia(at + 1);
      }
      if (bytes[at] !== Char.Semicolon) return at;
      at = this.skipTrivia(at + 1);
      if (bytes[at] === Char.Dot || bytes[at] === Char.CloseBracket) return at;
    }
  }

  private blankNode(start: number, depth: number): number {
    const node = this.run.addAnonymous();
    let at = this.skipTrivia(start + 1);
    if (this.window.bytes[at] !== Char.CloseBracket) at = depth < DEEPEST ? this.pairs(node, at, depth + 1) : NONE;
    this.term = node;
    return at !== NONE && this.window.bytes[at] === Char.CloseBracket ? this.skipTrivia(at + 1) : NONE;
  }

  /** Sets `term`, and returns where it ends. */
  private scanTerm(start: number, allowed: Form): number {
    const { recent, window } = this;
    const form = this.keys.formAt(start);
    if ((form & allowed) === 0) return NONE;
    let end = form === Form.Iri ? recent.find(start) : NONE;
    this.term = recent.reference;
    if (end !== NONE) return end;
    end = this.keys.write(start, form);
    // The window may have cut the term short.
    if (end === NONE || end === window.length) return NONE;
    this.term = this.run.endKey();
    if (form === Form.Iri) recent.note(end, this.term);
    return end;
  }

  /** Returns where the next token starts. */
  private spacedTerm(start: number, allowed: Form): number {
    const end = this.scanTerm(start, allowed);
    return end !== NONE && is(this.window.bytes[end], Class.Space) ? this.skipTrivia(end) : NONE;
  }

  /** Returns where the next token starts. */
  private termOnLine(start: number, allowed: Form): number {
    const end = this.scanTerm(start, allowed);
    if (end === NONE) return NONE;
    const next = this.skipBlanks(end);
    return next > end || this.window.bytes[end] === Char.Dot ? next : NONE;
  }

  private afterDot(at: number): number {
    const { bytes } = this.window;
    return bytes[at] === Char.Dot && is(bytes[at + 1], Class.Space) ? at + 1 : NONE;
  }

  private skipBlanks(start: number): number {
    const { bytes } = this.window;
    let at = start;
    while (bytes[at] === Char.Space || bytes[at] === Char.Tab) at++;
    return at;
  }

  private skipTrivia(start: number): number {
    const { bytes } = this.window;
    let at = skip(bytes, start, Class.Space);
    while (bytes[at] === Char.Hash) at = skip(bytes, skip(bytes, at, Class.Comment), Class.Space);
    return at;
  }
}
