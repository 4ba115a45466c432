import type { Span } from '../base/text';
import { Char } from './plain/characters';

/** A token of n3's lexer, with its offsets in the document. Comments and `^^` are not tokens. */
export interface Token extends Span {
  /**
   * `IRI`, `prefixed`, `blank`, `literal`, `abbreviation` (the keyword `a`), `langcode`, `dircode`,
   * `type` and `typeIRI` (a datatype), `prefix` (in a declaration), or the keyword or punctuation itself.
   */
  type: string;
  /** Unescaped: a literal's value, a blank node's label, a local name, a declared prefix, an IRI as written. */
  value: string;
  /** The prefix of a prefixed name. */
  prefix: string;
  /** The full IRI of a token that names one, else empty. */
  iri: string;
  /** How many triples the statement had yielded before this token. */
  triplesBefore: number;
}

export const CLOSERS = new Map([
  ['[', ']'],
  ['(', ')'],
  ['<<', '>>'],
  ['<<(', ')>>'],
  ['{|', '|}'],
]);

export function isCloser(type: string): boolean {
  return type === ']' || type === ')' || type === '>>' || type === ')>>' || type === '|}';
}

export function isPrefixedName({ type }: Token): boolean {
  return type === 'prefixed' || type === 'type';
}

export function isDatatype({ type }: Token): boolean {
  return type === 'type' || type === 'typeIRI';
}

export function isLiteralSuffix(token: Token): boolean {
  return token.type === 'langcode' || token.type === 'dircode' || isDatatype(token);
}

/** `PREFIX`, `BASE` or `VERSION`, which end without a dot. */
export function isSparqlDirective({ type }: Token): boolean {
  return type === 'PREFIX' || type === 'BASE' || type === 'VERSION';
}

export function isDirective(token: Token): boolean {
  return token.type.startsWith('@') || isSparqlDirective(token);
}

/** The offset of the first character from `start` on that is neither white space nor comment. */
export function skipTrivia(text: string, start: number): number {
  let inComment = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.LineFeed || code === Char.Return) inComment = false;
    else if (code === Char.Hash) inComment = true;
    else if (!inComment && code !== Char.Space && code !== Char.Tab) return at;
  }
  return text.length;
}

/** The offset of the next line break from `start` on, or the text's length. */
export function lineEnd(text: string, start: number): number {
  const lineBreak = /[\r\n]/g;
  lineBreak.lastIndex = start;
  return lineBreak.exec(text)?.index ?? text.length;
}
