import { allocateInts } from '../base/allocate';
import { Buckets } from '../base/buckets';
import { intColumn } from '../base/column';
import { IntList } from '../base/int-list';
import { PairTable } from '../base/pair-table';
import { type Edit, utf8Length } from '../base/text';
import type { Work } from '../base/work';
import type { Plan } from '../detect/plan';
import type { Graph, Pair } from '../graph/graph';
import { classesHeldBy, forEachUntypedInstance } from '../graph/untyped';
import { writeEdits } from '../rewrite/edits/edits';
import { factorize } from '../rewrite/factorize';
import type { ClassSavings } from './savings';

/** The paper's metrics for one class, before and after its own groups are factorized. */
export interface ClassMetrics {
  /** NN: the class's instances and surrogates, and their objects. */
  nodesBefore: number;
  nodesAfter: number;
  /** NLE: the triples of those, and the incoming edges that are folded. */
  triplesBefore: number;
  triplesAfter: number;
}

const NODES_TOGETHER = 128;

/** One entry for each of `classes`. */
export function* classMetrics(graph: Graph, classes: ClassSavings[]): Work<ClassMetrics[]> {
  yield;
  const nodes = nodesByClass(graph, classes);
  yield;
  const seenIn = allocateInts(graph.terms.size);
  const terms = new IntList();
  const metrics: ClassMetrics[] = [];
  for (const [index, { groups, saved }] of classes.entries()) {
    const own = nodes(index);
    let nodesBefore = 0;
    let triplesBefore = 0;
    for (let at = 0; at < own.length; at += NODES_TOGETHER) {
      triplesBefore += listTerms(graph, own, at, Math.min(own.length, at + NODES_TOGETHER), terms);
      nodesBefore += countUnseen(terms, seenIn, index + 1);
    }
    for (const { pairs, members } of groups)
      triplesBefore += members.length * pairs.filter((pair) => pair.incoming).length;
    metrics.push({
      nodesBefore,
      nodesAfter: nodesBefore + addedNodes({ groups }),
      triplesBefore,
      triplesAfter: triplesBefore - saved,
    });
    yield;
  }
  return metrics;
}

/**
 * Lists the subjects and objects of a range of nodes, and returns how many triples they have. A class lies all over the
 * graph, so each look-up is a wait for memory. In a loop of its own, the waits overlap.
 */
function listTerms(
  { molecules, triples: { subjects, objects } }: Graph,
  nodes: Int32Array,
  from: number,
  to: number,
  terms: IntList,
): number {
  const { start, triples } = molecules;
  let count = 0;
  for (let at = from; at < to; at++) count += start[nodes[at] + 1] - start[nodes[at]];
  terms.length = 0;
  terms.reserve(count + to - from);
  const { data } = terms;
  let length = 0;
  for (let at = from; at < to; at++) data[length++] = subjects.data[triples[start[nodes[at]]]];
  for (let at = from; at < to; at++)
    for (let place = start[nodes[at]]; place < start[nodes[at] + 1]; place++) data[length++] = triples[place];
  for (let at = to - from; at < length; at++) data[at] = objects.data[data[at]];
  terms.length = length;
  return count;
}

function countUnseen({ data, length }: IntList, seenIn: Int32Array, mark: number): number {
  let count = 0;
  for (let at = 0; at < length; at++) {
    count += Number(seenIn[data[at]] !== mark);
    seenIn[data[at]] = mark;
  }
  return count;
}

/** The distinct terms that a plan adds: its new surrogates. One name can serve in several graphs. */
export function addedNodes(plan: Pick<Plan, 'groups'>): number {
  const fresh = plan.groups.filter((group) => !group.existing);
  if (fresh.every((group) => group.graph === fresh[0].graph)) return fresh.length;
  // A content is a path of pairs in a trie, whose root is -1.
  const [properties, pairIds, trie] = [new PairTable(), new PairTable(), new PairTable()];
  const idOf = ({ predicate, incoming, object }: Pair): number =>
    pairIds.intern(properties.intern(predicate, Number(incoming)), object);
  const contents = new Set<number>();
  for (const { pairs } of fresh) {
    const ids = pairs.map(idOf).sort((a, b) => a - b);
    contents.add(ids.reduce((parent, id) => trie.intern(parent, id), -1));
  }
  return contents.size;
}

/**
 * By how many bytes the plan's edits change the file: negative if it shrinks. Refuses a file with syntax errors.
 * @param isOneByteEach Holds for the characters of the file, so that the old text need not be measured.
 */
export function* byteChange(
  graph: Graph,
  plan: Plan,
  sizeOf: (text: string) => number = utf8Length,
  isOneByteEach = false,
): Work<number> {
  let change = 0;
  const sizeBefore = (edit: Edit): number =>
    isOneByteEach ? edit.end - edit.start : sizeOf(graph.document.textOf(edit));
  yield* writeEdits(graph, yield* factorize(graph, plan), (edit) => (change += sizeOf(edit.text) - sizeBefore(edit)));
  return change;
}

function nodesByClass(graph: Graph, classes: ClassSavings[]): (index: number) => Int32Array {
  const indexes = new Map(classes.map(({ term }, index) => [term, index]));
  const { molecules } = graph;
  const nodes = intColumn();
  const owners = intColumn();
  const add = (node: number, owner: number): void => {
    nodes.push(node);
    owners.push(owner);
  };
  graph.forEachTyping((triple) => {
    const index = indexes.get(graph.triples.objects.data[triple]);
    if (index === undefined) return;
    const node = molecules.subjectNode(triple);
    add(node, index);
    graph.surrogateAt(node)?.links.forEach((link) => add(molecules.subjectNode(link), index));
  });
  const addTo = (node: number, term: number): void => {
    const index = indexes.get(term);
    if (index !== undefined) add(node, index);
  };
  forEachUntypedInstance(graph, indexes.keys(), addTo);
  for (const { node } of graph.surrogates)
    if (node >= 0 && graph.typesOf(node).length === 0) addTo(node, classesHeldBy(graph, node)[0]);
  const buckets = new Buckets(nodes.length, classes.length, (at) => owners.data[at]);
  buckets.members.forEach((at, place) => (buckets.members[place] = nodes.data[at]));
  return (index) => buckets.of(index).sort();
}
