import { PairTable } from '../base/pair-table';
import { DEFAULT_NAMESPACE, linkIri, RDF } from '../base/vocabulary';
import { finish, type Work } from '../base/work';
import type { ParsedDocument } from '../syntax/document';
import type { Triples } from '../syntax/tables';
import { type TermId, TermKind, type Terms } from '../syntax/terms/terms';
import { Molecules, type NodeId } from './molecules';

/** A property/object pair. An incoming one stands for the triple `object predicate member`. */
export interface Pair {
  predicate: TermId;
  object: TermId;
  incoming: boolean;
}

/** The object of a link, within one graph. */
export interface Surrogate {
  term: TermId;
  graph: TermId;
  /** -1 if the file says nothing about it. */
  node: NodeId;
  /** The link triples of its members. */
  links: number[];
  /** The other triples that have it as object. */
  incoming: number[];
}

/** A document's triples as a graph, or several. It is void once the document changes. */
export class Graph {
  readonly terms: Terms;
  readonly triples: Triples;
  readonly link: TermId;
  readonly type: TermId;
  readonly surrogates: Surrogate[] = [];
  private surrogateIndexes = new PairTable();
  /** Whether a term is a surrogate in any graph: a quick "no" for most lookups. */
  private readonly mayBeSurrogate: Uint8Array;
  /** By node. */
  private readonly isSurrogate: Uint8Array;

  constructor(
    readonly document: ParsedDocument,
    readonly namespace = DEFAULT_NAMESPACE,
    readonly molecules = finish(Molecules.of(document.triples, document.terms.size)),
  ) {
    this.terms = document.terms;
    this.triples = document.triples;
    this.link = this.terms.iri(linkIri(namespace));
    this.type = this.terms.iri(`${RDF}type`);
    this.mayBeSurrogate = new Uint8Array(this.terms.size);
    this.isSurrogate = new Uint8Array(this.molecules.count);
    this.findSurrogates();
  }

  /** As the constructor, but in steps. */
  static *of(document: ParsedDocument, namespace?: string): Work<Graph> {
    const molecules = yield* Molecules.of(document.triples, document.terms.size);
    yield;
    return new Graph(document, namespace, molecules);
  }

  /** Distinct triples. */
  get tripleCount(): number {
    return this.molecules.triples.length;
  }

  surrogateNamed(graph: TermId, term: TermId): Surrogate | undefined {
    const index = this.mayBeSurrogate[term] ? this.surrogateIndexes.find(graph, term) : -1;
    return index < 0 ? undefined : this.surrogates[index];
  }

  surrogateAt(node: NodeId): Surrogate | undefined {
    if (!this.isSurrogate[node]) return undefined;
    return this.surrogateNamed(this.molecules.graphOf(node), this.molecules.subjectOf(node));
  }

  /** The surrogate that is the triple's object: linked to, or the end of an incoming edge. */
  targetOf(triple: number): Surrogate | undefined {
    const object = this.triples.objects.data[triple];
    if (this.surrogates.length === 0 || !this.mayBeSurrogate[object]) return undefined;
    return this.surrogateNamed(this.triples.graphs.get(triple), object);
  }

  isLink(triple: number): boolean {
    return this.triples.predicates.data[triple] === this.link;
  }

  /** Whether the triple gives its subject a class. A blank node as type is an ordinary value. */
  isTyping(triple: number): boolean {
    return (
      this.triples.predicates.data[triple] === this.type &&
      this.terms.kind(this.triples.objects.data[triple]) === TermKind.Iri
    );
  }

  /** Visits each distinct triple that gives a class. It goes by the text, which is quick however that is ordered. */
  forEachTyping(visit: (triple: number) => void): void {
    const repeats = this.molecules.repeats.view().toSorted();
    for (let triple = 0, next = 0; triple < this.triples.count; triple++) {
      if (next < repeats.length && repeats[next] === triple) next++;
      else if (this.isTyping(triple)) visit(triple);
    }
  }

  /** The types written on the node itself. */
  typesOf(node: NodeId): TermId[] {
    const types: TermId[] = [];
    if (node < 0) return types;
    const { start, triples } = this.molecules;
    for (let at = start[node]; at < start[node + 1]; at++)
      if (this.isTyping(triples[at])) types.push(this.triples.objects.data[triples[at]]);
    return types;
  }

  membersOf(surrogate: Surrogate): TermId[] {
    return surrogate.links.map((link) => this.triples.subjects.data[link]);
  }

  /** All that the surrogate holds for its members. */
  pairsOf(surrogate: Surrogate): Pair[] {
    const { subjects, predicates, objects } = this.triples;
    return [
      ...Array.from(this.molecules.of(surrogate.node), (triple) => ({
        predicate: predicates.data[triple],
        object: objects.data[triple],
        incoming: false,
      })),
      ...surrogate.incoming.map((triple) => ({
        predicate: predicates.data[triple],
        object: subjects.data[triple],
        incoming: true,
      })),
    ];
  }

  /** Distinct subjects and objects. */
  countNodes(): number {
    const seen = new Uint8Array(this.terms.size);
    let count = 0;
    for (const column of [this.triples.subjects, this.triples.objects]) {
      const terms = column.view();
      for (let triple = 0; triple < terms.length; triple++) {
        count += 1 - seen[terms[triple]];
        seen[terms[triple]] = 1;
      }
    }
    return count;
  }

  private findSurrogates(): void {
    if (!this.triples.predicates.view().includes(this.link)) return;
    const { triples } = this.molecules;
    this.surrogateIndexes = new PairTable(this.terms.size);
    // Each list is made at its full size, since growing them would leave twice as much garbage.
    const counts: number[] = [];
    this.forEachLink((link) => {
      const index = this.indexOfTarget(link);
      counts[index] = (counts[index] ?? 0) + 1;
    });
    this.surrogates.forEach((surrogate, index) => (surrogate.links = new Array<number>(counts[index])));
    this.forEachLink((link) => {
      const index = this.indexOfTarget(link);
      const { links } = this.surrogates[index];
      links[links.length - counts[index]--] = link;
    });
    // In the order of the text this is quick, and most files have no such edge.
    let hasIncoming = false;
    for (let triple = 0; triple < this.triples.count && !hasIncoming; triple++)
      hasIncoming = !this.isLink(triple) && this.targetOf(triple) !== undefined;
    if (hasIncoming)
      for (const triple of triples) if (!this.isLink(triple)) this.targetOf(triple)?.incoming.push(triple);
  }

  /** In the order of the nodes. */
  private forEachLink(visit: (triple: number) => void): void {
    const { molecules } = this;
    const { start, triples } = molecules;
    for (let node = 0; node < molecules.count; node++) {
      molecules.readAhead(node);
      for (let at = start[node]; at < start[node + 1]; at++) if (this.isLink(triples[at])) visit(triples[at]);
    }
  }

  /** Adds the link's surrogate if it is new. */
  private indexOfTarget(triple: number): number {
    const graph = this.triples.graphs.get(triple);
    const term = this.triples.objects.data[triple];
    const index = this.surrogateIndexes.intern(graph, term);
    if (index === this.surrogates.length) {
      const node = this.molecules.nodeOf(graph, term);
      this.surrogates.push({ term, graph, node, links: [], incoming: [] });
      this.mayBeSurrogate[term] = 1;
      if (node >= 0) this.isSurrogate[node] = 1;
    }
    return index;
  }
}
