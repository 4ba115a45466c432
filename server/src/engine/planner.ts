import { Refusal } from '../base/refusal';
import { excerpt } from '../base/words';
import type { Work } from '../base/work';
import { Detector } from '../detect/detector';
import { forClasses, type Plan } from '../detect/plan';
import type { SolutionCache } from '../detect/solution-cache';
import type { Graph } from '../graph/graph';
import { chosenClasses, chosenProperties, namesIncoming, namesUntyped } from './choices';
import type { Choice, Options, Strategy } from './options';

/** A plan with all that it was made from. */
export interface Planned {
  graph: Graph;
  options: Options;
  choice: Choice;
  plan: Plan;
  planner: Planner;
}

/** Plans for one graph under one set of options, and keeps what it has planned. */
export class Planner {
  private readonly plans = new Map<Strategy, Plan>();

  private constructor(
    readonly graph: Graph,
    readonly options: Options,
    readonly detector: Detector,
    private readonly solutions?: SolutionCache,
  ) {}

  /** @param solutions Those for earlier versions of the document. */
  static *of(graph: Graph, options: Options, solutions?: SolutionCache): Work<Planner> {
    return new Planner(graph, options, yield* Detector.of(graph, options), solutions);
  }

  *planBy(strategy: Strategy): Work<Plan> {
    const solutions = strategy === this.options.strategy ? this.solutions : undefined;
    const plan = this.plans.get(strategy) ?? (yield* this.detector.plan(strategy, solutions));
    this.plans.set(strategy, plan);
    return plan;
  }

  /** For one choice alone: its detector is the one that the choice needs. */
  static *plan(graph: Graph, options: Options, choice: Choice): Work<Planned> {
    const planner = new Planner(graph, options, yield* Detector.of(graph, impliedBy(choice, graph, options)));
    return { graph, options, choice, planner, plan: yield* planner.planOf(choice) };
  }

  *planFor(choice: Choice): Work<Planned> {
    const { graph, options } = this;
    const { incoming, untyped } = impliedBy(choice, graph, options);
    if (incoming !== options.incoming || untyped !== options.untyped)
      return yield* Planner.plan(graph, options, choice);
    return { graph, options, choice, planner: this, plan: yield* this.planOf(choice) };
  }

  /** How many triples stay for a comment at the end of their line, and the plan if they did not. */
  *withoutComments(choice: Choice): Work<{ held: number; plan: Plan } | undefined> {
    const free = this.detector.withoutComments();
    return (
      free && { held: free.held, plan: yield* new Planner(this.graph, this.options, free.detector).planOf(choice) }
    );
  }

  private *planOf(choice: Choice): Work<Plan> {
    const { graph, options, detector } = this;
    const classes = chosenClasses(graph, choice);
    if (!choice.properties) {
      const plan = yield* this.planBy(options.strategy);
      return classes ? forClasses(plan, classes) : plan;
    }
    const ownedBy = options.incoming && classes ? { detector, classes } : undefined;
    return yield* detector.planProperties(chosenProperties(graph, choice.properties, ownedBy), classes);
  }
}

function impliedBy(choice: Choice, graph: Graph, options: Options): Options {
  return {
    ...options,
    incoming: options.incoming || namesIncoming(choice),
    untyped: options.untyped || namesUntyped(graph, choice),
  };
}

/** For a single request. Properties that fit no instance are taken for a mistake, unless the work may be done already. */
export function* planOnce(graph: Graph, options: Options, choice: Choice): Work<Planned> {
  const planned = yield* Planner.plan(graph, options, choice);
  if (!choice.properties || planned.plan.groups.length > 0 || graph.surrogates.length > 0) return planned;
  const others = options.untyped ? undefined : yield* Planner.plan(graph, { ...options, untyped: true }, choice);
  const hint = others?.plan.groups.length ? ' Subjects without a type do, but they need the option "untyped".' : '';
  throw new Refusal(
    `No instance ${choice.classes ? 'of that class ' : ''}that may be factorized has each of ${excerpt(choice.properties.join(', '), 200)} exactly once.${hint}`,
  );
}
