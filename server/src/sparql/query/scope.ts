import { isTriple, stepsOf, type Atom } from './model';
import type { Names } from './names';
import { affectsPath } from './paths';
import type { Storage } from './storage';

/** What the place of a pattern in the query means for its rewriting. */
export interface Scope {
  names: Names;
  storage: Storage;
  /** Whether it matters how often a row occurs. */
  counted: boolean;
  /** Set within a group whose rows are made distinct as a whole. It collects the variables that tell them apart. */
  distinct?: Set<string>;
  /** Whether this is `SELECT *` without variables, where no list of columns could hide ours. */
  columnless: boolean;
  /** What is matched: the store's default graph, one graph, a merge by FROM, or each graph by `GRAPH ?g`. */
  graph: 'default' | 'one' | 'merge' | 'each';
  /** The variables that `=` compares with another variable. */
  equated: ReadonlySet<string>;
  /** How often the store matches `a|b` where both match, if that is known. */
  alternatives?: 'each' | 'once';
  /** Whether it is in EXISTS, where stores disagree on what a subquery sees. */
  isTest?: boolean;
  /** Whether it is in a UNION or beside one. Virtuoso loses rows if it joins a UNION that holds or follows a subquery. */
  meetsUnion?: boolean;
  /** Whether it is in MINUS. */
  isSubtracted?: boolean;
  /** Whether a store may run it once for each row of something else: it is in OPTIONAL or EXISTS, or is joined. */
  isRepeated: boolean;
}

/** Whether a member may have come with a link from each of several sources. */
export function overlapsIn({ storage, graph }: Scope): boolean {
  const overlap = storage.footprint?.overlap;
  // Many stores make their default graph the union of all graphs.
  return overlap === 'within a graph' || ((graph === 'merge' || graph === 'default') && overlap !== 'none');
}

/** Whether all that a member has through surrogates is sure to come from the same one. */
export function hasOneLink(scope: Scope): boolean {
  return scope.storage.footprint !== undefined && !overlapsIn(scope);
}

/**
 * Whether BIND may set a variable of the user's. Within `GRAPH ?g`, Oxigraph would let it overwrite `?g`. Within MINUS,
 * Virtuoso would not compare it.
 */
export function mayBind({ graph, isSubtracted }: Scope): boolean {
  return graph !== 'each' && !isSubtracted;
}

/** Whether a triple that the pattern matches may be stored twice. */
export function mayRepeat(atom: Atom, scope: Scope): boolean {
  const { storage } = scope;
  if (!affectsPath(atom, storage)) return false;
  const object = isTriple(atom) ? atom.object : undefined;
  return !storage.footprint || overlapsIn(scope) || stepsOf(atom.path).some((step) => storage.repeats(step, object));
}
