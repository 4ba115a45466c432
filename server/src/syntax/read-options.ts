import type { InvalidStatements } from './invalid';
import type { RunSink } from './plain/run-writer';
import type { StatementKind, Tables } from './tables';
import type { Scope } from './terms/scope';
import type { TermId } from './terms/terms';

export interface ReadOptions {
  /** Reading will most likely go on to the end. */
  isWhole?: boolean;
  /** The term for the anonymous node with this index among those read. By default a new one. */
  anonymous?: (index: number) => TermId;
  /** Labels that stand for what are anonymous nodes in another text. */
  labels?: ReadonlyMap<string, TermId>;
  /** If given, it takes the triples from invalid statements. */
  invalid?: InvalidStatements;
  /** Asked after each statement; true ends the reading. */
  until?: (tables: Tables) => boolean;
  /** May refuse a statement whose tokens would not fit in memory. The document keeps it for later layouts. */
  requireRoom?: RoomCheck;
  scanAhead?: ScanAhead;
  /** What to call the work when reporting progress. */
  phase?: string;
}

/** Asked before the tokens of so many more triples of one statement are held. */
export type RoomCheck = (triples: number, offset: number) => void;

/**
 * Passes on the run of statements from this place on, if something else has scanned it; else returns false.
 * With `onGap` it may scan on past what it cannot read, and tells where its next run starts.
 */
export type ScanAhead = (start: Start, sink: RunSink, onGap?: (end: number) => void) => boolean;

/** A place between two statements. */
export interface Start {
  offset: number;
  scope: Scope;
  /** As in `Tables.openGraphs`. */
  openGraph: number;
  /** The kind of the statement that ends here. */
  follows?: StatementKind;
}
