import { Refusal } from '../../base/refusal';
import { braced, gathered, indented, union, withComments, type Line } from './layout';
import { isNullable, isTriple, printPath, SIDES, stepsOf, variablesOf, type Atom, type Step } from './model';
import type { Names } from './names';
import { affectsPath, countsSurrogates, exposesSurrogate, split, throughLinks } from './paths';
import { isFolded, type Storage } from './storage';
import { TripleWriter } from './triples';

/** What the place of a pattern in the query means for its rewriting. */
export interface Scope {
  names: Names;
  storage: Storage;
  /** Whether it matters how often a row occurs. */
  counted: boolean;
  /** Whether this is `SELECT *` without variables, where no list of columns could hide ours. */
  columnless: boolean;
  /** What is matched: the store's default graph, one graph, a merge by FROM, or each graph by `GRAPH ?g`. */
  graph: 'default' | 'one' | 'merge' | 'each';
}

/** Whether a member may have come with a link from each of several sources. */
export function overlapsIn({ storage, graph }: Scope): boolean {
  const overlap = storage.footprint?.overlap;
  // Many stores make their default graph the union of all graphs.
  return overlap === 'within a graph' || ((graph === 'merge' || graph === 'default') && overlap !== 'none');
}

/** Rewrites patterns that are joined: a basic graph pattern, or one branch of an alternative path. */
export class Join {
  private readonly writer: TripleWriter;
  private readonly overlaps: boolean;
  private readonly parts: Map<Atom, Atom[]>;
  private readonly triples: Atom<Step>[];
  /** How rows are kept from doubling where one original triple may be stored twice. */
  private readonly dedupe: 'none' | 'exclusive' | 'distinct' | 'exists';
  private bindsOurs = false;

  /** @param checked The variables that cannot be bound to a surrogate in any row that survives. Grows. */
  constructor(
    atoms: Atom[],
    private readonly scope: Scope,
    private readonly checked: Set<string>,
  ) {
    const { names, storage } = scope;
    this.overlaps = overlapsIn(scope);
    this.writer = new TripleWriter(names, storage, checked, !this.overlaps);
    this.parts = new Map(atoms.map((atom) => [atom, affectsPath(atom, storage) ? split(atom, names) : [atom]]));
    const parts = [...this.parts.values()].flat();
    this.triples = parts.filter(isTriple);
    this.dedupe = this.chooseDedupe();
    for (const atom of parts) {
      this.refuseBridges(atom);
      for (const side of SIDES) {
        if (!isNullable(atom.path) && !this.exposes(atom, side)) this.writer.check(atom[side]);
      }
    }
  }

  /** Whether the patterns must be written together, by `writeAll`. */
  get isWrapped(): boolean {
    return this.dedupe === 'distinct' || this.dedupe === 'exists';
  }

  /** Whether the text written so far binds variables of ours that `SELECT *` would show. */
  get leaks(): boolean {
    return this.bindsOurs || (this.writer.invented && !this.isWrapped);
  }

  changes(atom: Atom): boolean {
    const { subject, path, object } = atom;
    const rangesOverAll = isNullable(path) && this.writer.isOpen(subject) && this.writer.isOpen(object);
    return rangesOverAll || affectsPath(atom, this.scope.storage);
  }

  /** Notes that a pattern stays as it is. */
  keep(atom: Atom): void {
    this.writer.passed(atom);
  }

  write(atoms: Atom[]): Line[] {
    return gathered(this.partsOf(atoms).flatMap((part) => this.writePart(part)));
  }

  writeAll(): Line[] {
    const atoms = [...this.parts.keys()];
    if (!this.isWrapped) return this.write(atoms);
    const parts = this.partsOf(atoms);
    // Triple patterns match a set of rows, so DISTINCT restores it. Paths may match a row twice, and stay outside.
    const inner = gathered(parts.filter(isTriple).flatMap((part) => this.writePart(part)));
    const outer = parts.filter((part) => !isTriple(part)).flatMap((part) => this.writePart(part));
    if (this.dedupe === 'exists') return [...braced('FILTER EXISTS', inner), ...outer];
    const variables = [...new Set(this.triples.flatMap(variablesOf))].join(' ');
    // Not FILTER EXISTS, which Virtuoso ignores in a group without patterns.
    const projection = variables || `(1 AS ${this.scope.names.fresh('found')})`;
    this.bindsOurs ||= !variables;
    return [{ text: `{ SELECT DISTINCT ${projection} WHERE {` }, ...indented(inner), { text: '} }' }, ...outer];
  }

  /** Comments are attached only once it is known which text is replaced, so they are handed down here. */
  private partsOf(atoms: Atom[]): Atom[] {
    return atoms.flatMap((atom) =>
      (this.parts.get(atom) ?? []).map((part, index) =>
        index === 0 ? { ...part, above: atom.above, beside: atom.beside } : part,
      ),
    );
  }

  private chooseDedupe(): Join['dedupe'] {
    const { storage, counted, graph, columnless } = this.scope;
    const affected = this.triples.filter(({ path, object }) => storage.affects(path, object));
    if (affected.length === 0) return 'none';
    if (columnless && this.triples.every((atom) => variablesOf(atom).length === 0)) return 'exists';
    const mayRepeat = !storage.footprint || this.overlaps || affected.some((a) => storage.repeats(a.path, a.object));
    if (!counted || !mayRepeat) return 'none';
    // Oxigraph evaluates a subquery under GRAPH ?g over all graphs at once.
    return graph === 'each' && !this.overlaps ? 'exclusive' : 'distinct';
  }

  private exposes(atom: Atom, side: 'subject' | 'object'): boolean {
    const { storage } = this.scope;
    if (!isTriple(atom)) return exposesSurrogate(atom.path, side, storage);
    return new Set(storage.placements(atom.path, atom.object).map((placement) => isFolded(placement, side))).size > 1;
  }

  /** In a merge, an edge between two surrogates would also join the members from different graphs. */
  private refuseBridges(atom: Atom): void {
    const { storage, graph } = this.scope;
    if (graph !== 'merge') return;
    const object = isTriple(atom) ? atom.object : undefined;
    if (!stepsOf(atom.path).some((step) => storage.placements(step, object).includes('both'))) return;
    const cause = 'Several FROM clauses merge graphs, which is not exact where an edge joins two surrogates';
    const remedy = storage.footprint ? 'The data has such edges' : 'Give the data, to show that it has none';
    throw new Refusal(`${cause}. ${remedy}.`, atom.offset);
  }

  private writePart(atom: Atom): Line[] {
    const { subject, path, object } = atom;
    this.bindsOurs ||= [subject, object].some((end) => end.invented);
    this.bindsOurs ||= path.kind === 'variable' && path.variable.invented === true;
    const asTriple = isTriple(atom) && !this.prefersPath(atom);
    const lines = asTriple ? this.writer.write(atom, this.dedupe === 'exclusive') : this.writePath(atom);
    this.keep(atom);
    return withComments(atom, lines);
  }

  /**
   * `p|link/p` says what a UNION of the two says, and a store can follow it from each node that the rest of the join
   * has found. A pattern on its own is better off as a UNION, which can guard one branch rather than every row.
   */
  private prefersPath(atom: Atom<Step>): boolean {
    if (atom.path.kind !== 'iri' || this.dedupe === 'exclusive') return false;
    if (this.scope.storage.placements(atom.path, atom.object).length === 1) return false;
    const ends = SIDES.map((side) => atom[side]);
    return ends.some((end) => this.scope.names.isShared(end)) || !ends.some((end) => this.writer.isOpen(end));
  }

  private writePath(atom: Atom): Line[] {
    const { subject, path, object, offset } = atom;
    const { names, storage } = this.scope;
    if (path.kind === 'alternative' && this.wouldMiscount(atom)) {
      const joins = path.paths.map(
        (part) => new Join([{ subject, path: part, object, offset }], this.scope, new Set(this.checked)),
      );
      const lines = union(joins.map((join) => join.writeAll()));
      this.bindsOurs ||= joins.some((join) => join.leaks);
      return lines;
    }
    const guards = SIDES.flatMap((side) => (this.exposes(atom, side) ? this.writer.guard(atom[side]) : []));
    // A walk of no edges starts at every node, surrogates too.
    if (isNullable(path) && this.writer.isOpen(object)) guards.push(...this.writer.guard(subject));
    const stored = throughLinks(path, storage, names, object);
    return [{ subject: subject.text, text: `${printPath(stored)} ${object.text}` }, ...guards];
  }

  /**
   * Stores disagree on how often `a|b` matches, so an alternative stays a path, for the store to count in its
   * own way, unless the path over the stored graph could have more walks than the original.
   */
  private wouldMiscount(atom: Atom): boolean {
    const { storage, counted, graph } = this.scope;
    if (!counted || !affectsPath(atom, storage)) return false;
    const repeats = (graph === 'merge' && this.overlaps) || stepsOf(atom.path).some((step) => storage.repeats(step));
    return repeats || countsSurrogates(atom.path, storage);
  }
}
