// A signature or content hash holds for exact triples, so a rewrite voids it even though it loses nothing.
import { counted } from '../base/words';
import { keptStatements, mentionsIn } from '../syntax/mentions';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../syntax/terms/terms';
import type { Graph } from './graph';

export type SignatureKind = 'nanopublication' | 'trusty-uri' | 'data-integrity-proof';

/** What the signatures of a file may cover. That is always whole graphs. */
export interface Signed {
  graphs: ReadonlyMap<TermId, SignatureKind>;
  kinds: SignatureKind[];
  /** Distinct triples in those graphs. */
  triples: number;
}

export const KIND_NAMES: Record<SignatureKind, string> = {
  nanopublication: 'a nanopublication',
  'trusty-uri': 'a trusty URI',
  'data-integrity-proof': 'a data-integrity proof',
};

export const NANOPUBLICATION_PARTS = ['hasAssertion', 'hasProvenance', 'hasPublicationInfo'].map(
  (name) => `http://www.nanopub.org/nschema#${name}`,
);
export const NANOPUBLICATION_SIGNATURE = 'http://purl.org/nanopub/x/hasSignature';
export const PROOF_PROPERTIES = ['proof', 'proofChain', 'proofValue', 'jws', 'signature', 'signatureValue'].map(
  (name) => `https://w3id.org/security#${name}`,
);
const SIGNING_WORD = /has[APS]|proof|jws|signature/;
/** `RA` is the hash of a set of graphs, `RB` that of one. */
const ARTIFACT_CODE = /[^\w-](R[AB][\w-]{43})(?![\w-])/;
const CODE_OF_GRAPHS = new TextEncoder().encode('RA');
/** Words such as `RAF_Bomber_Command_…` can have the length of a code. */
const TITLE = /^(?:(?:[A-Z]*|[A-Z]?[a-z]+)\d*[_-]){3}/;
/** A document names itself near its start or its end. Reading every subject's name would slow all large files. */
const SUBJECTS_AT_EACH_END = 2000;

/** Undefined if nothing is signed. Signatures are recognised, not checked. */
export function findSigned(graph: Graph): Signed | undefined {
  const coverage = new Coverage(graph);
  const nanopublicationCodes = coverNanopublications(coverage);
  coverProofs(coverage);
  coverForInvalid(coverage);
  coverTrustyGraphs(coverage, nanopublicationCodes);
  if (namesItself(coverage, nanopublicationCodes)) coverage.addAll('trusty-uri');
  return coverage.toSigned();
}

/** Why `factorize` leaves these triples alone. */
export function describeSigned(signed: Pick<Signed, 'kinds' | 'triples'>): string {
  return `Left unchanged: ${counted(signed.triples, 'triple')} under ${kindsOf(signed)}, whose signature or hash a rewrite would void.`;
}

/**
 * A warning for `expand`, if a signed graph has links. It is expanded all the same, since nothing in it tells
 * whether it was signed before or after it was factorized.
 */
export function signedLinksWarning(graph: Graph): string | undefined {
  const signed = graph.surrogates.length > 0 ? findSigned(graph) : undefined;
  if (!signed || !graph.surrogates.some((surrogate) => signed.graphs.has(surrogate.graph))) return undefined;
  return describeSignedLinks(signed);
}

export function describeSignedLinks(signed: Pick<Signed, 'kinds'>): string {
  return (
    `Links lie under ${kindsOf(signed)}. Expanding restores a signature or hash that was made before ` +
    'factorizing, and voids one that was made after.'
  );
}

export function artifactCodeIn(iri: string): string | undefined {
  const code = ARTIFACT_CODE.exec(iri)?.[1];
  return code && !TITLE.test(code) ? code : undefined;
}

function kindsOf({ kinds }: Pick<Signed, 'kinds'>): string {
  return kinds.map((kind) => KIND_NAMES[kind]).join(' or ');
}

class Coverage {
  readonly covered = new Map<TermId, SignatureKind>();
  /** The graphs that have triples. */
  readonly present = new Set<TermId>();

  constructor(readonly graph: Graph) {
    const { molecules } = graph;
    for (let node = 0, last = -1; node < molecules.count; node++)
      if (molecules.graphOf(node) !== last) this.present.add((last = molecules.graphOf(node)));
  }

  add(name: TermId, kind: SignatureKind): void {
    if (this.present.has(name) && !this.covered.has(name)) this.covered.set(name, kind);
  }

  addAll(kind: SignatureKind): void {
    for (const name of this.present) this.add(name, kind);
  }

  /** A file that lacks the terms is not read. */
  *triplesWith(properties: string[]): Generator<number> {
    const predicates = this.graph.triples.predicates.view();
    for (const term of properties.map((iri) => this.graph.terms.findIri(iri)).filter((found) => found >= 0))
      for (let at = predicates.indexOf(term); at >= 0; at = predicates.indexOf(term, at + 1)) yield at;
  }

  codeIn(term: TermId): string | undefined {
    const { terms } = this.graph;
    return terms.kind(term) === TermKind.Iri ? artifactCodeIn(terms.key(term)) : undefined;
  }

  toSigned(): Signed | undefined {
    const { covered } = this;
    if (covered.size === 0) return undefined;
    const { molecules } = this.graph;
    let triples = 0;
    for (let node = 0; node < molecules.count; node++)
      if (covered.has(molecules.graphOf(node))) triples += molecules.start[node + 1] - molecules.start[node];
    return { graphs: covered, kinds: [...new Set(covered.values())], triples };
  }
}

/** The head and the graphs that it names. Returns the codes of their trusty URIs, which cover no more than that. */
function coverNanopublications(coverage: Coverage): Set<string | undefined> {
  const { subjects, objects, graphs } = coverage.graph.triples;
  const codes = new Set<string | undefined>();
  for (const triple of coverage.triplesWith(NANOPUBLICATION_PARTS)) {
    coverage.add(graphs.data[triple], 'nanopublication');
    coverage.add(objects.data[triple], 'nanopublication');
    codes.add(coverage.codeIn(subjects.data[triple]));
  }
  for (const triple of coverage.triplesWith([NANOPUBLICATION_SIGNATURE]))
    coverage.add(graphs.data[triple], 'nanopublication');
  return codes;
}

/** A proof covers its whole document: the file, or for one in a named graph, that graph and those that it mentions. */
function coverProofs(coverage: Coverage): void {
  const { subjects, objects, graphs, count } = coverage.graph.triples;
  const documents = new Set(Array.from(coverage.triplesWith(PROOF_PROPERTIES), (triple) => graphs.data[triple]));
  if (documents.size === 0) return;
  if (documents.has(DEFAULT_GRAPH)) return coverage.addAll('data-integrity-proof');
  const mentioned = new Map<TermId, TermId[]>();
  for (let triple = 0; triple < count; triple++) {
    for (const term of [subjects.data[triple], objects.data[triple]]) {
      if (!coverage.present.has(term)) continue;
      const names = mentioned.get(graphs.data[triple]) ?? [];
      names.push(term);
      mentioned.set(graphs.data[triple], names);
    }
  }
  for (const name of documents) {
    coverage.add(name, 'data-integrity-proof');
    for (const inner of mentioned.get(name) ?? []) documents.add(inner);
  }
}

/** An invalid statement has no triples that would tell how far its signature reaches. */
function coverForInvalid(coverage: Coverage): void {
  const { document } = coverage.graph;
  if (document.invalidCount === 0) return;
  for (const kept of keptStatements(document)) {
    if (!SIGNING_WORD.test(kept.text)) continue;
    const iris = Array.from(mentionsIn(document, kept), ({ key }) => key.slice(1, -1));
    if (iris.some((iri) => NANOPUBLICATION_PARTS.includes(iri) || iri === NANOPUBLICATION_SIGNATURE))
      coverage.addAll('nanopublication');
    if (iris.some((iri) => PROOF_PROPERTIES.includes(iri))) coverage.addAll('data-integrity-proof');
  }
}

/** Outside a nanopublication, nothing says which graphs an `RA` code was computed from. */
function coverTrustyGraphs(coverage: Coverage, nanopublicationCodes: Set<string | undefined>): void {
  for (const name of coverage.present) {
    const code = coverage.covered.has(name) ? undefined : coverage.codeIn(name);
    if (!code) continue;
    if (code.startsWith('RA') && !nanopublicationCodes.has(code)) return coverage.addAll('trusty-uri');
    coverage.add(name, 'trusty-uri');
  }
}

/** A document with a trusty URI speaks mostly of its own code; a catalogue of such documents speaks of many. */
function namesItself(coverage: Coverage, nanopublicationCodes: Set<string | undefined>): boolean {
  const { molecules, terms } = coverage.graph;
  const triplesByCode = new Map<string, number>();
  for (let node = 0; node < molecules.count; node++) {
    if (node === SUBJECTS_AT_EACH_END) node = Math.max(node, molecules.count - SUBJECTS_AT_EACH_END);
    const subject = molecules.subjectOf(node);
    if (!terms.keyIncludes(subject, CODE_OF_GRAPHS) || coverage.covered.has(molecules.graphOf(node))) continue;
    const code = coverage.codeIn(subject);
    if (code?.startsWith('RA') && !nanopublicationCodes.has(code))
      triplesByCode.set(code, (triplesByCode.get(code) ?? 0) + molecules.of(node).length);
  }
  const counts = [...triplesByCode.values()];
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.some((count) => 2 * count >= total);
}
