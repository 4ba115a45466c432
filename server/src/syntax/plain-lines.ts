import { RDF, XSD } from '../base/vocabulary';
import { NONE, type Shortcut } from './shortcut';
import type { Triples } from './tables';
import { DEFAULT_GRAPH, type TermId, TermKind, type Terms } from './terms';
import { skipTrivia, type Token } from './token';

const IRI = /<[a-zA-Z][a-zA-Z0-9+.-]*:[^\0- <>"{}|^`\\]*>/y;
const LABEL = /_:\w[\w-]*(?=[ \t])/y;
/** Bounded, because the regular expression engine needs stack for each escape. */
const STRING = /"[^"\\\r\n]*(?:\\["\\nr][^"\\\r\n]*){0,1000}"(?!")/y;
const LANGUAGE = /@(?!version)[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*(?=[ \t.])/y;
/** Keys leave out the first, and the others are errors. */
const SPECIAL_DATATYPES = [`<${XSD}string>`, `<${RDF}langString>`, `<${RDF}dirLangString>`];

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, DOT, LESS, AT, CARET] = [...'\t\n\r ".<@^'].map((char) =>
  char.charCodeAt(0),
);

/** N-Triples and N-Quads lines whose terms are spelled exactly as their keys, so they are interned straight from the text. */
export class PlainLines implements Shortcut {
  private at = 0;
  private termEnd = 0;
  /** The last subject; its length is 0 unless it is an IRI in ASCII text. */
  private readonly subject = { term: NONE, start: 0, length: 0 };
  private text = '';
  private isAscii = false;
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);

  constructor(
    private readonly terms: Terms,
    private readonly triples: Triples,
    private readonly hasGraphs: boolean,
  ) {}

  load(text: string): void {
    if (this.bytes.length < text.length + 4) {
      this.bytes = new Uint8Array(text.length + 4);
      this.view = new DataView(this.bytes.buffer);
    }
    const { read, written } = new TextEncoder().encodeInto(text, this.bytes);
    this.isAscii = read === text.length && written === read;
    this.text = text;
    this.subject.length = 0;
  }

  read(start: number): number {
    const { text } = this;
    let at = start;
    if (text.charCodeAt(at) === RETURN) at++;
    if (text.charCodeAt(at) !== LINE_FEED) return NONE;
    while (text.charCodeAt(at) === LINE_FEED || text.charCodeAt(at) === RETURN) at++;
    this.at = at;
    const subject = this.repeatsSubject() ? this.pass(at + this.subject.length, this.subject.term) : this.newSubject();
    const predicate = subject === NONE ? NONE : this.iri();
    if (predicate === NONE) return NONE;
    const object = text.charCodeAt(this.at) === QUOTE ? this.literal() : this.node();
    if (object === NONE) return NONE;
    const graph = this.hasGraphs && text.charCodeAt(this.at) !== DOT ? this.node() : DEFAULT_GRAPH;
    if (graph === NONE || text.charCodeAt(this.at) !== DOT) return NONE;
    const next = text.charCodeAt(this.at + 1);
    if (next !== LINE_FEED && next !== RETURN && next !== SPACE) return NONE;
    this.triples.push(subject, predicate, object, graph);
    return this.at + 1;
  }

  /** Most lines go on about the subject of the line before. */
  private repeatsSubject(): boolean {
    const { view, at, subject } = this;
    if (subject.length < 4 || at + subject.length > this.text.length) return false;
    for (let offset = subject.length - 4; offset > 0; offset -= 4) {
      if (view.getInt32(at + offset, true) !== view.getInt32(subject.start + offset, true)) return false;
    }
    return view.getInt32(at, true) === view.getInt32(subject.start, true);
  }

  private newSubject(): TermId {
    const { at, subject } = this;
    subject.term = this.node();
    subject.start = at;
    subject.length = this.isAscii && subject.term !== NONE && this.text.charCodeAt(at) === LESS ? this.termEnd - at : 0;
    return subject.term;
  }

  private node(): TermId {
    return this.text.charCodeAt(this.at) === LESS ? this.iri() : this.take(this.endOf(LABEL, this.at), TermKind.Blank);
  }

  private iri(): TermId {
    const { at, text } = this;
    if (this.isAscii && text.charCodeAt(at) === LESS) {
      // An IRI that is known has been checked before.
      const end = text.indexOf('>', at) + 1;
      const known = end === 0 ? NONE : this.terms.findBytes(this.view, at, end);
      if (known !== NONE) return this.pass(end, known);
    }
    return this.take(this.endOf(IRI, at), TermKind.Iri);
  }

  private literal(): TermId {
    const { text } = this;
    let end = this.endOf(STRING, this.at);
    if (end === NONE) return NONE;
    if (text.charCodeAt(end) === AT) {
      end = this.endOf(LANGUAGE, end);
    } else if (text.charCodeAt(end) === CARET && text.charCodeAt(end + 1) === CARET) {
      const start = end + 2;
      end = this.endOf(IRI, start);
      for (const datatype of SPECIAL_DATATYPES)
        if (end - start === datatype.length && text.startsWith(datatype, start)) return NONE;
    }
    return this.take(end, TermKind.Literal);
  }

  private endOf(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? pattern.lastIndex : NONE;
  }

  private take(end: number, kind: TermKind): TermId {
    if (end === NONE) return NONE;
    const { at, terms } = this;
    return this.pass(
      end,
      this.isAscii ? terms.internBytes(this.view, at, end, kind) : terms.intern(this.text.slice(at, end), kind),
    );
  }

  private pass(end: number, term: TermId): TermId {
    const { text } = this;
    let at = (this.termEnd = end);
    while (text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB) at++;
    this.at = at;
    return term;
  }
}

/** The tokens of a valid line, if it has nothing but IRIs without escapes. Types and links are such lines. */
export function tokensOfIriLine(text: string, origin: number): Token[] | undefined {
  const tokens: Token[] = [];
  for (let start = skipTrivia(text, 0); start < text.length;) {
    const isDot = text.charCodeAt(start) === DOT;
    const end = isDot ? start + 1 : text.indexOf('>', start) + 1;
    const iri = text.slice(start + 1, end - 1);
    if (!isDot && (text.charCodeAt(start) !== LESS || iri.charCodeAt(0) === LESS || iri.includes('\\')))
      return undefined;
    const triplesBefore = Number(tokens.length > 3);
    tokens.push({
      type: isDot ? '.' : 'IRI',
      start: origin + start,
      end: origin + end,
      value: iri,
      prefix: '',
      iri,
      triplesBefore,
    });
    start = skipTrivia(text, end);
  }
  return tokens;
}
