import { Column } from '../base/column';
import { sortRange } from '../base/sort';
import { MAX_TERMS } from '../syntax/limits';
import type { Graph, Surrogate } from './graph';
import type { NodeId } from './molecules';

/** A predicate and an object as one number. */
export function pairCode(predicate: number, object: number): number {
  return predicate * MAX_TERMS + object;
}

/** The instanceOf axioms, applied to one subject at a time. A link to a missing surrogate stays as it is. */
export class Expansion {
  /** The pair codes of the subject expanded last: ascending, without repeats. */
  readonly codes = new Column<Float64Array>(Float64Array);

  constructor(private readonly graph: Graph) {}

  /** Surrogates vanish, so they have no pairs. */
  expand(node: NodeId): void {
    const { codes } = this;
    codes.truncate(0);
    if (node < 0 || this.graph.surrogateAt(node)) return;
    this.collect(node, true);
    const { data } = codes;
    sortRange(data, 0, codes.length);
    let kept = 0;
    for (let at = 0; at < codes.length; at++) if (at === 0 || data[at] !== data[kept - 1]) data[kept++] = data[at];
    codes.truncate(kept);
  }

  private collect(node: NodeId, followsLinks: boolean): void {
    const { graph, codes } = this;
    const { start, triples } = graph.molecules;
    const { subjects, predicates, objects } = graph.triples;
    for (let at = start[node]; at < start[node + 1]; at++) {
      const triple = triples[at];
      const predicate = predicates.data[triple];
      const target = defined(graph.targetOf(triple));
      if (!target) codes.push(pairCode(predicate, objects.data[triple]));
      else if (followsLinks && predicate === graph.link) this.collect(target.node, false);
      else for (const link of target.links) codes.push(pairCode(predicate, subjects.data[link]));
    }
  }
}

function defined(surrogate: Surrogate | undefined): Surrogate | undefined {
  return surrogate && surrogate.node >= 0 ? surrogate : undefined;
}
