import { Refusal } from '../base/refusal';
import { counted } from '../base/words';
import { type Flaw, FLAW_MESSAGES, flawedLinks } from '../graph/flaws';
import type { Graph } from '../graph/graph';

export function refuseAt({ document }: Graph, triple: number, message: string): never {
  throw new Refusal(message, document.spansOf(triple).object.start);
}

/** Refuses a file with syntax errors, or with links of the kinds that the rewrite could not honour. */
export function requireSound(graph: Graph, fatal: Flaw['kind'][]): void {
  const { errors } = graph.document;
  if (errors.length > 0) {
    const [first] = errors;
    const message = `The file has ${counted(errors.length, 'syntax error')}, so a rewrite could lose data. ${first.message}`;
    throw new Refusal(first.severity === 'information' ? first.message : message, first.start);
  }
  for (const { kind, triple } of flawedLinks(graph))
    if (fatal.includes(kind)) refuseAt(graph, triple, FLAW_MESSAGES[kind]);
}
