import { sha256 } from '@noble/hashes/sha2.js';
import { compareText } from '../base/sort';
import { OWL, RDF, RDFS } from '../base/vocabulary';
import { localName } from '../syntax/terms/iri';
import { iriKey, type Terms } from '../syntax/terms/terms';
import type { Pair } from './graph';

/** A pair whose terms are spelled as their keys (see `Terms`). */
export interface KeyedPair {
  predicate: string;
  object: string;
  incoming: boolean;
}

const TYPE_KEY = iriKey(`${RDF}type`);
const GENERIC_CLASSES = new Set([`${OWL}NamedIndividual`, `${OWL}Thing`, `${RDFS}Resource`]);
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';
/** Of five bits each. */
const HASH_LENGTH = 13;
const MAX_LABEL_LENGTH = 40;
/** The end of a surrogate's name, wherever it stands. */
export const SURROGATE_HASH = new RegExp(`-[${ALPHABET}]{${HASH_LENGTH}}`);
const NAME = new RegExp(`^\\w+-([${ALPHABET}]{${HASH_LENGTH}})(?:-\\d+)?$`);

const encoder = new TextEncoder();
const [UNUSED_HASHER, hasher] = [sha256.create(), sha256.create()];
const [ENCODED, DIGEST] = [new Uint8Array(1 << 14), new Uint8Array(sha256.outputLen)];

/** A class that says nothing about what its instances are. */
export function isGenericClass(iri: string): boolean {
  return GENERIC_CLASSES.has(iri);
}

export function keyedPairs(terms: Terms, pairs: Pair[]): KeyedPair[] {
  return pairs.map(({ predicate, object, incoming }) => ({
    predicate: terms.key(predicate),
    object: terms.key(object),
    incoming,
  }));
}

/** The local name of the surrogate that holds these pairs, such as `Sensor-3kq0vx7m2a9td`. See docs/format.md. */
export function surrogateName(pairs: KeyedPair[]): string {
  const classes = pairs
    .filter(({ predicate, object, incoming }) => predicate === TYPE_KEY && !incoming && object.startsWith('<'))
    .map(({ object }) => object.slice(1, -1))
    .sort((a, b) => Number(isGenericClass(a)) - Number(isGenericClass(b)) || compareText(a, b));
  const label = localName(classes[0] ?? '')
    .normalize('NFKD')
    .replace(/%[\da-f]{2}|\W/gi, '')
    .slice(0, MAX_LABEL_LENGTH);
  return `${label || 'Star'}-${contentHash(pairs)}`;
}

/** The hash in a local name, if it is shaped like a surrogate's. */
export function hashInName(name: string): string | undefined {
  return NAME.exec(name)?.[1];
}

/** Valid until the next call. New buffers would cost more than hashing a surrogate does. */
function digestOf(text: string): Uint8Array {
  const bytes =
    3 * text.length <= ENCODED.length
      ? ENCODED.subarray(0, encoder.encodeInto(text, ENCODED).written)
      : encoder.encode(text);
  UNUSED_HASHER._cloneInto(hasher).update(bytes).digestInto(DIGEST);
  return DIGEST;
}

export function contentHash(pairs: KeyedPair[]): string {
  // Keys hold no line break and a predicate no space, so different contents give different texts.
  const lines = pairs.map(({ predicate, object, incoming }) => `${incoming ? '^' : ''}${predicate} ${object}\n`);
  const digest = digestOf(lines.sort(compareText).join(''));
  let hash = '';
  for (let bit = 0; hash.length < HASH_LENGTH; bit += 5) {
    const twoBytes = (digest[bit >> 3] << 8) | digest[(bit >> 3) + 1];
    hash += ALPHABET[(twoBytes >> (11 - (bit & 7))) & 31];
  }
  return hash;
}
