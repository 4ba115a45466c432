import { allocateInts } from '../../base/allocate';
import { IntList } from '../../base/int-list';
import { PairTable, Sequences } from '../../base/pair-table';
import { firstWhere } from '../../base/sort';
import { RDF } from '../../base/vocabulary';
import type { Graph, Surrogate } from '../../graph/graph';
import type { NodeId } from '../../graph/molecules';
import type { TermId } from '../../syntax/terms/terms';
import { interleave } from './interleave';
import { LatePrefixes } from './late-prefixes';
import { PairOrder, type Preference } from './pair-order';

/** A triple of the member, and those of its surrogate that stand around it. A link's are all `after`. */
interface Anchor {
  triple: number;
  before: number[];
  after: number[];
}

/** Triples that follow each other with one predicate. */
type Run = number[];

const MOST_KEPT_PLACES = 100_000;
const MOST_KEPT_PREFERENCES = 10_000;
/** A member with more triples gets all pairs in the place of its link. */
const LARGEST_MEMBER = 2000;
/** In triples. A link that is farther from all others of its member stands alone, as in a shuffled file. */
const FARTHEST_NEIGHBOUR = 10_000;
/** In an arrangement, the member's own triple. */
const ITSELF = -1;

/** Finds where among a member's own triples those of its surrogate stood. */
export class Placement {
  private readonly order: PairOrder;
  /**
   * An arrangement has the place of the link among the member's triples; then for each of those where its sources start,
   * and where the last end; then the sources, as places in the surrogate's molecule.
   */
  private readonly arrangements = new IntList();
  /** By node. For a member, where its arrangement starts; for a surrogate, its shape plus one. Zero for none. */
  private readonly byNode: Int32Array;
  /** A shape is the predicates and classes of a surrogate, or the predicates of a member. */
  private readonly shapes = new Sequences();
  /** The shapes of a surrogate and a member. */
  private readonly couples = new PairTable();
  /** By couple, the arrangement for all its members; zero if each has its own. */
  private readonly templates = new IntList();
  /** By couple, for those. */
  private readonly places = new Map<number, number[]>();
  /** By classes. */
  private readonly preferences = new Map<string, Preference>();
  /** The syntax can imply triples with these, and then they have no place in the text. */
  private readonly implied: TermId[];
  private readonly latePrefixes: LatePrefixes | undefined;
  private readonly predicates: Int32Array;

  constructor(private readonly graph: Graph) {
    const { terms, triples } = graph;
    this.order = new PairOrder(graph);
    this.byNode = allocateInts(graph.molecules.count);
    this.arrangements.push(0);
    this.predicates = triples.predicates.data;
    this.implied = ['first', 'rest', 'reifies'].map((name) => terms.findIri(RDF + name));
    this.latePrefixes = LatePrefixes.of(graph.document);
  }

  /** Calls back with the triples that get new neighbours. There are none if the link's place is the only choice. */
  arrange(member: NodeId, link: number, surrogate: Surrogate, onAnchor: (triple: number) => void): void {
    const { start, triples } = this.graph.molecules;
    const count = start[member + 1] - start[member];
    if (count < 2 || count > LARGEST_MEMBER || !this.hasNeighbour(member, link)) return;
    const arrangement = (this.byNode[member] = this.arrangementFor(member, link, surrogate));
    const { data } = this.arrangements;
    for (let at = 0; arrangement !== 0 && at < count; at++)
      if (data[arrangement + 2 + at] > data[arrangement + 1 + at]) onAnchor(triples[start[member] + at]);
  }

  /** The triples that come to stand in the place of a member's link or anchor; undefined for any other triple. */
  sourcesOf(member: NodeId, triple: number): number[] | undefined {
    const { graph } = this;
    const arrangement = this.byNode[member];
    if (arrangement === 0 || graph.surrogateAt(member)) return undefined;
    const { start, triples } = graph.molecules;
    const { data } = this.arrangements;
    const place = this.placeOf(member, triple);
    const [from, to] = [data[arrangement + 1 + place], data[arrangement + 2 + place]];
    if (from === to && place !== data[arrangement]) return undefined;
    const shared = start[graph.molecules.objectNode(triples[start[member] + data[arrangement]])];
    const sources: number[] = [];
    for (let at = from; at < to; at++) sources.push(data[at] === ITSELF ? triple : triples[shared + data[at]]);
    return sources;
  }

  /** Zero for a member with several links. */
  private arrangementFor(member: NodeId, link: number, surrogate: Surrogate): number {
    const { graph, predicates, templates } = this;
    const { start, triples } = graph.molecules;
    let shape: number = Sequences.EMPTY;
    for (let at = start[member]; at < start[member + 1]; at++) {
      if (triples[at] !== link && graph.isLink(triples[at])) return 0;
      shape = this.shapes.extended(shape, predicates[triples[at]]);
    }
    const couple = this.couples.intern(this.shapeOf(surrogate), shape);
    if (couple === templates.length) templates.push(0);
    const isBrokenOff = this.latePrefixes?.lieBetween(triples[start[member]], triples[start[member + 1] - 1]);
    if (!isBrokenOff && templates.data[couple] !== 0) return templates.data[couple];

    const [own, shared] = [this.triplesOf(member), this.triplesOf(surrogate.node)];
    const placed = own.filter((triple) => !this.implied.includes(predicates[triple]));
    const [runs, ownRuns] = [this.runsOf(shared), this.runsOf(placed)];
    const places = this.places.get(couple) ?? this.placesFor(surrogate, runs, ownRuns);
    const merged = this.merged(runs, ownRuns, places, link);
    const anchors = this.anchorsOf(placed, link, merged, isBrokenOff ? this.latePrefixes : undefined);
    const arrangement = this.store(anchors, own, link, surrogate);
    // Where member and surrogate have a predicate in common, the order depends on the objects too.
    const isOwn = isBrokenOff || runs.some(([first]) => own.some((triple) => predicates[triple] === predicates[first]));
    if (isOwn) this.places.set(couple, places);
    else templates.data[couple] = arrangement;
    if (this.places.size > MOST_KEPT_PLACES) this.places.clear();
    return arrangement;
  }

  private store(anchors: Anchor[], own: number[], link: number, { node }: Surrogate): number {
    const { arrangements } = this;
    const arrangement = arrangements.length;
    arrangements.push(own.indexOf(link));
    for (let at = 0; at <= own.length; at++) arrangements.push(0);
    let next = 0;
    own.forEach((triple, at) => {
      arrangements.data[arrangement + 1 + at] = arrangements.length;
      if (anchors[next]?.triple !== triple) return;
      const { before, after } = anchors[next++];
      for (const source of before) arrangements.push(this.placeOf(node, source));
      if (triple !== link && before.length + after.length > 0) arrangements.push(ITSELF);
      for (const source of after) arrangements.push(this.placeOf(node, source));
    });
    arrangements.data[arrangement + 1 + own.length] = arrangements.length;
    return arrangement;
  }

  private triplesOf(node: NodeId): number[] {
    const { start, triples } = this.graph.molecules;
    const own: number[] = [];
    for (let at = start[node]; at < start[node + 1]; at++) own.push(triples[at]);
    return own;
  }

  private placeOf(node: NodeId, triple: number): number {
    const { start, triples } = this.graph.molecules;
    const first = start[node];
    return firstWhere(start[node + 1] - first, (at) => triples[first + at] >= triple);
  }

  private hasNeighbour(member: NodeId, link: number): boolean {
    const { start, triples } = this.graph.molecules;
    for (let at = start[member]; at < start[member + 1]; at++)
      if (triples[at] !== link && Math.abs(triples[at] - link) <= FARTHEST_NEIGHBOUR) return true;
    return false;
  }

  /** One for each of the member's triples, in their order. */
  private anchorsOf(own: number[], link: number, merged: number[], late: LatePrefixes | undefined): Anchor[] {
    const anchors = own.map((triple): Anchor => ({ triple, before: [], after: [] }));
    const linkAt = own.indexOf(link);
    const [linkAnchor] = anchors.splice(linkAt, 1);
    let passed = 0;
    let between: number[] = [];
    for (const triple of merged) {
      if (triple !== anchors[passed]?.triple) {
        between.push(triple);
        continue;
      }
      const next = anchors[passed];
      const previous = passed === linkAt ? link : (anchors[passed - 1] ?? next).triple;
      const waiting = late ? between.splice(late.firstUse(between, previous, own[own.length - 1])) : [];
      this.attach(between, anchors[passed - 1], next, passed === linkAt ? linkAnchor : undefined);
      between = late ? waiting.splice(late.firstUse(waiting, next.triple, own[own.length - 1])) : [];
      if (waiting.length > 0) next.before = [...next.before, ...waiting];
      passed++;
    }
    this.attach(between, anchors[passed - 1], undefined, passed === linkAt ? linkAnchor : undefined);
    anchors.splice(linkAt, 0, linkAnchor);
    return anchors;
  }

  /** Objects join a neighbour with their predicate. The rest go to the link, if it is here, or else to a neighbour. */
  private attach(triples: number[], previous?: Anchor, next?: Anchor, link?: Anchor): void {
    if (triples.length === 0) return;
    const { predicates } = this;
    let [from, to] = [0, triples.length];
    while (previous && from < to && predicates[triples[from]] === predicates[previous.triple]) from++;
    while (next && from < to && predicates[triples[to - 1]] === predicates[next.triple]) to--;
    if (link) link.after = triples.slice(from, to);
    else if (previous) from = to;
    else to = from;
    if (previous) previous.after = triples.slice(0, from);
    if (next) next.before = triples.slice(to);
  }

  /** The triples of member and surrogate in their likeliest order, without the link. */
  private merged(runs: Run[], ownRuns: Run[], places: number[], link: number): number[] {
    const { predicates } = this;
    const result: number[] = [];
    let last: Run | undefined;
    let isLastShared = false;
    const add = (run: Run, isShared: boolean): void => {
      if (last && isLastShared !== isShared && predicates[last[0]] === predicates[run[0]]) {
        result.length -= last.length;
        for (const triple of isShared ? this.joined(run, last, 'last') : this.joined(last, run, 'first'))
          result.push(triple);
        last = undefined;
        return;
      }
      for (const triple of run) result.push(triple);
      last = run;
      isLastShared = isShared;
    };
    for (let place = 0, next = 0; place <= ownRuns.length; place++) {
      while (places[next] === place) add(runs[next++], true);
      if (place < ownRuns.length && ownRuns[place][0] !== link) add(ownRuns[place], false);
    }
    return result;
  }

  /** The shared and the own objects of one predicate. */
  private joined(shared: Run, own: Run, tie: 'first' | 'last'): number[] {
    const objectsOf = (run: Run): TermId[] => run.map((triple) => this.graph.triples.objects.data[triple]);
    const places = interleave(objectsOf(shared), objectsOf(own), this.order.ofObjects(this.predicates[own[0]]), tie);
    const result: number[] = [];
    for (let place = 0, next = 0; place <= own.length; place++) {
      while (places[next] === place) result.push(shared[next++]);
      if (place < own.length) result.push(own[place]);
    }
    return result;
  }

  /** For each run of the surrogate, how many of the member's come before it. The type goes where the link is. */
  private placesFor(surrogate: Surrogate, runs: Run[], ownRuns: Run[]): number[] {
    const prefers = this.preferenceFor(this.order.classesOf(surrogate.node));
    const own = ownRuns.map((run) => this.predicates[run[0]]);
    const predicates = runs.map((run) => this.predicates[run[0]]);
    const link = own.indexOf(this.graph.link);
    const type = Math.max(0, predicates.indexOf(this.graph.type));
    const early = interleave(predicates.slice(0, type), own.slice(0, link), prefers, 'last');
    const late = interleave(predicates.slice(type + 1), own.slice(link + 1), prefers, 'first');
    return [...early, link, ...late.map((place) => link + 1 + place)];
  }

  private shapeOf({ node }: Surrogate): number {
    if (this.byNode[node] !== 0) return this.byNode[node] - 1;
    const { graph } = this;
    const { start, triples } = graph.molecules;
    let shape: number = Sequences.EMPTY;
    for (let at = start[node]; at < start[node + 1]; at++) {
      const triple = triples[at];
      shape = this.shapes.extended(
        shape,
        graph.isTyping(triple) ? ~graph.triples.objects.data[triple] : this.predicates[triple],
      );
    }
    this.byNode[node] = shape + 1;
    return shape;
  }

  private preferenceFor(classes: string): Preference {
    if (this.preferences.size > MOST_KEPT_PREFERENCES) this.preferences.clear();
    const prefers = this.preferences.get(classes) ?? remembering(this.order.ofPredicates(classes));
    this.preferences.set(classes, prefers);
    return prefers;
  }

  private runsOf(triples: number[]): Run[] {
    const runs: Run[] = [];
    let predicate = -1;
    for (const triple of triples) {
      if (this.predicates[triple] === predicate) runs[runs.length - 1].push(triple);
      else runs.push([triple]);
      predicate = this.predicates[triple];
    }
    return runs;
  }
}

function remembering(prefers: Preference): Preference {
  const asked = new PairTable();
  const answers: number[] = [];
  return (first, second) => (answers[asked.intern(first, second)] ??= prefers(first, second));
}
