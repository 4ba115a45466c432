import { XSD } from '../../base/vocabulary';
import type { Scope } from '../terms/scope';
import { isLiteralSuffix, skipTrivia, type Token } from '../token';
import { Char, Class, is } from './characters';

const ABSOLUTE_IRI = /<[a-zA-Z][a-zA-Z0-9+.-]*:[^>\\]*>/y;
const RELATIVE_IRI = /<(#|(?:\.\.\/){0,32})(?![^>]*\/\.)(\w[^>\\:]*)>/y;
const WORD = /[\w:%+.-]*[\w:%-](?=\.?[ \t\r\n;,)}\]]|\.$)/y;
// Repetitions are bounded, because the regular expression engine needs stack for each.
const STRING = /"[^"\\]*(?:\\[tnr"'\\][^"\\]*){0,1000}"(?!")|"""[^"\\]*(?:(?:\\[tnr"'\\]|"(?!""))[^"\\]*){0,1000}"""/y;
const LANGUAGE = /@[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8}){0,9}(?![\w-])/y;
const UNESCAPED: Partial<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };
const BARE_TYPES: [RegExp, string][] = [
  [/^(true|false)$/, `${XSD}boolean`],
  [/^[+-]?\d+$/, `${XSD}integer`],
  [/^[+-]?\d+\.\d+$/, `${XSD}decimal`],
  [/^[+-]?\d+(\.\d+)?e[+-]?\d+$/i, `${XSD}double`],
];

/**
 * The tokens that n3 would give for a statement, if they are all of the plainest kinds. The statement
 * must be one that was read without error, since nothing is checked.
 */
export function plainTokens(text: string, origin: number, scope: Scope): Token[] | undefined {
  const tokens: Token[] = [];
  const counter = new TripleCounter();
  for (let start = skipTrivia(text, 0); start < text.length;) {
    const token: Token = {
      type: '',
      start,
      end: start + 1,
      value: '',
      prefix: '',
      iri: '',
      triplesBefore: counter.count,
    };
    if (is(text.charCodeAt(start), Class.Punctuation)) token.type = text[start];
    else if (!readTerm(token, text, scope)) return undefined;
    if (token.type === '.' && token.end < text.length) return undefined;
    if (!counter.pass(token, text.charCodeAt(start) === Char.Quote)) return undefined;
    start = skipTrivia(text, token.end);
    token.start += origin;
    token.end += origin;
    tokens.push(token);
  }
  return tokens;
}

/** Follows at which tokens n3 yields triples: mostly at the first one after the object. */
class TripleCounter {
  count = 0;
  private hasSubject = false;
  private endsObject = false;
  private termsInARow = 0;
  /** So far, in the open collection; -1 outside. */
  private items = -1;

  /** Returns false where it cannot follow. */
  pass(token: Token, isString: boolean): boolean {
    const { type } = token;
    const isPunctuation = type.length === 1;
    if (this.items >= 0) {
      this.count += type === ')' ? Number(this.items > 0) : this.items > 0 ? 2 : 1;
      this.items = type === ')' ? -1 : this.items + 1;
      this.endsObject = true;
      return type === ')' || (!isPunctuation && !isString);
    }
    if (isPunctuation) {
      if (type === '(') this.items = 0;
      else if (type !== '[' && this.endsObject) this.count++;
      this.termsInARow = 0;
      this.endsObject = type === ']';
      return this.hasSubject;
    }
    // In N-Quads, a fourth term ends the object.
    const isGraph = !isLiteralSuffix(token) && ++this.termsInARow === 4;
    if (isGraph) this.count++;
    this.endsObject = !isGraph;
    return (this.hasSubject = true);
  }
}

function readTerm(token: Token, text: string, scope: Scope): boolean {
  const isDatatype = text.charCodeAt(token.start) === Char.Caret;
  if (isDatatype) token.start += 2;
  const { start } = token;
  const code = text.charCodeAt(start);
  const pattern = code === Char.Less ? ABSOLUTE_IRI : code === Char.Quote ? STRING : code === Char.At ? LANGUAGE : WORD;
  pattern.lastIndex = start;
  if (!pattern.test(text)) return !isDatatype && readRelative(token, text, scope);
  const end = (token.end = pattern.lastIndex);
  if (pattern === WORD) return readWord(token, text.slice(start, end), scope, isDatatype);
  if (pattern === STRING) return readString(token, text);
  token.value = text.slice(start + 1, pattern === LANGUAGE ? end : end - 1);
  token.type = pattern === LANGUAGE ? 'langcode' : isDatatype ? 'typeIRI' : 'IRI';
  if (pattern === ABSOLUTE_IRI) token.iri = token.value;
  return true;
}

function readRelative(token: Token, text: string, scope: Scope): boolean {
  RELATIVE_IRI.lastIndex = token.start;
  const [, stem, rest] = RELATIVE_IRI.exec(text) ?? [];
  if (rest === undefined) return false;
  token.type = 'IRI';
  token.end = RELATIVE_IRI.lastIndex;
  token.value = stem + rest;
  token.iri = scope.resolveStem(stem) + rest;
  return true;
}

function readString(token: Token, text: string): boolean {
  const quotes = text.startsWith('"""', token.start) ? 3 : 1;
  const raw = text.slice(token.start + quotes, token.end - quotes);
  token.type = 'literal';
  token.value = raw.includes('\\') ? raw.replace(/\\(.)/g, (_, char: string) => UNESCAPED[char] ?? char) : raw;
  return true;
}

function readWord(token: Token, word: string, scope: Scope, isDatatype: boolean): boolean {
  const colon = word.indexOf(':');
  token.value = word.slice(colon + 1);
  if (word === 'a') {
    token.type = 'abbreviation';
    return true;
  }
  if (colon < 0) {
    token.type = 'literal';
    token.iri = token.prefix = BARE_TYPES.find(([pattern]) => pattern.test(word))?.[1] ?? '';
    return token.iri !== '';
  }
  token.prefix = word.slice(0, colon);
  if (token.prefix === '_') {
    token.type = 'blank';
    return !/[:%+]/.test(token.value);
  }
  const namespace = scope.namespaceOf(token.prefix);
  token.type = isDatatype ? 'type' : 'prefixed';
  token.iri = namespace + token.value;
  const first = word.charCodeAt(colon + 1);
  // A number may follow a name without a space.
  return namespace !== undefined && first !== Char.Dot && first !== Char.Minus && !word.includes('+');
}
