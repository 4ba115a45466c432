// The changes that can be made to a document, as patches, and the two ways to carry one out.
import type { TextSource } from '../base/text';
import type { Work } from '../base/work';
import { type Plan, savingOf, withGroups } from '../detect/plan';
import type { Graph } from '../graph/graph';
import type { NodeId } from '../graph/molecules';
import { writeEdits } from '../rewrite/edits/edits';
import { detach, expandInSteps } from '../rewrite/expand';
import { type Factorization, factorize } from '../rewrite/factorize';
import { Fate, type Patch } from '../rewrite/patch';
import { requireSound } from '../rewrite/refusals';
import { type Rewrite, rewrite } from '../rewrite/rewrite';
import { displayIri } from '../syntax/terms/iri';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { chosenClasses } from './choices';
import type { Choice } from './options';
import type { Planned } from './planner';

const COPIED_CHARACTERS = 1 << 16;

export function factorization({ graph, plan }: Pick<Planned, 'graph' | 'plan'>): Work<Factorization> {
  return factorize(graph, plan);
}

export function expansionInSteps(graph: Graph, choice: Choice = {}): Work<Patch> {
  return expandInSteps(graph, chosenClasses(graph, choice));
}

/** What a chained surrogate gives its members is undefined, so that warning must be fixed first. */
export function detachment(graph: Graph, links: number[]): Patch {
  requireSound(graph, ['chained-surrogate']);
  return detach(graph, links);
}

/** The part of a plan of joins that links this one node, if any. */
export function joinOf(joins: Plan, node: NodeId): Plan | undefined {
  const group = joins.groups.find(({ members }) => members.includes(node));
  return (
    group &&
    withGroups(joins, [{ ...group, members: Int32Array.of(node), saved: savingOf(1, group.pairs.length, false) }])
  );
}

/** The verified result, for a document that fits in memory. */
export function* applied(graph: Graph, patch: Patch): Work<Rewrite> {
  if (patch.fates.some((fate) => fate !== Fate.Kept)) return yield* rewrite(graph, patch);
  const { text } = graph.document;
  return { edits: [], text: text.slice(0, text.length), triples: graph.tripleCount };
}

/** Passes on the result in pieces, for `verify` to read back. Returns whether there was any edit. */
export function* writePatched(graph: Graph, patch: Patch, write: (text: string) => void): Work<boolean> {
  const text: TextSource = graph.document.text;
  let copied = 0;
  let isChanged = false;
  const copyTo = (end: number): void => {
    for (; copied < end; copied += COPIED_CHARACTERS)
      write(text.slice(copied, Math.min(end, copied + COPIED_CHARACTERS)));
  };
  yield* writeEdits(graph, patch, (edit) => {
    copyTo(edit.start);
    write(edit.text);
    copied = edit.end;
    isChanged = true;
  });
  copyTo(text.length);
  return isChanged;
}

/** Each new link's member, surrogate and graph, spelled as in N-Triples. */
export function* mappingOf({ terms }: Graph, patch: Factorization): Generator<string[]> {
  const spell = (term: TermId): string => {
    const kind = terms.kind(term);
    if (kind === TermKind.Iri) return `<${displayIri(terms.iriOf(term))}>`;
    return kind === TermKind.Anonymous ? '[]' : terms.key(term);
  };
  for (const { member, surrogate, graph } of patch.mapping()) yield [member, surrogate, graph].map(spell);
}
