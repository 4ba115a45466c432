import { asWritten, braced, union, withComments, type Line } from './layout';
import {
  isInvented,
  isNullable,
  isTriple,
  printPath,
  SIDES,
  stepsOf,
  variablesOf,
  type Atom,
  type Side,
  type Step,
} from '../model';
import { affectsPath, countsSurrogates, exposesSurrogate, throughLinks } from '../paths';
import { isConstant, isHeld } from '../plan/order';
import type { Branch } from '../plan/plan';
import { mayRepeat, overlapsIn, type Scope } from '../scope';
import { TripleWriter } from './triples';

/** Writes one flat join. */
export class Join {
  wrote = false;
  private readonly writer: TripleWriter;
  private readonly checked: Set<string>;
  private readonly hasHints: boolean;
  private bindsOurs = false;

  /**
   * @param checked The variables that cannot be bound to a surrogate in any row that survives.
   * @param exclusive Whether each way of storing a triple must leave out those that an earlier way finds.
   */
  constructor(
    private readonly branch: Branch,
    private readonly scope: Scope,
    checked: ReadonlySet<string>,
    private readonly known: ReadonlySet<string>,
    private readonly exclusive: boolean,
    private readonly writeAlternatives: (
      atoms: Atom[],
      around: Record<'checked' | 'known', ReadonlySet<string>>,
    ) => Line[][],
  ) {
    this.checked = new Set(checked);
    this.hasHints = branch.atoms.some(({ extension }) => extension === 'hint');
    // A hint must come right after its pattern, so no link may.
    const bound = this.hasHints ? [...known, ...branch.atoms.flatMap(({ subject }) => subject.variables)] : known;
    this.writer = new TripleWriter(scope, this.checked, new Set(bound));
    for (const atom of branch.atoms) {
      if (atom.extension || isNullable(atom.path)) continue;
      for (const side of SIDES) if (!this.exposes(atom, side)) this.writer.check(atom[side]);
    }
  }

  /** Whether the text written so far binds variables of ours that `SELECT *` would show. */
  get leaks(): boolean {
    return this.bindsOurs || this.writer.invented;
  }

  /** For each member whose link has been written, the variable for its surrogate. */
  get surrogates(): Map<string, string> {
    return this.writer.surrogates;
  }

  changes(atom: Atom): boolean {
    const { subject, path, object } = atom;
    const rangesOverAll = isNullable(path) && this.writer.isOpen(subject) && this.writer.isOpen(object);
    return rangesOverAll || affectsPath(atom, this.scope.storage);
  }

  /** Notes a pattern that stays as it is, or has been written. */
  keep(atom: Atom): void {
    if (!atom.extension) this.writer.passed(atom);
  }

  write(atoms: Atom[]): Line[] {
    const { writer, branch } = this;
    const { storage } = this.scope;
    this.wrote = true;
    if (branch.subtracts) writer.check(atoms[0].subject);
    // What the first surrogates must lack is tested as soon as their constants have been.
    const isTest = (atom: Atom, index: number): boolean =>
      index === 0 || (atom.subject.text === atoms[0].subject.text && isHeld(atom, storage) && isConstant(atom.object));
    const tests = branch.lacks?.length ? atoms.findIndex((atom, index) => !isTest(atom, index)) : 0;
    let lines = atoms.slice(0, tests).flatMap((atom) => this.writePart(atom));
    if (tests > 0) lines = braced('', [...lines, ...(branch.lacks ?? []).map((atom) => writer.lacking(atom))]);
    lines.push(...atoms.slice(tests).flatMap((atom) => this.writePart(atom)), ...writer.finish());
    if (branch.subtracts) lines.push({ text: `MINUS { ${atoms[0].subject.text} a [] }` });
    return lines;
  }

  private exposes(atom: Atom, side: Side): boolean {
    const { storage } = this.scope;
    if (!isTriple(atom)) return exposesSurrogate(atom.path, side, storage);
    return storage.exposed(atom.path, atom.object).includes(side);
  }

  private writePart(atom: Atom): Line[] {
    this.bindsOurs ||= isInvented(atom);
    const links = this.writer.linksFor(atom);
    let lines: Line[];
    if (atom.extension) lines = [asWritten(atom)];
    else if (isTriple(atom) && !this.prefersPath(atom)) lines = this.writer.write(atom, this.exclusive);
    else lines = this.writePath(atom);
    this.keep(atom);
    return [...links, ...withComments(atom, lines)];
  }

  /**
   * `p|link/p` says what a UNION of the two says, and a store can follow it from each node that the rest of the join
   * has found. Where neither end is bound, Jena would try it from every node there is.
   */
  private prefersPath(atom: Atom<Step>): boolean {
    if (atom.path.kind !== 'iri' || this.exclusive) return false;
    // A path has no variable for SELECT * to show.
    if (this.scope.columnless && variablesOf(atom).length === 0) return true;
    if (this.scope.storage.placements(atom.path, atom.object).length === 1) return false;
    return SIDES.some((side) => this.writer.isBound(atom[side]));
  }

  private writePath(atom: Atom): Line[] {
    const { subject, path, object, offset } = atom;
    const { names, storage } = this.scope;
    if (path.kind === 'alternative' && this.wouldMiscount(atom)) {
      const atoms = path.paths.map((part) => ({ subject, path: part, object, offset }));
      return union(this.writeAlternatives(atoms, { checked: this.checked, known: this.writer.bound }));
    }
    for (const side of SIDES) if (this.exposes(atom, side)) this.writer.guard(atom[side]);
    // A walk of no edges starts at every node, surrogates too.
    if (isNullable(path) && this.writer.isOpen(object)) this.writer.guard(subject);
    return [{ subject: subject.text, text: `${printPath(throughLinks(path, storage, names, object))} ${object.text}` }];
  }

  /**
   * Stores disagree on how often `a|b` matches, so an alternative stays a path, for the store to count in its
   * own way, unless the path over the stored graph could have more walks than the original.
   */
  private wouldMiscount(atom: Atom): boolean {
    const { storage, counted, graph, alternatives } = this.scope;
    if (!counted || alternatives === 'once' || !affectsPath(atom, storage)) return false;
    if (alternatives === 'each' && mayRepeat(atom, this.scope)) return true;
    const repeats =
      (graph === 'merge' && overlapsIn(this.scope)) || stepsOf(atom.path).some((step) => storage.repeats(step));
    return repeats || countsSurrogates(atom.path, storage);
  }
}
