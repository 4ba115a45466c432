import { Refusal } from '../../../base/refusal';
import { Join } from './join';
import { indented, union, withoutComments, braced, type Line } from './layout';
import { isInvented, isTriple, keyOf, matchesOnce, stepsOf, variablesOf, type Atom, type Step } from '../model';
import { affectsPath, split } from '../paths';
import { isConstant } from '../plan/order';
import { plan, type Branch, type Setting } from '../plan/plan';
import { hasOneLink, mayRepeat, type Scope } from '../scope';
import { standingIn } from '../plan/stand-ins';
import { scanOf, scanPays } from './scan';

/** What the rest of its group tells a block. */
export interface Surroundings extends Omit<Setting, 'storage' | 'oneLink' | 'isRepeated'> {
  /** The variables that cannot be bound to a surrogate in any row that survives. */
  checked: ReadonlySet<string>;
  /** Whether it starts a group that runs once. */
  isFirst?: boolean;
  /** The subjects that nothing else looks at but to count them. */
  counted?: ReadonlySet<string>;
  /** The variables that the rows which it extends have for the surrogates of members. */
  surrogates?: ReadonlyMap<string, string>;
}

/**
 * `SELECT DISTINCT`, in a form that stays right when it is joined: Jena 4.5 then applies DISTINCT to the whole join.
 * @param isRagged Whether a variable may be unbound, by which Virtuoso groups wrongly.
 */
export function distinctRows(
  variables: string[],
  isJoined: boolean,
  isRagged = false,
): { open: string; close: string } {
  const list = variables.join(' ');
  if (!isJoined) return { open: `{ SELECT DISTINCT ${list} WHERE`, close: '}' };
  if (isRagged) return { open: `{ SELECT ${list} WHERE { SELECT DISTINCT ${list} WHERE`, close: '} }' };
  return { open: `{ SELECT ${list} WHERE`, close: `GROUP BY ${list} }` };
}

/** Rewrites a basic graph pattern without property functions, or one branch of an alternative path. */
export class Block {
  private readonly parts: Map<Atom, Atom[]>;
  /** How rows are kept from doubling where one original triple may be stored twice. */
  private readonly dedupe: 'none' | 'exclusive' | 'distinct' | 'exists';
  /** The patterns that are planned, and those that must stay outside DISTINCT as they may match a row twice. */
  private readonly inner: Atom[];
  private readonly outer: Atom[];
  private readonly branches: Branch[];
  private readonly joins: Join[];
  /** Whether it becomes a subquery, which a store runs once and then joins. */
  private readonly runsOnce: boolean;
  private bindsOurs = false;

  constructor(
    atoms: Atom[],
    private readonly scope: Scope,
    private readonly surroundings: Surroundings,
  ) {
    const { names, storage } = scope;
    const oneLink = hasOneLink(scope);
    const mustSplit = (atom: Atom): boolean => scope.distinct !== undefined || affectsPath(atom, storage);
    const standing = standingIn(atoms, storage, surroundings.spare, oneLink);
    this.parts = new Map(standing.map((atom, index) => [atoms[index], mustSplit(atom) ? split(atom, names) : [atom]]));
    const parts = [...this.parts.values()].flat();
    for (const atom of parts) this.refuseBridges(atom);
    for (const name of parts.flatMap(variablesOf)) scope.distinct?.add(name);

    this.dedupe = this.chooseDedupe(parts);
    const isInner = (atom: Atom): boolean =>
      this.dedupe === 'exists' ? isTriple(atom) : !this.isWrapped || matchesOnce(atom);
    [this.inner, this.outer] = [parts.filter(isInner), parts.filter((atom) => !isInner(atom))];
    const isApart = this.dedupe === 'distinct';
    let known = isApart ? new Set<string>() : surroundings.known;
    const setting = { ...surroundings, known, storage, oneLink, isRepeated: scope.isRepeated && !isApart };
    const isAffected = surroundings.followsPath || parts.some((atom) => affectsPath(atom, storage));
    const isPlanned = isAffected && this.dedupe !== 'exclusive' && this.dedupe !== 'exists';
    this.branches = isPlanned ? plan(this.inner, setting) : [{ atoms: this.inner }];
    if (isPlanned && setting.isRepeated && surroundings.isFirst) {
      // Plain patterns are ordered well wherever the store comes to them.
      const [only, ...others] = plan(this.inner, { ...setting, isRepeated: false });
      if (others.length === 0 && !only.lacks?.length && !only.subtracts) this.branches = [{ ...only, scans: false }];
    }
    const scans = setting.isRepeated && this.branches.some((branch) => branch.scans);
    this.runsOnce = scans && scope.graph !== 'each' && !scope.isTest && !scope.meetsUnion && !this.isWrapped;
    if (scans && !this.runsOnce) {
      // Going from the members is slower than going from the surrogates, but not by far however it is run.
      known = new Set([...known, ...this.branches[0].atoms[0].subject.variables]);
      this.branches = plan(this.inner, { ...setting, known });
    }
    const exclusive = this.dedupe === 'exclusive';
    this.joins = this.branches.map((branch) => this.joinOf(branch, surroundings.checked, known, exclusive));
    if (this.dedupe !== 'none' || this.runsOnce) return;
    for (const [member, variable] of surroundings.surrogates ?? []) {
      for (const join of this.joins) join.surrogates.set(member, variable);
    }
  }

  /** Whether the text written so far binds variables of ours that `SELECT *` would show. */
  get leaks(): boolean {
    const hasInvented = [...this.parts.values()].flat().some(isInvented);
    const hidesLinks = this.isWrapped || this.runsOnce;
    return this.bindsOurs || this.joins.some((join) => (hidesLinks ? join.wrote && hasInvented : join.leaks));
  }

  /** The variables for surrogates that each of its rows has. */
  get surrogates(): ReadonlyMap<string, string> | undefined {
    return this.joins.length === 1 && !this.isWrapped && !this.runsOnce ? this.joins[0].surrogates : undefined;
  }

  get startsWithPath(): boolean {
    const [{ atoms, isPathFirst = false }] = this.branches;
    return isPathFirst && affectsPath(atoms[0], this.scope.storage);
  }

  get changesAny(): boolean {
    const changes = ({ atoms }: Branch, at: number): boolean => atoms.some((atom) => this.joins[at].changes(atom));
    return this.isWrapped || this.branches.length > 1 || this.branches.some(changes);
  }

  /** Whether each statement can be rewritten where it stands, with the same plan. */
  keepsPlaces(statements: Atom[][]): boolean {
    const [{ atoms, lacks }] = this.branches;
    if (this.branches.length > 1 || this.isWrapped || this.runsOnce || lacks?.length || this.scanned) return false;
    if (atoms.some(({ extension }) => extension)) return false;
    const places = atoms.map((atom) => statements.findIndex((own) => own.some((one) => this.comesFrom(atom, one))));
    if (places.every((place, index) => index === 0 || places[index - 1] <= place)) return true;
    // Stores find the way from a constant themselves, unless a path parts the patterns.
    const { storage } = this.scope;
    const isPlain = (atom: Atom): boolean => isTriple(atom) && storage.placements(atom.path, atom.object).length === 1;
    return atoms.every(isPlain) && [atoms[0].subject, atoms[0].object].some(isConstant);
  }

  /** The new text for some of the patterns; nothing if they can stay and `force` is not given. */
  write(atoms: Atom[], force: boolean): Line[] | undefined {
    const [join] = this.joins;
    const planned = this.branches[0].atoms.filter((atom) => atoms.some((one) => this.comesFrom(atom, one)));
    const isSplit = atoms.some((atom) => this.parts.get(atom)?.[0].path.kind !== atom.path.kind);
    if (force || isSplit || planned.some((atom) => join.changes(atom))) return join.write(planned);
    for (const atom of planned) join.keep(atom);
    return undefined;
  }

  /** The new text of each branch. The user's comments are in the first. */
  private writeBranches(): Line[][] {
    return this.joins.map((join, index) => {
      const lines = join.write(this.branches[index].atoms);
      return index === 0 ? lines : withoutComments(lines);
    });
  }

  writeAll(): Line[] {
    const { scanned } = this;
    const branches = scanned ? [this.writeScan(scanned)] : this.writeBranches();
    const lines = branches.length > 1 ? union(branches) : branches[0];
    const { scope, surroundings, inner } = this;
    const bound = [...new Set(inner.flatMap(variablesOf))];
    if (this.runsOnce) return [{ text: `{ SELECT ${bound.join(' ')} WHERE {` }, ...indented(lines), { text: '} }' }];
    if (!this.isWrapped) return lines;
    const checked = new Set([
      ...surroundings.checked,
      ...inner.flatMap(({ subject, object }) => [subject, object].map(keyOf)),
    ]);
    const after = this.joinOf({ atoms: this.outer }, checked, new Set([...surroundings.known, ...bound]), false);
    const outer = after.write(this.outer);
    this.bindsOurs ||= after.leaks;
    let { open, close } = distinctRows(bound, true);
    // Not FILTER EXISTS, which Virtuoso ignores in a group without patterns.
    if (this.dedupe === 'exists') [open, close] = ['{ SELECT * WHERE', 'LIMIT 1 }'];
    else if (bound.length === 0) {
      [open, close] = [`{ SELECT (1 AS ${scope.names.fresh('found')}) WHERE`, 'LIMIT 1 }'];
      this.bindsOurs = true;
    }
    return [{ text: `${open} {` }, ...indented(lines), { text: `} ${close}` }, ...outer];
  }

  private get isWrapped(): boolean {
    return this.dedupe === 'distinct' || this.dedupe === 'exists';
  }

  /** Its only pattern, if that is to be read once as it is stored. */
  private get scanned(): Atom<Step> | undefined {
    const [atom, ...others] = this.inner;
    if (others.length > 0 || !atom || !isTriple(atom) || this.dedupe === 'exclusive') return undefined;
    if (variablesOf(atom).some((name) => this.surroundings.known.has(name))) return undefined;
    return scanPays(atom, this.branches, this.scope) ? atom : undefined;
  }

  private writeScan(atom: Atom<Step>): Line[] {
    const isCounted = this.surroundings.counted?.has(keyOf(atom.subject)) && !this.isWrapped && !this.scope.distinct;
    this.bindsOurs ||= !this.isWrapped || isInvented(atom);
    const lines = scanOf(atom, this.scope, isCounted ?? false);
    return this.isWrapped ? lines : braced('', lines);
  }

  /** The branches of an alternative path, each as a block of its own. */
  private alternativesOf(atoms: Atom[], surroundings: Pick<Surroundings, 'checked' | 'known'>): Line[][] {
    const scope = { ...this.scope, isRepeated: true };
    return atoms.map((atom) => {
      const block = new Block([atom], scope, { ...surroundings, filtered: new Set(), spare: new Set() });
      const lines = block.writeAll();
      this.bindsOurs ||= block.leaks;
      return lines;
    });
  }

  private joinOf(branch: Branch, checked: ReadonlySet<string>, known: ReadonlySet<string>, exclusive: boolean): Join {
    return new Join(branch, this.scope, checked, known, exclusive, (...parts) => this.alternativesOf(...parts));
  }

  /** A plan's patterns are copies, which keep their ends. */
  private comesFrom(planned: Atom, written: Atom): boolean {
    return (
      this.parts
        .get(written)
        ?.some(
          (part) =>
            part.subject === planned.subject && part.object === planned.object && part.offset === planned.offset,
        ) ?? false
    );
  }

  private chooseDedupe(parts: Atom[]): Block['dedupe'] {
    const { storage, counted, graph, columnless, distinct } = this.scope;
    const triples = parts.filter(isTriple).filter(({ extension }) => !extension);
    const affected = triples.filter(({ path, object }) => storage.affects(path, object));
    if (affected.length === 0 || distinct) return 'none';
    if (columnless && triples.every((atom) => variablesOf(atom).length === 0)) return 'exists';
    if (!counted || !affected.some((atom) => mayRepeat(atom, this.scope))) return 'none';
    // Oxigraph evaluates a subquery under GRAPH ?g over all graphs at once.
    return graph === 'each' ? 'exclusive' : 'distinct';
  }

  /** In a merge, an edge between two surrogates would also join the members from different graphs. */
  private refuseBridges(atom: Atom): void {
    const { storage, graph } = this.scope;
    if (graph !== 'merge' || atom.extension) return;
    const object = isTriple(atom) ? atom.object : undefined;
    if (!stepsOf(atom.path).some((step) => storage.placements(step, object).includes('both'))) return;
    const cause = 'Several FROM clauses merge graphs, which is not exact where an edge joins two surrogates';
    const remedy = storage.footprint ? 'The data has such edges' : 'Give the data, to show that it has none';
    throw new Refusal(`${cause}. ${remedy}.`, atom.offset);
  }
}
