/** What every report says of a class. The command line's JSON and the LSP requests promise these fields. */
export interface ClassCounts {
  /** The class's IRI. */
  class: string;
  /** All subjects of the class, whether they are factorized already, will be, or neither. */
  instances: number;
  /** The instances that the plan links to a surrogate. */
  members: number;
  /** The new surrogates. */
  surrogates: number;
  /** Triples; negative if the file grows. */
  saved: number;
}
