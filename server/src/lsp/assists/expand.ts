// :c1 fsp:instanceOf fsp:C-… .      :c1 a :C ; :p :x .
// :c2 fsp:instanceOf fsp:C-… .  →   :c2 a :C ; :p :x .
// fsp:C-… a :C ; :p :x .
import type { Edit } from '../../base/text';
import type { Work } from '../../base/work';
import { expansionInSteps, signedLinksWarning } from '../../engine';
import { classesHeldBy } from '../../graph/untyped';
import { localName } from '../../syntax/terms/iri';
import { linksOf, nodesAt } from '../lookup/cursor';
import { titled } from '../lookup/wording';
import { type Assist, type AssistContext, MAX_TARGETS, verifiedEdits } from './assist';
import { alsoKeepingInvalid } from './keeping-invalid';

export function* expandAssists({ snapshot, offset }: AssistContext): Work<Assist[]> {
  const { graph } = snapshot;
  const holders = nodesAt(graph, offset)
    .flatMap((node) =>
      graph.surrogateAt(node) ? [node] : linksOf(graph, node).map((link) => graph.molecules.objectNode(link)),
    )
    .filter((node) => node >= 0);
  if (holders.length === 0) return [];
  const classes = [...new Set(holders.flatMap((node) => classesHeldBy(graph, node)))].slice(0, MAX_TARGETS);
  const isSigned = yield* snapshot.memo.get(signedLinksWarning, function* () {
    yield;
    return signedLinksWarning(graph) !== undefined;
  });
  const expanding = (name: string, keys?: string[]): Assist[] => {
    const title = `Expand ${name}${isSigned ? ' (the file has signed graphs with links)' : ''}`;
    function* edits(): Work<Edit[]> {
      return yield* verifiedEdits(graph, yield* expansionInSteps(graph, { classes: keys }));
    }
    return alsoKeepingInvalid(snapshot, { id: `expand ${keys ?? ''}`, title, edits }, title, {
      action: 'expand',
      classes: keys,
    });
  };
  const assists = classes.flatMap((term) =>
    expanding(titled(localName(graph.terms.iriOf(term))), [graph.terms.key(term)]),
  );
  const hasOthers = graph.surrogates.some(({ node }) => !classesHeldBy(graph, node).includes(classes[0]));
  return hasOthers ? [...assists, ...expanding('all classes')] : assists;
}
