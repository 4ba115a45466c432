import { RDF, RDFS } from '../../base/vocabulary';
import { classKey, PLACEMENTS, type Footprint, type Placement, type Shape, type Usage } from '../footprint';
import { SIDES, type Atom, type End, type IriStep, type Side, type Step } from './model';

export const TYPE = `${RDF}type`;
/** Jena computes it from `rdf:_1`, `rdf:_2` and so on, wherever they are. */
const MEMBER = `${RDFS}member`;

/** Whether the given end of a triple so placed is a surrogate. */
export function isFolded(placement: Placement, side: Side): boolean {
  return placement === side || placement === 'both';
}

/** The ends that are a surrogate in some of the placements, and not in others. */
export function mixedSides(placements: Placement[]): Side[] {
  return SIDES.filter((side) => new Set(placements.map((placement) => isFolded(placement, side))).size > 1);
}

const storages = new WeakMap<Footprint, Storage>();

/** What may be assumed about how the data is stored: what its footprint says, or else nothing. */
export class Storage {
  readonly footprint?: Footprint;
  private readonly anywhere: Placement[];
  private readonly predicates: Map<string, Usage>;
  private readonly classes: Map<string, Usage>;

  /** A server rewrites many queries with one footprint, which is indexed once. */
  static of(incoming: boolean, footprint?: Footprint): Storage {
    if (!footprint?.selfContained) return new Storage(incoming, footprint);
    const storage = storages.get(footprint) ?? new Storage(incoming, footprint);
    storages.set(footprint, storage);
    return storage;
  }

  private constructor(incoming: boolean, footprint?: Footprint) {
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
    if (step.route) return step.route.placements;
    const isValue = object?.kind === 'value';
    const possible = this.stored(step, object).filter((placement) => !isValue || !isFolded(placement, 'object'));
    return possible.length > 0 ? possible : ['neither'];
  }

  /** The ends at which looking in all those places may find a surrogate. */
  exposed(step: Step, object?: End): Side[] {
    return step.route?.exposed ?? mixedSides(this.placements(step, object));
  }

  /** Whether the step, left as it is, could miss a triple, or match a link or a surrogate. */
  affects(step: Step, object?: End): boolean {
    if (step.kind !== 'iri' || this.exposed(step, object).length > 0) return true;
    return this.placements(step, object).some((placement) => placement !== 'neither');
  }

  /** Whether the footprint shows a matching triple stored twice in one graph. */
  repeats(step: Step, object?: End): boolean {
    if (!this.footprint || !this.affects(step, object)) return false;
    if (this.footprint.overlap === 'within a graph') return true;
    return (this.usages(step, object) ?? this.footprint.predicates).some((usage) => usage.repeats);
  }

  /** What a subject's shape must have for the pattern to match, if only its subject can be a surrogate. */
  shapeKey({ path, object, extension }: Atom): string | undefined {
    if (extension || path.kind !== 'iri' || path.iri === undefined || 'route' in path) return undefined;
    if (this.stored(path).some((placement) => isFolded(placement, 'object'))) return undefined;
    return path.iri === TYPE && object.iri !== undefined ? classKey(object.iri) : path.iri;
  }

  /** Whether each subject that matches the patterns has the predicate of a further one too. */
  implies(star: Atom[], further: Atom): boolean {
    const { shapes, overlap } = this.footprint ?? {};
    const [keys, key] = [star.flatMap((atom) => this.shapeKey(atom) ?? []), this.shapeKey(further)];
    if (!shapes || overlap !== 'none' || key === undefined || keys.length === 0) return false;
    const has = ({ own, held }: Shape, one: string): boolean => own.includes(one) || held.includes(one);
    const matching = shapes.filter((shape) => keys.every((one) => has(shape, one)));
    return matching.length > 0 && matching.every((shape) => has(shape, key) && !shape.isScattered);
  }

  /** Whether the shapes lack the predicate, so that it matches nothing unless the store computes it. */
  mayBeComputed({ path, extension }: Atom): boolean {
    if (extension || path.kind !== 'iri' || path.iri === undefined || !this.footprint?.shapes) return false;
    return !this.predicates.has(path.iri) || (path.iri === MEMBER && this.predicates.has(`${RDF}_1`));
  }

  sizeOf({ path }: Atom): Usage['size'] {
    return path.kind === 'iri' && path.iri !== undefined ? this.predicates.get(path.iri)?.size : undefined;
  }

  private stored(step: Step, object?: End): Placement[] {
    const usages = this.usages(step, object);
    if (!usages) return this.anywhere;
    // An undeclared prefix may also stand for a predicate that the footprint does not list.
    const isOpen = step.kind === 'iri' && step.iri === undefined;
    return PLACEMENTS.filter(
      (placement) => (isOpen && placement === 'neither') || usages.some((one) => one.placements.includes(placement)),
    );
  }

  /** Those that the step may stand for; nothing if it could be any. */
  private usages(step: Step, object?: End): Usage[] | undefined {
    if (!this.footprint || step.kind !== 'iri') return undefined;
    if (step.iri === undefined) return this.endingLike(step, this.footprint.predicates);
    if (step.iri === MEMBER)
      return this.footprint.predicates.filter(({ iri }) => iri === MEMBER || iri.startsWith(`${RDF}_`));
    const usage = this.predicates.get(step.iri);
    if (!usage) return [];
    // A class that is itself a member may be stored as its surrogate.
    const isClass = step.iri === TYPE && !usage.placements.some((placement) => isFolded(placement, 'object'));
    if (!isClass || object?.iri === undefined) return [usage];
    const ofClass = this.classes.get(object.iri);
    return ofClass ? [ofClass] : [];
  }

  private endingLike({ ending }: IriStep, usages: Usage[]): Usage[] | undefined {
    return ending === undefined ? undefined : usages.filter(({ iri }) => iri.endsWith(ending));
  }
}
