import { PairTable, Sequences } from '../../base/pair-table';
import type { Graph } from '../../graph/graph';
import type { NodeId } from '../../graph/molecules';
import { classesHeldBy } from '../../graph/untyped';
import { type TermId, TermKind } from '../../syntax/terms/terms';
import { Precedence } from './precedence';
import { type Comparison, type Neighbours, sortingOf, sortingsOf } from './sortings';

/** Positive if the first belongs before the second, negative if after. The larger, the better the evidence. */
export type Preference = (first: TermId, second: TermId) => number;

const SAMPLED_SUBJECTS = 10_000;
/** Of a larger molecule, only the start is looked at. */
const SAMPLED_TRIPLES = 200;
/** Noting a sequence costs the square of its length. */
const MOST_NOTED_PAIRS = 500_000;
const MOST_NEIGHBOURS = 2000;

/** One predicate's objects, as the file has ordered them. */
interface ObjectEvidence {
  seen: Precedence;
  runs: { objects: TermId[]; inSurrogate: boolean }[];
  neighbours?: Neighbours[];
  preference?: Preference;
}

/**
 * The order in which a file writes the pairs of a subject. Factorizing keeps the order of the pairs that move and of
 * those that stay, so every subject shows a part of it: members, surrogates and all others.
 */
export class PairOrder {
  private readonly inFile = new Precedence();
  private readonly inClass = new Map<string, Precedence>();
  private readonly objects = new Map<TermId, ObjectEvidence>();
  private readonly sortings: Comparison[];
  private readonly predicateSorting: Comparison | undefined;
  /** Found when it is first needed, as that reads the keys of many objects. */
  private objectSorting: { found: Comparison | undefined } | undefined;
  private readonly classesBySurrogate = new Map<NodeId, string>();
  private notedPairs = 0;

  constructor(private readonly graph: Graph) {
    const sequences: { classes: string; predicates: TermId[]; times: number }[] = [];
    const [byClasses, predicateLists, sequenceIds] = [new Map<string, number>(), new Sequences(), new PairTable()];
    const [neighbours, withType] = [new Map<string, Neighbours>(), new Map<string, Neighbours>()];
    for (const node of this.sample()) {
      const classes = this.classesOfInstance(node);
      const inSurrogate = graph.surrogateAt(node) !== undefined;
      const predicates = this.noteObjects(node, inSurrogate);
      if (!byClasses.has(classes)) byClasses.set(classes, byClasses.size);
      const id = sequenceIds.intern(byClasses.get(classes) ?? 0, predicateLists.idOf(predicates));
      if (id < sequences.length) {
        sequences[id].times++;
        continue;
      }
      sequences.push({ classes, predicates, times: 1 });
      // Most writers put the type first whatever their rule. Elsewhere it is evidence like any predicate.
      const ordered = predicates[0] === graph.type ? predicates.slice(1) : predicates;
      addNeighbours(withType, ordered, inSurrogate);
      addNeighbours(
        neighbours,
        ordered.filter((predicate) => predicate !== graph.type),
        inSurrogate,
      );
    }
    for (const { classes, predicates, times } of sequences) {
      if (!this.hasRoomFor(predicates)) continue;
      const precedence = this.inClass.get(classes) ?? new Precedence();
      this.inClass.set(classes, precedence);
      precedence.note(predicates, times);
      this.inFile.note(predicates, times);
    }
    this.sortings = sortingsOf(graph.document);
    this.predicateSorting =
      sortingOf(this.sortings, [...neighbours.values()]) ?? sortingOf(this.sortings, [...withType.values()]);
  }

  /** Subjects with the same key are instances of the same classes. */
  classesOf(node: NodeId): string {
    const classes = classesHeldBy(this.graph, node);
    return classes.length === 1 ? String(classes[0]) : classes.sort().join();
  }

  /** For the predicates of such instances. What the class shows counts most, then a sorting, then the whole file. */
  ofPredicates(classes: string): Preference {
    const { inFile, predicateSorting } = this;
    const inClass = this.inClass.get(classes) ?? inFile;
    const { type } = this.graph;
    return (a, b) =>
      256 * inClass.direct(a, b) ||
      (a === type || b === type ? 0 : 64 * (predicateSorting?.(b, a) ?? 0)) ||
      16 * inClass.indirect(a, b) ||
      4 * inFile.direct(a, b) ||
      inFile.indirect(a, b);
  }

  ofObjects(predicate: TermId): Preference {
    const evidence = this.evidenceOn(predicate);
    if (!evidence.preference) {
      const { seen } = evidence;
      this.objectSorting ??= {
        found: sortingOf(
          this.sortings,
          [...this.objects.values()].flatMap(neighboursIn),
          this.predicateSorting !== undefined,
        ),
      };
      const sorting = this.objectSorting.found ?? sortingOf(this.sortings, neighboursIn(evidence));
      evidence.preference = (a, b) => 4 * seen.direct(a, b) || (sorting?.(b, a) ?? seen.indirect(a, b));
    }
    return evidence.preference;
  }

  /** Spread over the file, in stretches, so that a regular rhythm of classes hides none of them. */
  private *sample(): Generator<NodeId> {
    const { graph } = this;
    const { count } = graph.molecules;
    const stretch = Math.sqrt(SAMPLED_SUBJECTS);
    const stride = Math.max(stretch, Math.ceil(count / stretch));
    for (let start = 0; start < count; start += stride)
      for (let node = start; node < Math.min(count, start + stretch); node++) yield node;
    // A large file may have so few surrogates that the stretches miss them all.
    if (stride > stretch) for (const { node } of graph.surrogates.slice(0, stretch)) if (node >= 0) yield node;
  }

  /** A member's are those of its surrogate. */
  private classesOfInstance(node: NodeId): string {
    const { graph, classesBySurrogate } = this;
    const { start, triples } = graph.molecules;
    for (let at = start[node]; at < Math.min(start[node + 1], start[node] + SAMPLED_TRIPLES); at++) {
      if (!graph.isLink(triples[at])) continue;
      const surrogate = graph.molecules.objectNode(triples[at]);
      const classes = classesBySurrogate.get(surrogate) ?? this.classesOf(surrogate);
      classesBySurrogate.set(surrogate, classes);
      return classes;
    }
    return this.classesOf(node);
  }

  /** Returns the predicates, each run of one once. A link stands for the type that it has replaced. */
  private noteObjects(node: NodeId, inSurrogate: boolean): TermId[] {
    const { graph } = this;
    const { start, triples } = graph.molecules;
    const end = Math.min(start[node + 1], start[node] + SAMPLED_TRIPLES);
    const predicateAt = (at: number): TermId =>
      graph.isLink(triples[at]) ? graph.type : graph.triples.predicates.data[triples[at]];
    const predicates: TermId[] = [];
    for (let from = start[node], to = from; from < end; from = to) {
      const predicate = predicateAt(from);
      while (to < end && predicateAt(to) === predicate) to++;
      predicates.push(predicate);
      if (to - from > 1) this.noteRun(predicate, from, to, inSurrogate);
    }
    return predicates;
  }

  /** For a range of `Molecules.triples`. */
  private noteRun(predicate: TermId, from: number, to: number, inSurrogate: boolean): void {
    const { graph } = this;
    const objects: TermId[] = [];
    for (let at = from; at < to; at++) {
      const triple = graph.molecules.triples[at];
      const object = graph.triples.objects.data[triple];
      if (!graph.targetOf(triple) && graph.terms.kind(object) !== TermKind.Anonymous) objects.push(object);
    }
    if (objects.length < 2) return;
    const { seen, runs } = this.evidenceOn(predicate);
    if (this.hasRoomFor(objects, MOST_NOTED_PAIRS / 2)) seen.note(objects);
    runs.push({ objects, inSurrogate });
  }

  private evidenceOn(predicate: TermId): ObjectEvidence {
    const evidence = this.objects.get(predicate) ?? { seen: new Precedence(), runs: [] };
    this.objects.set(predicate, evidence);
    return evidence;
  }

  private hasRoomFor({ length }: TermId[], limit = MOST_NOTED_PAIRS): boolean {
    const total = this.notedPairs + (length * length) / 2;
    if (total <= limit) this.notedPairs = total;
    return total <= limit;
  }
}

function neighboursIn(evidence: ObjectEvidence): Neighbours[] {
  if (evidence.neighbours) return evidence.neighbours;
  const neighbours = new Map<string, Neighbours>();
  for (const { objects, inSurrogate } of evidence.runs) addNeighbours(neighbours, objects, inSurrogate);
  return (evidence.neighbours = [...neighbours.values()]);
}

function addNeighbours(neighbours: Map<string, Neighbours>, terms: TermId[], inSurrogate: boolean): void {
  for (let at = 1; at < terms.length && neighbours.size < MOST_NEIGHBOURS; at++)
    neighbours.set(`${terms[at - 1]} ${terms[at]}`, { first: terms[at - 1], second: terms[at], inSurrogate });
}
