import { RDF } from '../../base/vocabulary';
import { Char, Class, is, NONE, skip } from './characters';
import { Form, type KeyWriter } from './key-writer';
import { Position, RecentNames } from './recent-names';
import { Braces, type Reference, type RunWriter } from './run-writer';
import { Utf8Text, type Utf8Window } from './utf8-window';

export const enum Place {
  /** In a format that has no braces. */
  WithoutGraphs,
  BetweenGraphs,
  InGraph,
}

const DEEPEST = 16;
const GRAPH = new Utf8Text('GRAPH ');
const LIST_TERMS = ['first', 'rest', 'nil'].map((name) => new Utf8Text(`<${RDF}${name}>`));

/** Scans statements into a run. Offsets are in bytes; -1 says that a statement is not plain, or not whole. */
export class PlainGrammar {
  readonly recent: RecentNames;
  /** What the statement scanned last does to graphs; see `Field.Braces`. */
  braces: Reference = Braces.Unchanged;
  /** Set on passing a comment, for the caller to clear. */
  hasComment = false;
  /** The term that was scanned last. */
  private term: Reference = NONE;

  constructor(
    private readonly window: Utf8Window,
    private readonly keys: KeyWriter,
    private readonly run: RunWriter,
  ) {
    this.recent = new RecentNames(window);
  }

  /** A line of N-Triples or N-Quads, from the end of the one before. */
  line(start: number, hasGraphs: boolean): number {
    const { bytes } = this.window;
    let at = this.skipBlanks(start);
    if (bytes[at] !== Char.LineFeed && bytes[at] !== Char.Return && bytes[at] !== Char.Hash) return NONE;
    if ((at = this.termOnLine(this.skipTrivia(at), Form.Iri | Form.Label, Position.Subject)) === NONE) return NONE;
    const subject = this.term;
    if ((at = this.termOnLine(at, Form.Iri, Position.Predicate)) === NONE) return NONE;
    const predicate = this.term;
    if ((at = this.termOnLine(at, Form.Iri | Form.Label | Form.Literal, Position.Object)) === NONE) return NONE;
    const object = this.term;
    const hasGraph = hasGraphs && bytes[at] !== Char.Dot;
    if (hasGraph && (at = this.termOnLine(at, Form.Iri | Form.Label, Position.Graph)) === NONE) return NONE;
    this.run.addTriple(subject, predicate, object, hasGraph ? this.term : NONE);
    return this.afterEnd(at, Place.WithoutGraphs);
  }

  /** A statement of Turtle or TriG that has no annotations, triple terms or nested collections. */
  statement(start: number, place: Place): number {
    const { bytes } = this.window;
    let at = this.skipTrivia(start);
    this.braces = Braces.Unchanged;
    if (bytes[at] === Char.CloseBrace) return this.afterEnd(at, place);
    if (place === Place.BetweenGraphs && bytes[at] === Char.OpenBrace)
      return this.afterOpening(at, Braces.OpenedWithoutLabel);
    const hasKeyword = place === Place.BetweenGraphs && GRAPH.isAt(bytes, at);
    if (hasKeyword) at = this.skipTrivia(at + GRAPH.length);
    if (bytes[at] === Char.OpenBracket && !hasKeyword) {
      const isEmpty = bytes[this.skipTrivia(at + 1)] === Char.CloseBracket;
      if ((at = this.blankNode(at, this.run.addAnonymous(), 0)) === NONE) return NONE;
      if (!isEmpty && bytes[at] === Char.Dot) return this.afterEnd(at, place);
    } else {
      if ((at = this.spacedTerm(at, Form.Iri | Form.Label, Position.Subject)) === NONE) return NONE;
      if (place === Place.BetweenGraphs && bytes[at] === Char.OpenBrace) return this.afterOpening(at, this.term);
    }
    at = hasKeyword ? NONE : this.pairs(this.term, at, 0);
    return at === NONE ? NONE : this.afterEnd(at, place);
  }

  /** Returns the offset of what follows them. Inner triples come first, as with n3. */
  private pairs(subject: Reference, start: number, depth: number): number {
    const { bytes } = this.window;
    for (let at = start; ;) {
      if ((at = this.spacedTerm(at, Form.Iri | Form.Type, Position.Predicate)) === NONE) return NONE;
      const predicate = this.term;
      for (;;) {
        if (bytes[at] === Char.OpenBracket) at = this.blankNode(at, this.run.addAnonymous(), depth);
        else if (bytes[at] === Char.OpenParenthesis) at = this.collection(at, depth);
        else at = this.scanTerm(at, Form.Iri | Form.Label | Form.Literal, Position.Object);
        if (at === NONE) return NONE;
        this.run.addTriple(subject, predicate, this.term, NONE);
        at = this.skipTrivia(at);
        if (bytes[at] !== Char.Comma) break;
        at = this.skipTrivia(at + 1);
      }
      if (bytes[at] !== Char.Semicolon) return at;
      at = this.skipTrivia(at + 1);
      if (bytes[at] === Char.Dot || bytes[at] === Char.CloseBracket || bytes[at] === Char.CloseBrace) return at;
    }
  }

  /** Cells and triples come in n3's order. */
  private collection(start: number, depth: number): number {
    const { run } = this;
    const { bytes } = this.window;
    const [first, rest, nil] = LIST_TERMS.map((key) => this.fixedTerm(key));
    let head = nil;
    let at = this.skipTrivia(start + 1);
    for (let cell = nil; bytes[at] !== Char.CloseParenthesis;) {
      const next = run.addAnonymous();
      if (cell === nil) head = next;
      else run.addTriple(cell, rest, next, NONE);
      cell = next;
      if ((at = this.item(at, cell, first, depth)) === NONE) return NONE;
      if (bytes[at] === Char.CloseParenthesis) run.addTriple(cell, rest, nil, NONE);
    }
    this.term = head;
    return at + 1;
  }

  /** Returns where the next token starts. */
  private item(start: number, cell: Reference, first: Reference, depth: number): number {
    const { bytes } = this.window;
    if (bytes[start] === Char.OpenBracket) {
      const node = this.run.addAnonymous();
      this.run.addTriple(cell, first, node, NONE);
      return this.blankNode(start, node, depth);
    }
    const end = this.scanTerm(start, Form.Iri | Form.Label | Form.Literal, Position.Object);
    if (end === NONE || (bytes[end] !== Char.CloseParenthesis && !is(bytes[end], Class.Space))) return NONE;
    this.run.addTriple(cell, first, this.term, NONE);
    return this.skipTrivia(end);
  }

  private fixedTerm(key: Utf8Text): Reference {
    this.keys.append(key);
    return this.run.endKey();
  }

  private blankNode(start: number, node: Reference, depth: number): number {
    let at = this.skipTrivia(start + 1);
    if (this.window.bytes[at] !== Char.CloseBracket) at = depth < DEEPEST ? this.pairs(node, at, depth + 1) : NONE;
    this.term = node;
    return at !== NONE && this.window.bytes[at] === Char.CloseBracket ? this.skipTrivia(at + 1) : NONE;
  }

  /** Sets `term`, and returns where it ends. */
  private scanTerm(start: number, allowed: Form, position: Position): number {
    const { recent, window } = this;
    const form = this.keys.formAt(start);
    if ((form & allowed) === 0) return NONE;
    let end = form === Form.Iri ? recent.find(start, position) : NONE;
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
  private spacedTerm(start: number, allowed: Form, position: Position): number {
    const end = this.scanTerm(start, allowed, position);
    return end !== NONE && is(this.window.bytes[end], Class.Space) ? this.skipTrivia(end) : NONE;
  }

  /** Returns where the next token starts. */
  private termOnLine(start: number, allowed: Form, position: Position): number {
    const end = this.scanTerm(start, allowed, position);
    if (end === NONE) return NONE;
    const next = this.skipBlanks(end);
    return next > end || this.window.bytes[end] === Char.Dot ? next : NONE;
  }

  private afterOpening(at: number, braces: Reference): number {
    this.braces = braces;
    return is(this.window.bytes[at + 1], Class.Space) ? at + 1 : NONE;
  }

  private afterEnd(at: number, place: Place): number {
    const { bytes } = this.window;
    const closes = place === Place.InGraph && bytes[at] === Char.CloseBrace;
    if (closes) this.braces = Braces.Closed;
    return (closes || bytes[at] === Char.Dot) && is(bytes[at + 1], Class.Space) ? at + 1 : NONE;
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
    while (bytes[at] === Char.Hash) {
      this.hasComment = true;
      at = skip(bytes, skip(bytes, at, Class.Comment), Class.Space);
    }
    return at;
  }
}
