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
