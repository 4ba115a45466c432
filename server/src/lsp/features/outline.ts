import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver';
import { excerpt } from '../../base/words';
import type { Work } from '../../base/work';
import { localName } from '../../syntax/iri';
import { StatementKind } from '../../syntax/tables';
import { type Block, blocksOf } from '../blocks';
import type { Client } from '../client';
import { classesOf } from '../cursor';
import type { Snapshot } from '../snapshot';
import { shown } from '../wording';
import { memberCount } from './code-lens';

const MAX_TYPES = 3;
const UNNAMED = new Map([['[', '[ ]'], ['(', '( )'], ['<<', '<< >>'], ['{', 'default graph']]);

/** The subjects, within their graphs, each with its types. */
export function* outline(snapshot: Snapshot, client: Client): Work<DocumentSymbol[] | SymbolInformation[] | null> {
  if (!snapshot.settings.languageBasics) return null;
  const symbols = yield* symbolsOf(snapshot, yield* blocksOf(snapshot));
  if (client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
  const flat = ({ name, kind, range }: DocumentSymbol, containerName?: string): SymbolInformation =>
    ({ name, kind, containerName, location: { uri: snapshot.uri, range } });
  return symbols.flatMap((symbol) => [flat(symbol), ...(symbol.children ?? []).map((child) => flat(child, symbol.name))]);
}

function* symbolsOf(snapshot: Snapshot, blocks: Block[]): Work<DocumentSymbol[]> {
  const symbols: DocumentSymbol[] = [];
  for (const block of blocks) {
    if (block.kind === 'directives') continue;
    if (symbols.length % 64 === 0) yield;
    const written = snapshot.parsed.textOf(block.head);
    symbols.push({
      name: UNNAMED.get(written) ?? (excerpt(written, 200) || '?'),
      range: snapshot.rangeOf(block),
      selectionRange: snapshot.rangeOf(block.head),
      ...(block.kind === 'graph' ? { kind: SymbolKind.Namespace, children: yield* symbolsOf(snapshot, block.children) } : describe(snapshot, block)),
    });
  }
  return symbols;
}

function describe(snapshot: Snapshot, { firstStatement }: Block): Pick<DocumentSymbol, 'kind' | 'detail'> {
  const { parsed, graph } = snapshot;
  const { start, end } = parsed.triplesOf(firstStatement);
  if (start === end) return { kind: SymbolKind.Object };
  // Nested subjects are done first, so the last triple is about the statement's own; only an annotation comes later.
  const isPlain = parsed.kindOf(firstStatement) === StatementKind.Triples && !/\{\||~/.test(parsed.textOf(parsed.extentOf(firstStatement)));
  const own = isPlain ? end - start - 1 : (parsed.layoutOf(firstStatement).lists[0].entries[0]?.triple ?? -1);
  if (own < 0 || start + own >= end) return { kind: SymbolKind.Object };
  const node = graph.molecules.subjectNode(start + own);
  const types = classesOf(graph, node).slice(0, MAX_TYPES);
  const detail = types.map((type) => shown(snapshot, type)).join(', ');
  const surrogate = graph.surrogateAt(node);
  if (surrogate) return { kind: SymbolKind.Struct, detail: `surrogate with ${memberCount(surrogate)}` };
  const names = types.map((type) => localName(parsed.terms.iriOf(type)));
  const kind = names.includes('Class') ? SymbolKind.Class : names.some((name) => name.endsWith('Property')) ? SymbolKind.Property : SymbolKind.Object;
  return { kind, detail: detail || undefined };
}
