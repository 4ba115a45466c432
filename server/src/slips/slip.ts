import type { NodeId } from '../graph/molecules';
import type { TermId } from '../syntax/terms/terms';
import type { Form } from './forms';

interface Departure {
  node: NodeId;
  predicate: TermId;
  /** How many cases follow the pattern. */
  count: number;
}

/** Of `total` instances of the class, `count` have the predicate, and this one does not. */
export interface MissingProperty extends Departure {
  kind: 'missing-property';
  class: TermId;
  total: number;
}

/** Of the `total` values that the predicate has in the class, `count` have the usual form, and this one does not. */
export interface OddValue extends Departure {
  kind: 'odd-value';
  /** May be `ANY_CLASS`. */
  class: TermId;
  total: number;
  object: TermId;
  usual: Form;
}

/** `count` subjects have the value that was probably meant. It is 0 if the evidence is that the file describes it. */
export interface MistypedValue extends Departure {
  kind: 'mistyped-value';
  object: TermId;
  meant: TermId;
}

/** `count` subjects have the predicate that was probably meant. */
export interface MistypedProperty extends Departure {
  kind: 'mistyped-property';
  meant: TermId;
}

/** It holds no offsets, so it lasts as long as the triples stay the same. */
export type Slip = MissingProperty | OddValue | MistypedValue | MistypedProperty;
