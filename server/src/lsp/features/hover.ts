import { type Hover, type MarkupContent, MarkupKind, type TextDocumentPositionParams } from 'vscode-languageserver';
import { counted, excerpt } from '../../base/words';
import type { Work } from '../../base/work';
import type { Surrogate } from '../../graph/graph';
import { displayIri } from '../../syntax/terms/iri';
import type { Client } from '../session/client';
import { isUndeclared, linksOf, type Mention, mentionAt, nodeOf, surrogateOf, tokenAt } from '../lookup/cursor';
import type { Snapshot } from '../session/snapshot';
import { Describer, MAX_DESCRIPTIONS, MAX_LINE_LENGTH } from '../lookup/description';
import { pairLines } from '../lookup/wording';
import { hintedSlipsAt } from './slips';

/** The heading is ours, and the lines are the file's. */
interface Section {
  heading?: string;
  lines: string[];
  /** The lines are sentences, not Turtle. */
  isProse?: boolean;
}

const MAX_PAIRS = 20;

/** @param elsewhere What other files say about the name at the position. */
export function* hover(
  snapshot: Snapshot,
  client: Client,
  { position }: TextDocumentPositionParams,
  elsewhere: { path: string; lines: string[] }[] = [],
): Work<Hover | null> {
  const { parsed, settings } = snapshot;
  const offset = snapshot.offsetAt(position);
  const mention = mentionAt(parsed, offset);
  const slips = yield* hintedSlipsAt(snapshot, client, offset);
  const evidence = slips.map(({ message }): Section => ({ lines: [message], isProse: true }));
  if (!mention && slips.length > 0) return { contents: render(evidence, client), range: snapshot.rangeOf(slips[0]) };
  if (!mention) {
    const declared = settings.languageBasics ? tokenAt(parsed, offset, ({ type }) => type === 'prefix') : undefined;
    const namespace = declared && parsed.scopeOf(declared.statement + 1).namespaceOf(declared.token.value);
    return namespace
      ? { contents: render([{ lines: [iriLine(namespace)] }], client), range: snapshot.rangeOf(declared.token) }
      : null;
  }
  const { graph } = snapshot;
  yield;
  const node = nodeOf(graph, mention);
  const surrogate = surrogateOf(graph, mention);
  const sections = [...evidence, ...(settings.languageBasics ? basics(snapshot, mention, surrogate ? -1 : node) : [])];
  if (surrogate && surrogate.node >= 0) {
    const lead = graph.terms.find(mention.key) === graph.link ? 'Links to a surrogate' : 'A surrogate';
    sections.push(
      holdings(snapshot, surrogate, `${lead} with ${counted(surrogate.links.length, 'member')}. Each inherits:`),
    );
  }
  for (const target of linksOf(graph, node)
    .slice(0, MAX_DESCRIPTIONS)
    .map((link) => graph.targetOf(link))) {
    if (target && target.node >= 0) sections.push(holdings(snapshot, target, 'Inherits from its surrogate:'));
  }
  for (const { path, lines } of elsewhere) {
    const news = lines.filter((line) => !sections.some((section) => section.lines.includes(line)));
    if (news.length > 0) sections.push({ lines: [`# ${excerpt(path, MAX_LINE_LENGTH)}`, ...news] });
  }
  return sections.length > 0 ? { contents: render(sections, client), range: snapshot.rangeOf(mention.token) } : null;
}

/** The full IRI, types, labels and comments. */
function basics(snapshot: Snapshot, { key }: Mention, node: number): Section[] {
  if (isUndeclared(key)) return [];
  const name = key.startsWith('<') ? iriLine(key.slice(1, -1)) : excerpt(key, MAX_LINE_LENGTH);
  return [{ lines: [name, ...new Describer(snapshot).ownLines(node)] }];
}

function iriLine(iri: string): string {
  return excerpt(`<${displayIri(iri)}>`, MAX_LINE_LENGTH);
}

function holdings(snapshot: Snapshot, surrogate: Surrogate, heading: string): Section {
  return { heading, lines: pairLines(snapshot, snapshot.graph.pairsOf(surrogate), MAX_PAIRS) };
}

/** The file's text goes into code blocks, with a fence that nothing in it can close, or has all its signs escaped. */
function render(sections: Section[], client: Client): MarkupContent {
  const isMarkdown = client.capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false;
  const blocks = sections.map(({ heading, lines, isProse }) => {
    const text = lines.join('\n');
    if (isProse) return isMarkdown ? text.replace(/[!-/:-@[-`{-~]/g, '\\$&') : text;
    const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
    return `${heading ? `${heading}\n` : ''}${isMarkdown ? `${fence}turtle\n${text}\n${fence}` : text}`;
  });
  return { kind: isMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText, value: blocks.join('\n\n') };
}
