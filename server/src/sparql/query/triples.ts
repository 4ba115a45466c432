import { RDF } from '../../base/vocabulary';
import type { Placement } from '../footprint';
import { braced, union, type Line } from './layout';
import { keyOf, printPath, SIDES, type Atom, type End, type Side, type Step } from './model';
import type { Names } from './names';
import { isFolded, type Storage } from './storage';

/** Writes the triple patterns of one join, remembering what the earlier ones have established. */
export class TripleWriter {
  /** Whether a variable for a surrogate has been written. */
  invented = false;
  /** For each node that must be a member, the variable for its surrogate. */
  private readonly links = new Map<string, string>();
  /** The variables of the patterns so far. */
  private readonly bound: Set<string>;

  /**
   * @param checked The variables that cannot be bound to a surrogate in any row that survives. Grows.
   * @param oneLink Whether a member is sure to have one link only, which its patterns can then share.
   */
  constructor(
    private readonly names: Names,
    private readonly storage: Storage,
    private readonly checked: Set<string>,
    private readonly oneLink: boolean,
  ) {
    this.bound = new Set(checked);
  }

  /** Notes a pattern that has been written, or that stays as it is. */
  passed(atom: Atom): void {
    for (const side of SIDES) {
      this.check(atom[side]);
      this.bound.add(keyOf(atom[side]));
    }
  }

  /** Whether the end could match a surrogate. A constant could if it is in the surrogates' namespace. */
  isOpen(end: End): boolean {
    if (end.kind === 'variable') return !this.checked.has(keyOf(end));
    return end.iri?.startsWith(this.names.namespace) ?? false;
  }

  check(end: End): void {
    if (end.kind === 'variable') this.checked.add(keyOf(end));
  }

  /** The filter that keeps surrogates from an end, unless something else does. */
  guard(end: End): Line[] {
    if (!this.isOpen(end)) return [];
    this.check(end);
    return [{ text: `FILTER NOT EXISTS { [] ${this.names.link} ${end.text} }` }];
  }

  /**
   * One branch for each way in which a matching triple may be stored.
   * @param exclusive Makes each branch leave out the triples that an earlier one finds.
   */
  write(atom: Atom<Step>, exclusive: boolean): Line[] {
    const placements = this.storage.placements(atom.path, atom.object);
    if (placements.length === 1) return this.route(atom, placements[0], false);
    const branches = placements.map((placement, index) => {
      const earlier = exclusive ? placements.slice(0, index).map((other) => this.route(atom, other, true)) : [];
      return [...this.route(atom, placement, true), ...earlier.flatMap((lines) => braced('FILTER NOT EXISTS', lines))];
    });
    const guards = SIDES.flatMap((side) => {
      const exposed = branches.filter((_, index) => !isFolded(placements[index], side));
      if (exposed.length === 0 || exposed.length === branches.length) return [];
      if (exposed.length > 1) return this.guard(atom[side]);
      exposed[0].push(...this.guard(atom[side]));
      return [];
    });
    return [...union(branches), ...guards];
  }

  private route(atom: Atom<Step>, placement: Placement, isBranch: boolean): Line[] {
    const { path } = atom;
    const [before, after]: Line[][] = [[], []];
    const [subject, object] = SIDES.map((side) => {
      if (!isFolded(placement, side)) return atom[side].text;
      const place = this.startsAt(atom, side, isBranch) ? before : after;
      return this.surrogateOf(atom[side], place, this.oneLink && !isBranch);
    });
    const edge: Line = { subject, text: `${printPath(path)} ${object}` };
    if (path.kind !== 'variable') return [...before, edge, ...after];
    // Surrogates have no link, so only the other branches can meet one.
    const excluded = (path.excluded ?? []).map(({ text }) => (text === 'a' ? `<${RDF}type>` : text));
    if (!isFolded(placement, 'subject')) excluded.push(this.names.link);
    if (excluded.length === 0) return [...before, edge, ...after];
    const filter = { text: `FILTER (${excluded.map((iri) => `${path.variable.text} != ${iri}`).join(' && ')})` };
    if (placement !== 'object' || SIDES.some((side) => atom[side].kind !== 'variable')) {
      return [...before, edge, filter, ...after];
    }
    // Links lead to surrogates too. BIND has them filtered out first, not paired with every member and then dropped.
    const target = this.names.fresh('target');
    const edges = [{ subject, text: `${path.variable.text} ${target}` }, filter];
    return [...braced('', [...edges, { text: `BIND (${target} AS ${object})` }]), ...before, ...after];
  }

  /**
   * Stores tend to join in the written order, above all within a UNION. So a route starts at a member that is
   * known by then, and otherwise goes from the few surrogates to the many members.
   */
  private startsAt(atom: Atom, side: Side, isBranch: boolean): boolean {
    const isBound = (end: End): boolean => end.kind === 'variable' && this.bound.has(keyOf(end));
    const [end, other] = side === 'subject' ? [atom.subject, atom.object] : [atom.object, atom.subject];
    if (end.kind !== 'variable' || isBound(end)) return true;
    return isBranch && side === 'subject' && !isBound(other) && this.names.isShared(end);
  }

  private surrogateOf(member: End, lines: Line[], share: boolean): string {
    const known = share ? this.links.get(keyOf(member)) : undefined;
    if (known) return known;
    const variable = this.names.fresh(member.kind === 'variable' ? `${keyOf(member).slice(1)}_sg` : 'sg');
    if (share) this.links.set(keyOf(member), variable);
    this.invented = true;
    lines.push({ subject: member.text, text: `${this.names.link} ${variable}` });
    return variable;
  }
}
