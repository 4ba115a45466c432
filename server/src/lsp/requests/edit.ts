import { Refusal } from '../../base/refusal';
import { counted } from '../../base/words';
import type { Work } from '../../base/work';
import {
  applied,
  type Choice,
  expansionInSteps,
  factorization,
  flawsOf,
  noticesOf,
  type Patch,
  type Planned,
  requireSound,
  signedLinksWarning,
} from '../../engine';
import { requireClass } from '../lookup/classes';
import type { EditParams, Refused, VerifiedEdit } from '../protocol';
import { affectedQueries } from '../queries/effect';
import type { Snapshot } from '../session/snapshot';
import { deliver, type Delivery } from '../session/text-edits';
import { propertyNames } from './class-details';
import { describeNotices } from './savings';

export type EditChoice = Omit<EditParams, 'uri'>;

export function* verifiedEdit(whole: Snapshot, choice: EditChoice): Work<(VerifiedEdit & Delivery) | Refused> {
  const snapshot = choice.keepInvalid === true ? yield* whole.validPart() : whole;
  const offer = snapshot === whole && (yield* offerToKeepInvalid(whole));
  if (offer) return offer;
  const { graph, bytes, parsed } = snapshot;
  const { patch, planned } = yield* changeFor(snapshot, choice);
  const { edits, triples } = yield* applied(graph, patch);
  const delivery = yield* deliver(snapshot, edits);
  const notices = planned ? describeNotices(yield* noticesOf(planned)) : [signedLinksWarning(graph) ?? []].flat();
  if (parsed.invalidCount > 0 && edits.length > 0)
    notices.unshift(`Kept ${counted(parsed.invalidCount, 'invalid statement')} unchanged.`);
  return {
    ...delivery,
    triples: { before: graph.tripleCount, after: triples },
    bytes: { before: bytes, after: bytes + delivery.growth },
    notices,
    queries: planned && affectedQueries(snapshot.queries(), graph, planned.plan.groups),
  };
}

export function* patchFor(snapshot: Snapshot, choice: EditChoice): Work<Patch> {
  return (yield* changeFor(snapshot, choice)).patch;
}

function* changeFor(
  snapshot: Snapshot,
  { action, classes, properties }: EditChoice,
): Work<{ patch: Patch; planned?: Planned }> {
  if (action !== 'factorize' && action !== 'expand') throw new Refusal('The action must be "factorize" or "expand".');
  requireSound(snapshot.graph, []);
  if (action === 'expand' && !classes) return { patch: yield* expansionInSteps(snapshot.graph) };
  const analysis = yield* snapshot.analysis();
  const choice: Choice = {
    classes: classes?.map((name) => analysis.graph.terms.key(requireClass(snapshot, analysis, name).term)),
    properties: properties && propertyNames(properties),
  };
  if (action === 'expand') return { patch: yield* expansionInSteps(analysis.graph, choice) };
  const planned = yield* analysis.planner.planFor(choice);
  return { patch: yield* factorization(planned), planned };
}

/** The refusal of a file with syntax errors, if keeping the invalid statements would get past it. */
function* offerToKeepInvalid(snapshot: Snapshot): Work<Refused | undefined> {
  if (!snapshot.mayKeepInvalid || flawsOf((yield* snapshot.validPart()).graph).obstacle) return undefined;
  try {
    requireSound(snapshot.graph, []);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const start = error.offset ?? 0;
    return { refused: error.message, range: snapshot.rangeOf({ start, end: start }), canKeepInvalid: true };
  }
}
