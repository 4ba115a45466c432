import type { Graph } from '../../graph/graph';
import type { ParsedDocument } from '../../syntax/document';
import { StatementKind } from '../../syntax/tables';
import { type TermId, TermKind } from '../../syntax/terms/terms';
import { plain } from '../style/gaps';
import { Fate, type Patch } from '../patch';
import { StatementText } from '../style/statement-text';

export interface Declaration {
  prefix: string;
  /** The declaration that it follows and is modelled on. */
  after: StatementText;
  text: string;
}

const PREFERRED_PREFIX = 'fsp';

function* prefixDeclarations(document: ParsedDocument): Generator<StatementText> {
  const { kinds } = document.tables;
  for (let at = kinds.indexOf(StatementKind.Directive); at >= 0; at = kinds.indexOf(StatementKind.Directive, at + 1)) {
    const source = new StatementText(document, at);
    if (source.tokens[1].type === 'prefix') yield source;
  }
}

/** A declaration for the namespace, to end the file's first block of prefixes. A file without prefixes gets none. */
export function declarePrefix({ document, namespace }: Graph): Declaration | undefined {
  const taken = new Set<string>();
  const block: StatementText[] = [];
  for (const source of prefixDeclarations(document)) {
    taken.add(source.tokens[1].value);
    if (block.length === 0 || block[0].firstTriple === source.firstTriple) block.push(source);
  }
  const after = block.at(-1);
  if (
    !after ||
    [
      ...document
        .scopeOf(after.statement + 1)
        .prefixes()
        .values(),
    ].includes(namespace)
  )
    return undefined;
  let prefix = PREFERRED_PREFIX;
  for (let number = 2; taken.has(prefix) || document.namesInInvalid.hasPrefix(prefix); number++)
    prefix = `${PREFERRED_PREFIX}${number}`;

  const gap = (token: number): string => (/^[ \t]*$/.test(after.gapBefore(token)) ? after.gapBefore(token) : ' ');
  const widthTo = (token: number, { tokens }: StatementText): number => tokens[token].start - tokens[0].start;
  const isAligned = block.some((source) => source.gapBefore(2) !== gap(2) && widthTo(2, source) === widthTo(2, after));
  const head = `${after.word(0)}${gap(1) || ' '}${prefix}:`;
  const iri = `${isAligned ? `${head} `.padEnd(widthTo(2, after)) : head + plain(gap(2))}<${namespace}>`;
  return { prefix, after, text: after.tokens.length > 3 ? `${iri}${gap(3)}.` : iri };
}

/** The statements that declare the namespace, if nothing that the patch leaves is in it. */
export function obsoleteDeclarations(graph: Graph, patch: Patch): Set<number> {
  const { document, namespace } = graph;
  const declarations = [...prefixDeclarations(document)].filter(
    ({ tokens }) => tokens[2].iri === namespace && !document.namesInInvalid.hasPrefix(tokens[1].value),
  );
  return new Set(
    declarations.length > 0 && !staysInUse(graph, patch) ? declarations.map(({ statement }) => statement) : [],
  );
}

function staysInUse(graph: Graph, { fates }: Patch): boolean {
  const { terms, triples, namespace } = graph;
  const isChecked = new Uint8Array(terms.size);
  const start = new TextEncoder().encode(`<${namespace}`);
  const mentions = (term: TermId): boolean => {
    if (isChecked[term]) return false;
    isChecked[term] = 1;
    return terms.kind(term) !== TermKind.Anonymous && terms.keyIncludes(term, start);
  };
  for (let triple = 0; triple < triples.count; triple++) {
    const subject = triples.subjects.data[triple];
    // What a surrogate holds lives on in its members, though its triples are removed.
    const isSurrogate = fates[triple] !== Fate.Kept && graph.surrogateNamed(triples.graphs.get(triple), subject);
    if (!isSurrogate && mentions(subject)) return true;
    if (!graph.isLink(triple) && mentions(triples.predicates.data[triple])) return true;
    if ((!graph.targetOf(triple) && mentions(triples.objects.data[triple])) || mentions(triples.graphs.get(triple)))
      return true;
  }
  return false;
}
