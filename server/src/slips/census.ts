import type { Work } from '../base/work';
import type { Graph } from '../graph/graph';
import type { TermId } from '../syntax/terms/terms';
import { Forms } from './forms';
import { forEachSubject, type Subject } from './subjects';
import { Tally } from './tally';

/** Stands for all subjects, typed or not, in the place of a class. */
export const ANY_CLASS: TermId = 0;

/** The fewest subjects that make a property or a value frequent. */
export const FREQUENT = 3;
/** One exception is allowed, and one more for each so many cases, up to a limit: what recurs is meant. */
const [CASES_PER_EXCEPTION, MOST_EXCEPTIONS] = [200, 3];

/** @param fewest Fewer than these show no pattern. */
export function isNearlyAll(count: number, total: number, fewest: number): boolean {
  const allowed = Math.min(MOST_EXCEPTIONS, 1 + Math.floor(total / CASES_PER_EXCEPTION));
  return count >= fewest && total - count <= allowed;
}

/** The counts of the expanded graph that all rules go by. */
export class Census {
  /** By class. */
  readonly instances = new Map<TermId, number>();
  /** The subjects, by class and predicate. The index of such a pair is called a usage. */
  readonly holders = new Tally();
  /** The values, by usage and form. */
  readonly valueForms = new Tally();
  /** The subjects, by predicate and object. */
  readonly pairs = new Tally();
  readonly forms: Forms;
  /** By term, how often it is a subject or an object, up to 2. */
  readonly mentions: Uint8Array;
  /** By term, 1 for a subject. */
  readonly described: Uint8Array;

  private constructor(readonly graph: Graph) {
    this.forms = new Forms(graph.terms);
    this.mentions = new Uint8Array(graph.terms.size);
    this.described = new Uint8Array(graph.terms.size);
  }

  static *of(graph: Graph): Work<Census> {
    const census = new Census(graph);
    yield* forEachSubject(graph, (subject) => census.count(subject));
    return census;
  }

  private count(subject: Subject): void {
    const { instances, mentions } = this;
    const { objects } = subject;
    const classes = [ANY_CLASS, ...subject.classes];
    const term = this.graph.molecules.subjectOf(subject.node);
    [mentions[term], this.described[term]] = [2, 1];
    for (const type of subject.classes) instances.set(type, (instances.get(type) ?? 0) + 1);
    subject.forEachProperty((predicate, start, end) => {
      for (const type of classes) {
        const usage = this.holders.add(type, predicate);
        for (let at = start; at < end; at++) this.valueForms.add(usage, this.forms.of(objects[at]));
      }
      for (let at = start; at < end; at++) {
        this.pairs.add(predicate, objects[at]);
        if (mentions[objects[at]] < 2) mentions[objects[at]]++;
      }
    });
  }
}
