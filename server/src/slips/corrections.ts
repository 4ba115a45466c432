import { XSD } from '../base/vocabulary';
import type { Work } from '../base/work';
import type { Graph } from '../graph/graph';
import { Names } from '../graph/names';
import { isAbsoluteIri, isLocalIri, localName } from '../syntax/terms/iri';
import { literalKey, type TermId, TermKind } from '../syntax/terms/terms';
import { formOf, lexicalOf, RESOURCE, suffixOf, viewsOf } from './forms';
import { keyWith } from './datatypes';
import type { MissingProperty, OddValue, Slip } from './slip';
import { isCopyable, valuesIn } from './usual';

/** What could stand in the place of a slip: the predicate for a mistyped property, else the object. */
export interface Correction {
  term: TermId;
  /** It says what the author evidently meant, whereas the others guess. */
  isEvident?: boolean;
  /** An empty text, for the author to fill in. */
  isPlaceholder?: boolean;
}

const MAX_CHOICES = 3;
/** The least share of a property's uses that makes a value worth proposing. */
const COMMON_SHARE = 0.2;
const VALUES_PER_STEP = 1024;

/** The likeliest first. There may be none. */
export function* correctionsOf(graph: Graph, slip: Slip): Work<Correction[]> {
  // Between a reference and a description, either may have the slip.
  if (slip.kind === 'mistyped-property' || slip.kind === 'mistyped-value')
    return [{ term: slip.meant, isEvident: slip.count > 0 }];
  // What brackets hold would be lost with them.
  if (slip.kind === 'odd-value' && !isCopyable(graph, slip.object)) return [];
  const values = yield* valuesIn(graph, slip.class, slip.predicate);
  const common = [...values]
    .slice(0, MAX_CHOICES)
    .filter(([term, count]) => count >= slip.count * COMMON_SHARE && isCopyable(graph, term))
    .map(([term]): Correction => ({ term }));
  if (slip.kind === 'missing-property') return [...common, ...placeholder(graph, slip, values)];
  const converted =
    slip.usual === RESOURCE ? yield* asResource(graph, slip, values) : yield* asLiteral(graph, slip, values);
  // Another language, or a datatype such as a unit, says something that the correction would unsay.
  const form = formOf(graph.terms, slip.object);
  const isEvident = converted.length === 1 && (form === RESOURCE || form.startsWith(`^^${XSD}`));
  return converted.length > 0 ? converted.map((term) => ({ term, isEvident })) : common;
}

/** Not where all others agree on the value. */
function placeholder({ terms }: Graph, { count }: MissingProperty, values: Map<TermId, number>): Correction[] {
  const [[commonest, uses]] = values;
  if (values.size === 1 && uses >= count && terms.kind(commonest) !== TermKind.Blank) return [];
  const tag = formOf(terms, commonest).startsWith('@') ? suffixOf(terms.key(commonest)) : '';
  return [{ term: terms.intern(`""${tag}`, TermKind.Literal), isPlaceholder: true }];
}

/** A text that spells an IRI, a prefixed name, or the last part of one of the other values. */
function* asResource(graph: Graph, { object }: OddValue, values: Map<TermId, number>): Work<TermId[]> {
  const { terms } = graph;
  const text = lexicalOf(terms.key(object)).trim();
  const known = text.includes(':') ? new Names(graph.document).lookUp(text) : [];
  if (known.length > 0) return known.slice(0, 1);
  if (isAbsoluteIri(text) && /^([a-z][a-z\d+.-]*:\/\/|urn:|mailto:|tel:)/i.test(text)) return [terms.iri(text)];
  const found: TermId[] = [];
  let visited = 0;
  for (const term of values.keys()) {
    if (++visited % VALUES_PER_STEP === 0) yield;
    if (terms.kind(term) === TermKind.Iri && localName(terms.iriOf(term)).toLowerCase() === text.toLowerCase())
      found.push(term);
  }
  return found.slice(0, MAX_CHOICES);
}

/** The same text with the datatypes or tags of the other values, where it is valid for them. */
function* asLiteral({ terms }: Graph, { object, usual }: OddValue, values: Map<TermId, number>): Work<TermId[]> {
  const isIri = terms.kind(object) === TermKind.Iri;
  if (isIri && isLocalIri(terms.iriOf(object))) return [];
  const text = lexicalOf(isIri ? literalKey(terms.iriOf(object)) : terms.key(object));
  const suffixes = new Map<string, number>();
  let visited = 0;
  for (const [term, count] of values) {
    if (++visited % VALUES_PER_STEP === 0) yield;
    if (!viewsOf(formOf(terms, term)).includes(usual)) continue;
    const suffix = suffixOf(terms.key(term));
    suffixes.set(suffix, (suffixes.get(suffix) ?? 0) + count);
  }
  return [...suffixes]
    .sort(([, first], [, second]) => second - first)
    .flatMap(([suffix]) => keyWith(text, suffix) ?? [])
    .slice(0, MAX_CHOICES)
    .map((key) => terms.intern(key, TermKind.Literal));
}
