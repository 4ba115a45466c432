import { RDF, XSD } from '../base/vocabulary';
import type { Scope } from './scope';
import { NONE, type Shortcut } from './shortcut';
import type { Triples } from './tables';
import { literalKey, type TermId, TermKind, type Terms } from './terms';
import { skipTrivia } from './token';

const IRI = /<[a-zA-Z][a-zA-Z0-9+.-]*:[^\0- <>"{}|^`\\]*>|(?:[a-zA-Z][\w-]*)?:(?:\w(?:[\w.-]*[\w-])?)?/.source;
const NODE = `${IRI}|_:\\w[\\w-]*`;
// Repetitions are bounded, because the regular expression engine needs stack for each.
const LONG_STRING = /"""[^"\\]*(?:(?:\\[tnr"'\\]|"(?!""))[^"\\]*){0,1000}"""/.source;
const STRING = /"[^"\\\r\n]*(?:\\[tnr"'\\][^"\\\r\n]*){0,1000}"/.source;
const LANGUAGE = /@[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*/.source;
const NUMBER = /[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/.source;
const SPACE = '[ \\t\\r\\n]';
const LITERAL = `(?:${LONG_STRING}|${STRING})(?:${LANGUAGE}|\\^\\^(?:${IRI}))?|${NUMBER}|true|false`;

const SUBJECT = new RegExp(`(${NODE})${SPACE}+`, 'y');
const VERB = new RegExp(`(${IRI}|a)${SPACE}+`, 'y');
/** What ends an object, and the white space after it unless it ends a list. */
const END = `${SPACE}*(?:([;,])${SPACE}*|(\\]|\\.(?=${SPACE})))`;
const OBJECT = new RegExp(`(${NODE}|${LITERAL})${END}`, 'y');
const AFTER_BRACKET = new RegExp(`()${END}`, 'y');
const DEEPEST = 16;

const UNESCAPED: Partial<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };
const LONGEST_REMEMBERED = 80;
/** Remembered words keep their windows of text alive. */
const REMEMBERED_WINDOWS = 64;

/** Turtle and TriG statements without lists, annotations, inner comments, relative IRIs or rare spellings. */
export class PlainStatements implements Shortcut {
  private text = '';
  private windows = 0;
  private scope: Scope | undefined;
  private readonly known = new Map<string, TermId>();

  constructor(
    private readonly terms: Terms,
    private readonly triples: Triples,
    private readonly newAnonymous: () => TermId,
  ) {}

  load(text: string): void {
    this.text = text;
    if (++this.windows % REMEMBERED_WINDOWS === 0) this.known.clear();
  }

  read(start: number, scope: Scope, graph: TermId): number {
    const { text } = this;
    if (scope !== this.scope) this.known.clear();
    this.scope = scope;
    SUBJECT.lastIndex = skipTrivia(text, start);
    const subject = this.termOf(SUBJECT.exec(text));
    if (subject === NONE) return NONE;
    return this.readPairs(subject, SUBJECT.lastIndex, graph, 0);
  }

  /** Returns the offset after the dot, or in a blank node after its bracket. Inner triples come first, as with n3. */
  private readPairs(subject: TermId, start: number, graph: TermId, depth: number): number {
    const { text } = this;
    const closer = depth === 0 ? '.' : ']';
    for (let at = start; ;) {
      VERB.lastIndex = at;
      const predicate = this.termOf(VERB.exec(text));
      if (predicate === NONE) return NONE;
      at = VERB.lastIndex;
      for (let separator = ','; separator === ',';) {
        const inner = text[at] === '[' && depth < DEEPEST ? this.newAnonymous() : NONE;
        const pattern = inner === NONE ? OBJECT : AFTER_BRACKET;
        if (inner !== NONE) at = this.readPairs(inner, skipTrivia(text, at + 1), graph, depth + 1);
        pattern.lastIndex = at;
        const match = at === NONE ? null : pattern.exec(text);
        const object = inner === NONE ? this.termOf(match) : inner;
        if (!match || object === NONE) return NONE;
        this.triples.push(subject, predicate, object, graph);
        at = pattern.lastIndex;
        if (match[3]) return match[3] === closer ? at : NONE;
        separator = match[2];
      }
      if (text[at] === closer) return depth > 0 || /[ \t\r\n]/.test(text[at + 1] ?? '') ? at + 1 : NONE;
    }
  }

  private termOf(match: RegExpExecArray | null): TermId {
    if (!match) return NONE;
    const word = match[1];
    if (word.length > LONGEST_REMEMBERED) return this.intern(word);
    let term = this.known.get(word);
    if (term === undefined) this.known.set(word, (term = this.intern(word)));
    return term;
  }

  private intern(word: string): TermId {
    const { terms } = this;
    if (word[0] === '"') return this.internString(word);
    if (word[0] === '_') return terms.intern(word, TermKind.Blank);
    if (word === 'a') return terms.iri(`${RDF}type`);
    if (word.includes(':')) {
      const iri = this.iriOf(word);
      return iri === undefined ? NONE : terms.iri(iri);
    }
    const type =
      word[0] === 't' || word[0] === 'f'
        ? 'boolean'
        : /e/i.test(word)
          ? 'double'
          : word.includes('.')
            ? 'decimal'
            : 'integer';
    return terms.intern(literalKey(word, { datatype: XSD + type }), TermKind.Literal);
  }

  private internString(word: string): TermId {
    const end = word.lastIndexOf('"') + 1;
    const quotes = end >= 6 && word.startsWith('"""') ? 3 : 1;
    const raw = word.slice(quotes, end - quotes);
    const value = raw.includes('\\') ? raw.replace(/\\(.)/g, (_, char: string) => UNESCAPED[char] ?? char) : raw;
    const datatype = word[end] === '^' ? this.iriOf(word.slice(end + 2)) : '';
    if (datatype === undefined || /angString$/.test(datatype)) return NONE;
    const language = word[end] === '@' ? word.slice(end + 1) : '';
    return this.terms.intern(literalKey(value, { language, datatype }), TermKind.Literal);
  }

  private iriOf(word: string): string | undefined {
    if (word[0] === '<') return word.slice(1, -1);
    const colon = word.indexOf(':');
    const namespace = this.scope?.namespaceOf(word.slice(0, colon));
    return namespace === undefined ? undefined : namespace + word.slice(colon + 1);
  }
}
