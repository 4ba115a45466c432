import type { Placement } from '../../footprint';
import { braced, union, type Line } from './layout';
import {
  inventedVariable,
  keyOf,
  printPath,
  SIDES,
  variablesOf,
  type Atom,
  type End,
  type Side,
  type Step,
} from '../model';
import type { Names } from '../names';
import { isHeld } from '../plan/order';
import { hasOneLink, mayBind, type Scope } from '../scope';
import { isFolded, TYPE, type Storage } from '../storage';

/** Binds `result` to each member of a node that is a surrogate, and to any other node itself. */
export function membersOrItself(node: string, member: string, result: string, link: string): Line[] {
  return [
    { text: `OPTIONAL { ${member} ${link} ${node} }` },
    { text: `BIND (COALESCE(${member}, ${node}) AS ${result})` },
  ];
}

/** Writes the triple patterns of one join, remembering what the earlier ones have established. */
export class TripleWriter {
  /** Whether a variable for a surrogate has been written. */
  invented = false;
  private readonly names: Names;
  private readonly storage: Storage;
  /** Whether a member is sure to have one link only, which its patterns can then share. */
  private readonly oneLink: boolean;
  /** For each node that must be a member, the variable for its surrogate. */
  readonly surrogates = new Map<string, string>();
  /** The links to members that nothing has needed yet. */
  private readonly pending = new Map<string, Line>();
  private guards: Line[] = [];

  /**
   * @param checked The variables that cannot be bound to a surrogate in any row that survives. Grows.
   * @param bound The variables of the patterns so far. Grows.
   */
  constructor(
    private readonly scope: Scope,
    private readonly checked: Set<string>,
    readonly bound: Set<string>,
  ) {
    ({ names: this.names, storage: this.storage } = scope);
    this.oneLink = hasOneLink(scope);
  }

  /** Notes a pattern that has been written, or that stays as it is. */
  passed(atom: Atom): void {
    for (const side of SIDES) this.check(atom[side]);
    for (const name of variablesOf(atom)) this.bound.add(name);
  }

  isBound(end: End): boolean {
    return end.variables.every((name) => this.bound.has(name));
  }

  /** Whether the end could match a surrogate. A constant could if it is in the surrogates' namespace. */
  isOpen(end: End): boolean {
    if (end.kind === 'variable') return !this.checked.has(keyOf(end));
    return end.iri?.startsWith(this.names.namespace) ?? false;
  }

  check(end: End): void {
    if (end.kind === 'variable') this.checked.add(keyOf(end));
  }

  /** Keeps surrogates from an end, unless something else does. */
  guard(end: End): void {
    this.guards.push(...this.guardOf(end));
  }

  /** The links that must come before the pattern: those to members that it needs, and not just their surrogates. */
  linksFor(atom: Atom): Line[] {
    const needed = isHeld(atom, this.storage) ? atom.object.variables : variablesOf(atom);
    return needed.flatMap((name) => {
      const link = this.pending.get(name);
      this.pending.delete(name);
      return link ?? [];
    });
  }

  /** What is still owed. Guards come last, so that they part no pattern from its neighbours. */
  finish(): Line[] {
    const lines = [...this.pending.values(), ...this.guards];
    this.pending.clear();
    this.guards = [];
    return lines;
  }

  /** The filter for surrogates that do not hold the pattern. */
  lacking({ subject, path, object }: Atom): Line {
    const value = path.kind === 'iri' && path.iri === TYPE && object.iri ? object.text : '[]';
    return { text: `FILTER NOT EXISTS { ${this.surrogates.get(keyOf(subject))} ${printPath(path)} ${value} }` };
  }

  /**
   * One branch for each way in which a matching triple may be stored.
   * @param exclusive Makes each branch leave out the triples that an earlier one finds.
   */
  write(atom: Atom<Step>, exclusive: boolean): Line[] {
    const placements = this.storage.placements(atom.path, atom.object);
    if (!exclusive && this.opensAnyObject(atom, placements)) return this.toMembers(atom, placements);
    const branches = placements.map((placement, index) => {
      const earlier = exclusive ? placements.slice(0, index).map((other) => this.route(atom, other, true)) : [];
      const surrogates: string[] = [];
      const lines = this.route(atom, placement, placements.length > 1, surrogates);
      if (exclusive && !this.oneLink && surrogates.length > 0)
        earlier.push(this.earlierLinks(atom, placement, surrogates));
      return [...lines, ...earlier.flatMap((others) => braced('FILTER NOT EXISTS', others))];
    });
    for (const side of this.storage.exposed(atom.path, atom.object)) {
      const exposed = branches.filter((_, index) => !isFolded(placements[index], side));
      if (exposed.length === 1 && branches.length > 1) exposed[0].push(...this.guardOf(atom[side]));
      else this.guard(atom[side]);
    }
    return branches.length > 1 ? union(branches) : branches[0];
  }

  /** The same triple through other links, to surrogates whose names come first. */
  private earlierLinks(atom: Atom<Step>, placement: Placement, surrogates: string[]): Line[] {
    const others: string[] = [];
    const lines = this.route(atom, placement, true, others);
    const nameOf = ([first, second]: string[]): string =>
      second ? `CONCAT(STR(${first}), " ", STR(${second}))` : `STR(${first})`;
    return [...lines, { text: `FILTER (${nameOf(others)} < ${nameOf(surrogates)})` }];
  }

  /** Whether this looks up everything about a bound subject, which may be surrogates. */
  private opensAnyObject({ subject, path, object }: Atom, placements: Placement[]): boolean {
    const isFree = object.kind === 'variable' && !this.isBound(object) && mayBind(this.scope);
    if (path.kind !== 'variable' || !isFree || keyOf(object) === keyOf(path.variable)) return false;
    return this.isBound(subject) && placements.length > 1 && placements.some((one) => isFolded(one, 'object'));
  }

  /** Finds the stored objects, and then puts its members in the place of each surrogate. */
  private toMembers(atom: Atom<Step>, placements: Placement[]): Line[] {
    const [target, member] = [this.names.fresh('target'), this.names.fresh('member')];
    const sources = [...new Set(placements.map((one) => (isFolded(one, 'subject') ? 'subject' : 'neither')))];
    const stored = { ...atom, object: inventedVariable(target) };
    const branches = sources.map((source) => this.route(stored, source, true));
    if (this.storage.exposed(atom.path, atom.object).includes('subject')) this.guard(atom.subject);
    this.invented = true;
    const edges = branches.length > 1 ? union(branches) : branches[0];
    // In braces, Jena would run it for all subjects before it joins the bound one.
    return [...edges, ...membersOrItself(target, member, atom.object.text, this.names.link)];
  }

  private guardOf(end: End): Line[] {
    if (!this.isOpen(end)) return [];
    this.check(end);
    return [{ text: `FILTER NOT EXISTS { [] ${this.names.link} ${end.text} }` }];
  }

  /** @param surrogates Gets the variables for the surrogates on the way. */
  private route(atom: Atom<Step>, placement: Placement, isBranch: boolean, surrogates: string[] = []): Line[] {
    const { path } = atom;
    const [before, after]: Line[][] = [[], []];
    // A route starts at a member that is bound by then, and otherwise goes from the few surrogates to the many members.
    const [subject, object] = SIDES.map((side) => {
      if (!isFolded(placement, side)) return atom[side].text;
      const isFirst = this.isBound(atom[side]) && (side === 'subject' || !this.isBound(atom.subject));
      const surrogate = this.surrogateOf(atom[side], side, isBranch, isFirst ? before : after);
      surrogates.push(surrogate);
      return surrogate;
    });
    const edge: Line = { subject, text: `${printPath(path)} ${object}` };
    if (path.kind !== 'variable') return [...before, edge, ...after];
    // Surrogates have no link, so only the other branches can meet one.
    const excluded = (path.excluded ?? []).map(({ text }) => (text === 'a' ? `<${TYPE}>` : text));
    if (!isFolded(placement, 'subject')) excluded.push(this.names.link);
    if (excluded.length === 0) return [...before, edge, ...after];
    const filter = { text: `FILTER (${excluded.map((iri) => `${path.variable.text} != ${iri}`).join(' && ')})` };
    if (!isBranch && placement !== 'object') {
      this.guards.push(filter);
      return [...before, edge, ...after];
    }
    if (placement !== 'object' || SIDES.some((side) => atom[side].kind !== 'variable' || this.isBound(atom[side]))) {
      return [...before, edge, filter, ...after];
    }
    // Links lead to surrogates too. BIND has them filtered out first, not paired with every member and then dropped.
    const target = this.names.fresh('target');
    const edges = [{ subject, text: `${path.variable.text} ${target}` }, filter];
    return [...braced('', [...edges, { text: `BIND (${target} AS ${object})` }]), ...before, ...after];
  }

  private surrogateOf(member: End, side: Side, isBranch: boolean, lines: Line[]): string {
    const isShared = this.oneLink && !isBranch;
    const known = isShared ? this.surrogates.get(keyOf(member)) : undefined;
    if (known) return known;
    const variable = this.names.fresh(member.kind === 'variable' ? `${keyOf(member).slice(1)}_sg` : 'sg');
    // Jena 4.5 compares by term, not by value, a variable that is a subject in any branch. A path keeps it an object.
    const link =
      side === 'object' && this.scope.equated.has(keyOf(member))
        ? { subject: variable, text: `^${this.names.link}|${this.names.link} ${member.text}` }
        : { subject: member.text, text: `${this.names.link} ${variable}` };
    this.invented = true;
    if (isShared) this.surrogates.set(keyOf(member), variable);
    if (isShared && !this.isBound(member)) this.pending.set(keyOf(member), link);
    else lines.push(link);
    return variable;
  }
}
