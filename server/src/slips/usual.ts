// What the instances of a class tend to have: for completion, and for the values that a fix proposes.
import { compareText } from '../base/sort';
import { forEachIndex, type Work } from '../base/work';
import type { Graph } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { ANY_CLASS } from './census';
import { forEachSubject, sourcesOf, type Subject } from './subjects';

/** The least share of a class's instances that makes a property usual. */
const USUAL_SHARE = 0.25;
const MAX_PROPERTIES = 50;
/** Completion asks again at each letter, so a larger class is judged by a sample. */
const MAX_INSTANCES = 5000;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const MAX_STARS = 5;
/** A longer list of objects is nothing to copy. */
const MAX_OBJECTS = 5;

export interface UsualProperty {
  predicate: TermId;
  /** The instances that have it. */
  count: number;
}

interface SeenProperty extends UsualProperty {
  values: Set<string>;
}

export interface Star {
  /** Without objects where instances mostly have values of their own. */
  properties: { predicate: TermId; objects: TermId[] }[];
  count: number;
}

export interface Usual {
  instances: number;
  /** Whether the class has more instances than were counted. */
  isSample: boolean;
  /** The commonest first; equally common ones as an instance orders them. */
  properties: UsualProperty[];
  /** The commonest first. Each is had by two instances or more. */
  stars: Star[];
}

/**
 * @param given Predicates to leave out.
 * @param except The subject that is being written, or -1.
 */
export function* usualFor(graph: Graph, type: TermId, given: Set<TermId>, except: NodeId): Work<Usual> {
  const all = (yield* instancesOf(graph, type)).filter((node) => node !== except);
  const nodes = sampleOf(all);
  const seen = new Map<TermId, SeenProperty>();
  const note = (subject: Subject): void =>
    subject.forEachProperty((predicate, start, end) => {
      if (predicate === graph.type || given.has(predicate)) return;
      const entry = seen.get(predicate) ?? { predicate, count: 0, values: new Set() };
      seen.set(predicate, entry);
      entry.count++;
      entry.values.add(subject.objects.slice(start, end).join());
    });
  yield* forEachSubject(graph, note, nodes);

  const byCount = [...seen.values()].filter(({ count }) => count >= nodes.length * USUAL_SHARE);
  const usual = byCount.sort((a, b) => b.count - a.count).slice(0, MAX_PROPERTIES);
  const places = new Map(usual.map(({ predicate }) => [predicate, placeOf(graph, nodes[0], predicate)]));
  const byPlace = (a: { predicate: TermId }, b: { predicate: TermId }): number =>
    (places.get(a.predicate) ?? 0) - (places.get(b.predicate) ?? 0);
  const stars = yield* usualStars(graph, nodes, usual);
  for (const star of stars) star.properties.sort(byPlace);
  return {
    instances: nodes.length,
    isSample: nodes.length < all.length,
    properties: usual
      .map(({ predicate, count }) => ({ predicate, count }))
      .sort((a, b) => b.count - a.count || byPlace(a, b)),
    stars,
  };
}

/** How many instances have each value of the predicate, the commonest first. */
export function* valuesIn(graph: Graph, type: TermId, predicate: TermId): Work<Map<TermId, number>> {
  const counts = new Map<TermId, number>();
  const note = ({ predicates, objects }: Subject): void =>
    objects.forEach((object, at) => predicates[at] === predicate && counts.set(object, (counts.get(object) ?? 0) + 1));
  yield* forEachSubject(graph, note, type === ANY_CLASS ? undefined : yield* instancesOf(graph, type));
  const key = (term: TermId): string => graph.terms.key(term);
  return new Map(
    [...counts].sort(([a, first], [b, second]) => second - first || (first > 1 ? compareText(key(a), key(b)) : 0)),
  );
}

/** Those with the type, and the members of surrogates with it. */
export function* instancesOf(graph: Graph, type: TermId): Work<NodeId[]> {
  const { molecules, triples } = graph;
  const nodes = new Set<NodeId>();
  yield* forEachIndex(triples.count, (triple) => {
    if (triples.objects.data[triple] !== type || triples.predicates.data[triple] !== graph.type) return;
    const node = molecules.subjectNode(triple);
    const links = graph.surrogateAt(node)?.links;
    if (links) for (const link of links) nodes.add(molecules.subjectNode(link));
    else nodes.add(node);
  });
  return [...nodes];
}

/** A blank node belongs to the subject that has it. */
export function isCopyable({ terms }: Graph, term: TermId): boolean {
  return terms.kind(term) === TermKind.Iri || terms.kind(term) === TermKind.Literal;
}

/** One from each of equal stretches, at shifting places: instances often take turns in a fixed order. */
function sampleOf(nodes: NodeId[]): NodeId[] {
  if (nodes.length <= MAX_INSTANCES) return nodes;
  const startOf = (stretch: number): number => Math.floor((stretch * nodes.length) / MAX_INSTANCES);
  return Array.from({ length: MAX_INSTANCES }, (_, stretch) => {
    const [start, end] = [startOf(stretch), startOf(stretch + 1)];
    return nodes[start + Math.floor(((stretch * GOLDEN_RATIO) % 1) * (end - start))];
  });
}

function placeOf(graph: Graph, node: NodeId, predicate: TermId): number {
  return sourcesOf(graph, node, predicate)[0]?.triple ?? graph.triples.count;
}

/**
 * Values can each recur and yet make every instance unique together, as stations and times do. So the most varied are
 * left to the author until the stars are usual.
 */
function* usualStars(graph: Graph, nodes: NodeId[], properties: SeenProperty[]): Work<Star[]> {
  let shared = properties.filter(({ count, values }) => 2 * values.size <= count);
  for (;;) {
    const isShared = new Map(properties.map((property) => [property.predicate, shared.includes(property)]));
    const stars = yield* commonestStars(graph, nodes, isShared);
    const most = Math.max(0, ...shared.map(({ values }) => values.size));
    if (most <= 1 || stars.reduce((sum, { count }) => sum + count, 0) >= nodes.length * USUAL_SHARE) return stars;
    shared = shared.filter(({ values }) => 2 * values.size <= most);
  }
}

/** @param isShared For each predicate that counts, whether its values do too. */
function* commonestStars(graph: Graph, nodes: NodeId[], isShared: Map<TermId, boolean>): Work<Star[]> {
  const stars = new Map<string, Star>();
  const note = (subject: Subject): void => {
    const properties: Star['properties'] = [];
    subject.forEachProperty((predicate, start, end) => {
      if (!isShared.has(predicate)) return;
      const objects = isShared.get(predicate) && end - start <= MAX_OBJECTS ? subject.objects.slice(start, end) : [];
      properties.push({ predicate, objects: objects.filter((object) => isCopyable(graph, object)) });
    });
    const key = properties.map(({ predicate, objects }) => `${predicate} ${objects.join()}`).join(';');
    const star = stars.get(key) ?? { properties, count: 0 };
    stars.set(key, star);
    star.count++;
  };
  yield* forEachSubject(graph, note, nodes);
  return [...stars.values()]
    .filter(({ count, properties }) => count > 1 && properties.length > 0)
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_STARS);
}
