import { allocateBytes, allocateInts } from '../base/allocate';
import { Buckets } from '../base/buckets';
import { intColumn } from '../base/column';
import { PairTable } from '../base/pair-table';
import { forEachIndex, type Work } from '../base/work';
import { annotationTest } from '../graph/annotated';
import type { Graph, Pair, Surrogate } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { commentedTriples } from '../syntax/commented-triples';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { Eligibility, Standing } from './eligibility';
import type { DetectOptions } from './options';
import type { Assistance } from './solver/assistant';

export enum SlotState {
  Free,
  /** The subject has the pair, but it cannot be moved. */
  Fixed,
  /** The triple has been given to the subject at its other end. */
  Gone,
}

/** Every surrogate holds at least one item that is not plain, which is called an anchor. */
const enum Role {
  Plain,
  Class,
  /** Any outgoing pair of a row without a type. */
  UntypedPair,
}

const ROWS_AHEAD = 64;

/** A predicate and its direction. */
export interface Property {
  predicate: TermId;
  incoming: boolean;
}

/**
 * The subjects that could become members, as rows of slots. A slot is one triple seen from one of
 * its ends, and holds an item: a pair within a graph. Everything is numbered in the order of the
 * text, never by term id, so that an edited document gives the same plan as a fresh one.
 */
export class Candidates {
  readonly nodes = intColumn();
  /** Where each row's slots start, and one final entry for the end. */
  readonly rowStart = intColumn();
  readonly items = intColumn();
  states = new Uint8Array(0);
  /** With incoming edges, the slot of the same triple in its other end's row, plus one. */
  twins = new Int32Array(0);

  /** The slots that are fixed only because their triple's line ends in a comment. */
  private readonly commentedSlots = intColumn();
  /** The distinct triples of those slots. */
  heldByComments = 0;

  hasUntypedRows = false;

  /** A graph with whether the row is untyped, and a predicate with its direction. */
  private readonly properties = new PairTable();
  /** A property and an object. */
  private readonly pairs: PairTable;
  /** Keeps the compiler from dropping the reads of `readAhead`. */
  private readBits = 0;
  private roles = new Uint8Array(0);

  private constructor(
    readonly graph: Graph,
    readonly eligibility: Eligibility,
    readonly options: DetectOptions & Assistance,
  ) {
    this.pairs = new PairTable(graph.terms.size);
  }

  static *of(graph: Graph, options: DetectOptions, known?: Eligibility): Work<Candidates> {
    const eligibility = known ?? (yield* Eligibility.of(graph, options));
    const candidates = new Candidates(graph, eligibility, options);
    yield* candidates.fill(eligibility, options.incoming, yield* commentedMarks(graph));
    return candidates;
  }

  /**
   * The same rows, as if the file had no comments: what a plan for them saves more is what the comments cost.
   * Undefined if they cannot cost anything, since no other subject has a pair that they hold.
   */
  withoutComments(): Candidates | undefined {
    if (this.commentedSlots.length === 0) return undefined;
    const items = this.items.view();
    const uses = new Int32Array(this.itemCount);
    for (let slot = 0; slot < items.length; slot++) uses[items[slot]]++;
    const mayBeShared =
      this.graph.surrogates.length > 0 || this.commentedSlots.view().some((slot) => uses[items[slot]] > 1);
    if (!mayBeShared) return undefined;
    const states = this.states.slice();
    for (const slot of this.commentedSlots.view()) states[slot] = SlotState.Free;
    return Object.assign(new Candidates(this.graph, this.eligibility, this.options), this, {
      states,
      commentedSlots: intColumn(),
      heldByComments: 0,
    });
  }

  get rowCount(): number {
    return this.nodes.length;
  }

  get itemCount(): number {
    return this.pairs.size;
  }

  get propertyCount(): number {
    return this.properties.size;
  }

  /** For loops through rows that lie all over the graph. See `Molecules.readAhead`. */
  readAhead(rows: Int32Array, at: number): void {
    if (at % ROWS_AHEAD !== 0) return;
    const starts = this.rowStart.data;
    const items = this.items.data;
    const end = Math.min(rows.length, at + ROWS_AHEAD);
    let bits = 0;
    for (let next = at; next < end; next++) bits |= starts[rows[next]];
    for (let next = at; next < end; next++) {
      const first = starts[rows[next]];
      const last = starts[rows[next] + 1] - 1;
      if (first <= last) bits |= items[first] | items[last];
    }
    this.readBits |= bits;
  }

  rowOf(slot: number): number {
    return this.rowStart.firstAbove(slot) - 1;
  }

  propertyOf(item: number): number {
    return this.pairs.first.data[item];
  }

  describe(property: number): Property {
    const code = this.properties.second.data[property];
    return { predicate: code >> 1, incoming: (code & 1) === 1 };
  }

  isIncoming(item: number): boolean {
    return (this.properties.second.data[this.propertyOf(item)] & 1) === 1;
  }

  isClass(item: number): boolean {
    return this.roles[item] === Role.Class;
  }

  isAnchor(item: number): boolean {
    return this.roles[item] !== Role.Plain;
  }

  /** Rows with and without a type have no item in common. */
  isUntyped(item: number): boolean {
    return (this.properties.first.data[this.propertyOf(item)] & 1) === 1;
  }

  objectOf(item: number): TermId {
    return this.pairs.second.data[item];
  }

  graphOf(item: number): TermId {
    return this.properties.first.data[this.propertyOf(item)] >> 1;
  }

  pairOf(item: number): Pair {
    const { predicate, incoming } = this.describe(this.propertyOf(item));
    return { predicate, incoming, object: this.objectOf(item) };
  }

  /** -1 if no row has the property. */
  findProperty(graph: TermId, { predicate, incoming }: Property, isUntyped: boolean): number {
    return this.properties.find(2 * graph + Number(isUntyped), 2 * predicate + Number(incoming));
  }

  /** What a surrogate holds, ascending; undefined if no row could join it. */
  itemsOf(surrogate: Surrogate): Int32Array | undefined {
    const isUntyped = this.hasUntypedRows && this.graph.typesOf(surrogate.node).length === 0;
    const items = Int32Array.from(this.graph.pairsOf(surrogate), (pair) =>
      this.pairs.find(this.findProperty(surrogate.graph, pair, isUntyped), pair.object),
    );
    return !items.includes(-1) && items.some((item) => this.isAnchor(item)) ? items.sort() : undefined;
  }

  private *fill(
    { standings, ignoredProperties }: Eligibility,
    withIncoming: boolean,
    isCommented?: Uint8Array,
  ): Work<void> {
    const { graph } = this;
    const { molecules, terms } = graph;
    const { subjects, predicates, objects } = graph.triples;
    const isAnnotated = annotationTest(graph);
    const hasUnnamed = terms.hasTripleTerms || graph.document.tables.anonymous.length > 0;
    const takesPart = (triple: number): boolean =>
      !graph.targetOf(triple) && (ignoredProperties.size === 0 || !ignoredProperties.has(predicates.data[triple]));
    const incoming = withIncoming ? this.incomingEdges(standings, takesPart) : undefined;
    const capacity = molecules.triples.length + (incoming?.members.length ?? 0);
    this.items.reserve(capacity);
    this.states = allocateBytes(capacity);
    this.roles = allocateBytes(capacity);
    this.twins = allocateInts(incoming ? capacity : 0);
    const slotOfTriple = allocateInts(incoming ? graph.triples.count : 0).fill(-1);

    const addSlot = (triple: number, realm: number, direction: number, otherEnd: TermId): void => {
      const slot = this.items.length;
      const item = this.pairs.intern(this.properties.intern(realm, 2 * predicates.data[triple] + direction), otherEnd);
      this.items.push(item);
      if (graph.isTyping(triple)) this.roles[item] = Role.Class;
      else if ((realm & 1) === 1 && direction === 0) this.roles[item] = Role.UntypedPair;
      if (hasUnnamed && (terms.isUnnamed(objects.data[triple]) || terms.isUnnamed(otherEnd) || isAnnotated(triple)))
        this.states[slot] = SlotState.Fixed;
      else if (isCommented?.[triple]) this.holdForComment(slot, incoming && slotOfTriple[triple] >= 0);
      if (!incoming) return;
      // An edge between two rows is met twice, once from each end.
      if (slotOfTriple[triple] < 0) slotOfTriple[triple] = slot;
      else this.makeTwins(slotOfTriple[triple], slot);
    };
    const addRow = (node: NodeId): void => {
      molecules.readAhead(node);
      const isUntyped = standings[node] === Standing.UntypedCandidate;
      if (standings[node] !== Standing.Candidate && !isUntyped) return;
      this.hasUntypedRows ||= isUntyped;
      const realm = 2 * molecules.graphOf(node) + Number(isUntyped);
      for (let at = molecules.start[node]; at < molecules.start[node + 1]; at++) {
        const triple = molecules.triples[at];
        if (takesPart(triple)) addSlot(triple, realm, 0, objects.data[triple]);
      }
      if (incoming) {
        for (let at = incoming.start[node]; at < incoming.start[node + 1]; at++) {
          const triple = molecules.triples[incoming.members[at]];
          addSlot(triple, realm, 1, subjects.data[triple]);
        }
      }
      this.nodes.push(node);
      this.rowStart.push(this.items.length);
    };

    this.rowStart.push(0);
    yield* forEachIndex(molecules.count, addRow, 'Indexing');
  }

  private holdForComment(slot: number, isCounted = false): void {
    this.states[slot] = SlotState.Fixed;
    this.commentedSlots.push(slot);
    if (!isCounted) this.heldByComments++;
  }

  private makeTwins(slot: number, other: number): void {
    this.twins[slot] = other + 1;
    this.twins[other] = slot + 1;
  }

  /** For each node, the places in `molecules.triples` of the edges that could be folded into its surrogate. */
  private incomingEdges(standings: Uint8Array, takesPart: (triple: number) => boolean): Buckets {
    const { molecules, terms, triples, type } = this.graph;
    return new Buckets(molecules.triples.length, molecules.count, (at) => {
      const triple = molecules.triples[at];
      const isEdge =
        triples.predicates.data[triple] !== type && terms.kind(triples.objects.data[triple]) !== TermKind.Literal;
      return isEdge && takesPart(triple) && standings[molecules.subjectNode(triple)] !== Standing.Protected
        ? molecules.objectNode(triple)
        : -1;
    });
  }
}

/** By triple; undefined without such comments. A comment on a repetition holds the triple, as all would go together. */
function* commentedMarks({ document, triples, molecules }: Graph): Work<Uint8Array | undefined> {
  const commented = yield* commentedTriples(document);
  if (commented.length === 0) return undefined;
  const marks = new Uint8Array(triples.count);
  for (const triple of commented) marks[triple] = 1;
  molecules.repeats.view().forEach((repeat, at) => (marks[molecules.repeated.data[at]] |= marks[repeat]));
  return marks;
}
