import type { Work } from '../base/work';
import type { Graph } from '../graph/graph';
import type { Signed } from '../graph/signatures';
import { isUntypedClass } from '../graph/untyped';
import type { TermId } from '../syntax/terms/terms';
import { assignMolecules, compactMolecules, starsOver } from './by-class';
import { Candidates, type Property } from './candidates';
import { classesOf, type ClassRows, ClassTable } from './class-table';
import { Draft } from './draft';
import { Standing } from './eligibility';
import { joinExisting } from './join';
import type { DetectOptions } from './options';
import type { Plan } from './plan';
import type { SolutionCache } from './solution-cache';
import { solve } from './solver/solve';
import { aggregateMultiplicityInverse, formula1 } from './stars';
import { type Strategy, STRATEGY_DEFINITIONS } from './strategies';
import { untypedInstancesOf } from './untyped-rows';

export interface ClassProperty extends Property {
  /** How many of the class's candidates have it exactly once. */
  instances: number;
}

/** Finds what to factorize in one graph, by any strategy. */
export class Detector {
  private constructor(private readonly candidates: Candidates) {}

  static *of(graph: Graph, options: DetectOptions): Work<Detector> {
    return new Detector(yield* Candidates.of(graph, options));
  }

  /** For the subjects without a type alone, or for a sample if they have more triples than these. Undefined if they cannot share. */
  *ofUntyped(mostTriples: number): Work<{ detector: Detector; isSample: boolean } | undefined> {
    const { graph, options } = this.candidates;
    const eligibility = yield* this.candidates.eligibility.ofUntyped();
    const triples = eligibility.untypedTriples();
    const { standings } = eligibility;
    const isAlone = standings.indexOf(Standing.UntypedCandidate) === standings.lastIndexOf(Standing.UntypedCandidate);
    if (triples === 0 || (isAlone && graph.surrogates.length === 0)) return undefined;
    const isSample = triples > mostTriples;
    if (isSample) eligibility.sampleUntyped(mostTriples, triples);
    const candidates = yield* Candidates.of(graph, { ...options, incoming: false }, eligibility);
    return { detector: new Detector(candidates), isSample };
  }

  /** What signatures cover, and so stays as it is. */
  get signed(): Signed | undefined {
    return this.candidates.eligibility.signed;
  }

  /** Undefined unless a comment at the end of a line holds a pair that others share. */
  withoutComments(): { detector: Detector; held: number } | undefined {
    const free = this.candidates.withoutComments();
    return free && { detector: new Detector(free), held: this.candidates.heldByComments };
  }

  *plan(strategy: Strategy, cache?: SolutionCache): Work<Plan> {
    const draft = Draft.of(this.candidates);
    yield* STRATEGY_DEFINITIONS[strategy].assign(draft, cache ? cache.solve.bind(cache) : solve);
    cache?.sweep();
    return draft.toPlan();
  }

  /** Only the instances that fit a surrogate that the file has already. */
  *joins(): Work<Plan> {
    const draft = Draft.of(this.candidates);
    yield* joinExisting(draft);
    return draft.toPlan();
  }

  /**
   * Algorithm 3 on given properties, whether or not it pays. An instance takes part if it has each of them exactly once.
   * @param classes By default, all.
   */
  *planProperties(properties: Property[], classes?: TermId[]): Work<Plan> {
    const { candidates } = this;
    const draft = Draft.of(candidates);
    let ami = 0;
    for (const instances of instancesOf(draft, classes)) {
      const [inGraph, isUntyped] = [candidates.graphOf(instances.item), candidates.isUntyped(instances.item)];
      const chosen = [...new Set(properties.map((property) => candidates.findProperty(inGraph, property, isUntyped)))];
      const free = instances.rows.filter((row) => draft.assigned[row] === 0);
      const table = new ClassTable(draft, new ClassTable(draft, free).rowsWith(chosen));
      const { rows } = table;
      if (rows.length === 0) continue;
      const columns = table.columns(chosen);
      const stars = aggregateMultiplicityInverse(starsOver(columns, rows.length));
      const value = formula1(
        { instances: rows.length, properties: table.completeProperties.length },
        chosen.length,
        stars,
      );
      assignMolecules(draft, instances, compactMolecules(draft, rows, columns), value);
      ami += stars;
      yield;
    }
    return { ...draft.toPlan(), ami };
  }

  /** The properties of the class's instances that could still be factorized, and the number of those instances. */
  propertiesOf(classTerm: TermId): { instances: number; properties: ClassProperty[] } {
    const draft = Draft.of(this.candidates);
    const properties = new Map<string, ClassProperty>();
    let instances = 0;
    for (const { rows } of instancesOf(draft, [classTerm])) {
      instances += rows.length;
      for (const [id, once] of new ClassTable(draft, rows).coverage) {
        const property = this.candidates.describe(id);
        const key = `${property.predicate} ${property.incoming}`;
        properties.set(key, { ...property, instances: once + (properties.get(key)?.instances ?? 0) });
      }
    }
    return { instances, properties: [...properties.values()] };
  }
}

/** @param classes By default, all, and then the rows without a type too. */
function instancesOf(draft: Draft, classes?: TermId[]): ClassRows[] {
  const typed = classesOf(draft);
  if (!classes) return [...typed, ...untypedInstancesOf(draft)];
  const made = classes.filter((term) => isUntypedClass(draft.candidates.graph.terms.iriOf(term)));
  return [
    ...typed.filter((found) => classes.some((term) => term === found.class)),
    ...made.flatMap((term) => untypedInstancesOf(draft, term)),
  ];
}
