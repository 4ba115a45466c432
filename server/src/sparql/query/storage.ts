import { RDF } from '../../base/vocabulary';
import { PLACEMENTS, type Footprint, type Placement, type Usage } from '../footprint';
import type { End, Side, Step } from './model';

/** Whether the given end of a triple so placed is a surrogate. */
export function isFolded(placement: Placement, side: Side): boolean {
  return placement === side || placement === 'both';
}

function ignoringSubject(placement: Placement): Placement {
  return isFolded(placement, 'object') ? 'object' : 'neither';
}

/** What may be assumed about how the data is stored: what its footprint says, or else nothing. */
export class Storage {
  readonly footprint?: Footprint;
  private readonly anywhere: Placement[];
  private readonly predicates: Map<string, Usage>;
  private readonly classes: Map<string, Usage>;

  constructor(incoming: boolean, footprint?: Footprint) {
    this.footprint = footprint?.selfContained ? footprint : undefined;
    const usages = footprint?.predicates ?? [];
    this.predicates = new Map(usages.map((usage) => [usage.iri, usage]));
    this.classes = new Map(footprint?.classes.map((usage) => [usage.iri, usage]));
    const seen = new Set<Placement>(['neither', ...usages.flatMap((usage) => usage.placements)]);
    if (!this.footprint) {
      const all = incoming || seen.has('object') || seen.has('both');
      for (const placement of all ? PLACEMENTS : ['subject' as const]) seen.add(placement);
    }
    this.anywhere = PLACEMENTS.filter((placement) => seen.has(placement));
  }

  /** The ways in which a triple that matches may be stored; never none. */
  placements(step: Step, object?: End): Placement[] {
    const all = this.isKnown(step) ? (this.usage(step.iri, object)?.placements ?? []) : this.anywhere;
    const standIn = step.kind === 'iri' && step.standIn;
    const routes = standIn ? [...new Set(all.map(ignoringSubject))] : all;
    const possible = routes.filter((placement) => object?.kind !== 'value' || !isFolded(placement, 'object'));
    return possible.length > 0 ? possible : ['neither'];
  }

  /** Whether the step, left as it is, could miss a triple or match a link. */
  affects(step: Step, object?: End): boolean {
    return step.kind !== 'iri' || this.placements(step, object).some((placement) => placement !== 'neither');
  }

  /** Whether the footprint shows a matching triple stored twice in one graph. */
  repeats(step: Step, object?: End): boolean {
    if (!this.footprint || !this.affects(step, object)) return false;
    if (this.footprint.overlap === 'within a graph') return true;
    if (this.isKnown(step)) return this.usage(step.iri, object)?.repeats ?? false;
    return this.footprint.predicates.some((usage) => usage.repeats);
  }

  private isKnown(step: Step): step is Step & { iri: string } {
    return this.footprint !== undefined && step.kind === 'iri' && step.iri !== undefined;
  }

  private usage(predicate: string, object?: End): Usage | undefined {
    const usage = this.predicates.get(predicate);
    if (predicate !== `${RDF}type` || object?.iri === undefined) return usage;
    // A class that is itself a member may be stored as its surrogate.
    return usage?.placements.some((placement) => isFolded(placement, 'object')) ? usage : this.classes.get(object.iri);
  }
}
