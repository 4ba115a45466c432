import type { Graph } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { Names } from '../graph/names';
import { derivedSchemaClasses, isDefiningProperty, isSchemaClass } from '../graph/schema';
import type { TermId } from '../syntax/terms';
import type { DetectOptions } from './options';

export enum Standing {
  /** Schema, ignored, or a surrogate: none of its triples may change. */
  Protected,
  /** Untyped or linked already: it cannot become a member, but its edges to members may be folded. */
  Bystander,
  Candidate,
}

/** Whether a term, as class or as predicate, protects its subject. 0 is "not looked at yet". */
const PROTECTS = 1;
const HARMLESS = 2;

/** Which subjects and properties may take part in a factorization. */
export class Eligibility {
  readonly standings: Uint8Array;
  readonly ignoredProperties: Set<TermId>;
  private readonly asClass: Uint8Array;
  private readonly asPredicate: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly options: DetectOptions,
  ) {
    const names = new Names(graph.document);
    this.ignoredProperties = new Set(options.ignoredProperties.flatMap((name) => names.lookUp(name)));
    this.asClass = new Uint8Array(graph.terms.size);
    this.asPredicate = new Uint8Array(graph.terms.size);
    for (const term of options.ignoredClasses.flatMap((name) => names.lookUp(name))) this.asClass[term] = PROTECTS;
    if (!options.includeSchema) for (const term of derivedSchemaClasses(graph)) this.asClass[term] = PROTECTS;
    this.standings = new Uint8Array(graph.molecules.count);
    for (let node = 0; node < this.standings.length; node++) {
      graph.molecules.readAhead(node);
      if (!graph.surrogateAt(node)) this.standings[node] = this.standingOf(node);
    }
  }

  private standingOf(node: NodeId): Standing {
    const { graph } = this;
    const { start, triples } = graph.molecules;
    const { predicates, objects } = graph.triples;
    let isTyped = false;
    let isLinked = false;
    for (let at = start[node]; at < start[node + 1]; at++) {
      const triple = triples[at];
      if (this.protects(predicates.data[triple], this.asPredicate, isDefiningProperty)) return Standing.Protected;
      isLinked ||= graph.isLink(triple);
      if (!graph.isTyping(triple)) continue;
      if (this.protects(objects.data[triple], this.asClass, isSchemaClass)) return Standing.Protected;
      isTyped = true;
    }
    return isTyped && !isLinked ? Standing.Candidate : Standing.Bystander;
  }

  private protects(term: TermId, verdicts: Uint8Array, isSchema: (iri: string) => boolean): boolean {
    verdicts[term] ||= !this.options.includeSchema && isSchema(this.graph.terms.iriOf(term)) ? PROTECTS : HARMLESS;
    return verdicts[term] === PROTECTS;
  }
}
