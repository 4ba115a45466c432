import { Buckets } from '../base/buckets';
import { PairTable } from '../base/pair-table';
import { Refusal } from '../base/refusal';
import { linkIri, RDF } from '../base/vocabulary';
import type { Work } from '../base/work';
import { displayIri } from '../syntax/iri';
import type { Triples } from '../syntax/tables';
import { TermKind, type TermId, type Terms } from '../syntax/terms';

/** Which ends of a stored triple are surrogates. A triple with neither stands as it did in the original. */
export type Placement = 'neither' | 'subject' | 'object' | 'both';

export const PLACEMENTS: readonly Placement[] = ['neither', 'subject', 'object', 'both'];

/** How the triples of one predicate, or the `rdf:type` triples of one class, are stored. */
export interface Usage {
  iri: string;
  placements: Placement[];
  /** Some original triple is stored twice in one graph, say on a member and on its surrogate. */
  repeats: boolean;
}

/** What the surrogates of some data hold. Plain data; it describes that data only, not a later version of it. */
export interface Footprint {
  hasSurrogates: boolean;
  /** False if the data cannot be judged alone: it has relative predicates, or links to surrogates it lacks. */
  selfContained: boolean;
  predicates: Usage[];
  classes: Usage[];
  /** Where a member is described by several sources, so that it may have several links or repeat any triple. */
  overlap: 'none' | 'across graphs' | 'within a graph';
  /** Hashes of IRIs, by which merging finds overlap. A collision costs speed, never exactness. */
  subjects: { all: number[]; factorized: number[] };
  /** The surrogates with an edge to a surrogate. */
  bridges: string[];
}

/** The triples of one file, as a graph or a parsed document holds them. */
export interface StoredData {
  terms: Terms;
  triples: Triples;
}

const TRIPLES_PER_SLICE = 1 << 14;

/** Throws a `Refusal` if a surrogate has a link of its own. */
export function* footprintOf({ terms, triples }: StoredData, namespace: string): Work<Footprint> {
  const [subjects, predicates, objects, graphs] = triples.columns.map((column) => column.data);
  const link = terms.findIri(linkIri(namespace));
  const type = terms.findIri(`${RDF}type`);
  // A node is a term within one graph, as each graph is factorized on its own.
  const nodes = new PairTable();
  const links = new PairTable();
  for (let index = 0; index < triples.count; index++) {
    if (index % TRIPLES_PER_SLICE === 0) yield;
    const subject = nodes.intern(graphs[index], subjects[index]);
    if (predicates[index] === link) links.intern(subject, nodes.intern(graphs[index], objects[index]));
  }
  const linksTo = new Buckets(links.size, nodes.size, (id) => links.second.data[id]);
  const isSurrogate = (node: number): boolean => node >= 0 && linksTo.sizeOf(node) > 0;
  const membersOf = (node: number): number[] => Array.from(linksTo.of(node), (id) => links.first.data[id]);
  const termOf = (node: number): TermId => nodes.second.data[node];

  const byPredicate = new Map<TermId, Usage>();
  const byClass = new Map<TermId, Usage>();
  const usageOf = (usages: Map<TermId, Usage>, term: TermId): Usage => {
    const usage = usages.get(term) ?? { iri: terms.iriOf(term), placements: [], repeats: false };
    usages.set(term, usage);
    return usage;
  };
  const [pairs, stored, original] = [new PairTable(), new PairTable(), new PairTable()];
  const factorized = new Set<TermId>();
  const bridges = new Set<TermId>();
  const inUse = new Set<number>();
  for (let index = 0; index < triples.count; index++) {
    if (index % TRIPLES_PER_SLICE === 0) yield;
    const predicate = predicates[index];
    if (predicate === link) continue;
    const [subject, object] = [nodes.find(graphs[index], subjects[index]), nodes.find(graphs[index], objects[index])];
    if (!isNew(stored, subject, pairs.intern(predicate, objects[index]))) continue;
    const placement = PLACEMENTS[Number(isSurrogate(subject)) + 2 * Number(isSurrogate(object))];
    for (const node of [subject, object]) if (isSurrogate(node)) inUse.add(node);
    if (placement === 'object') factorized.add(subjects[index]);
    if (placement === 'both') bridges.add(subjects[index]).add(objects[index]);

    let repeats = false;
    for (const term of isSurrogate(object) ? membersOf(object).map(termOf) : [objects[index]]) {
      const pair = pairs.intern(predicate, term);
      for (const node of isSurrogate(subject) ? membersOf(subject) : [subject]) {
        if (!isNew(original, node, pair)) repeats = true;
      }
    }
    note(usageOf(byPredicate, predicate), [placement], repeats);
    const isClass = predicate === type && terms.kind(objects[index]) === TermKind.Iri;
    if (isClass) note(usageOf(byClass, objects[index]), [placement], repeats);
  }

  const members = new Set(links.first.data.subarray(0, links.size));
  const surrogates = new Set(links.second.data.subarray(0, links.size));
  for (const member of members) {
    factorized.add(termOf(member));
    if (!isSurrogate(member)) continue;
    const name = terms.kind(termOf(member)) === TermKind.Iri ? `<${displayIri(terms.iriOf(termOf(member)))}>` : 'A blank node';
    throw new Refusal(`${name} is a surrogate and has a link of its own, which the format does not allow`);
  }
  const described = new Set<TermId>();
  let overlap: Footprint['overlap'] = 'none';
  for (let node = 0; node < nodes.size; node++) {
    if (isSurrogate(node)) continue;
    if (described.has(termOf(node)) && factorized.has(termOf(node))) overlap = 'across graphs';
    described.add(termOf(node));
  }
  yield;
  const iris = (ids: Set<TermId>): string[] =>
    [...ids].filter((term) => terms.kind(term) === TermKind.Iri).map((term) => terms.iriOf(term));
  return {
    hasSurrogates: links.size > 0,
    selfContained: inUse.size === surrogates.size && ![...byPredicate.keys(), ...byClass.keys()].some((term) => terms.isLocal(term)),
    predicates: [...byPredicate.values()],
    classes: [...byClass.values()],
    overlap: members.size < links.size ? 'within a graph' : overlap,
    subjects: { all: iris(described).map(hash), factorized: iris(factorized).map(hash) },
    bridges: iris(bridges),
  };
}

/**
 * The footprint of several files loaded into one store. Throws a `Refusal` if loading them
 * together would change what they say.
 */
export function mergeFootprints(footprints: Footprint[]): Footprint {
  const [all, factorized, bridges] = [new Set<number>(), new Set<number>(), new Set<string>()];
  const overlaps = new Set(footprints.map(({ overlap }) => overlap));
  for (const { subjects, bridges: own } of footprints) {
    const shared = own.find((iri) => bridges.has(iri));
    if (shared) {
      const cause = `In two files, an edge joins <${shared}> to a surrogate`;
      throw new Refusal(`${cause}: in one store it would join the members of both. Expand one of the files.`);
    }
    if (subjects.all.some((id) => factorized.has(id)) || subjects.factorized.some((id) => all.has(id))) {
      overlaps.add('within a graph');
    }
    for (const id of subjects.all) all.add(id);
    for (const id of subjects.factorized) factorized.add(id);
    for (const iri of own) bridges.add(iri);
  }
  return {
    hasSurrogates: footprints.some((footprint) => footprint.hasSurrogates),
    selfContained: footprints.every((footprint) => footprint.selfContained),
    predicates: mergeUsages(footprints.flatMap((footprint) => footprint.predicates)),
    classes: mergeUsages(footprints.flatMap((footprint) => footprint.classes)),
    overlap: (['within a graph', 'across graphs'] as const).find((overlap) => overlaps.has(overlap)) ?? 'none',
    subjects: { all: [...all], factorized: [...factorized] },
    bridges: [...bridges],
  };
}

function mergeUsages(usages: Usage[]): Usage[] {
  const merged = new Map<string, Usage>();
  for (const { iri, placements, repeats } of usages) {
    const usage = merged.get(iri) ?? { iri, placements: [], repeats };
    note(usage, placements, repeats);
    merged.set(iri, usage);
  }
  return [...merged.values()];
}

function note(usage: Usage, placements: Placement[], repeats: boolean): void {
  usage.repeats ||= repeats;
  if (placements.every((placement) => usage.placements.includes(placement))) return;
  usage.placements = PLACEMENTS.filter((placement) => [...usage.placements, ...placements].includes(placement));
}

function isNew(table: PairTable, first: number, second: number): boolean {
  const known = table.size;
  return table.intern(first, second) === known;
}

/** 53 bits, from two multiplicative hashes. */
function hash(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b1];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(index), 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
