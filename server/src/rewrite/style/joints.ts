import { hasLineBreak } from './gaps';
import type { SpelledPair } from './speller';

/** What joins the pairs of one subject. */
export interface Joints {
  /** Between two predicates: a semicolon, or a dot and the subject again. */
  verbs: string;
  /** Between two objects of a predicate, where the pairs do not bring their own. Without it the predicate is repeated. */
  objects: () => string | undefined;
  /** Between a predicate and its object, where the pair does not bring its own. */
  gap: (verb: string) => string;
  isNested: boolean;
  /** Whether the indentation will be set afterwards. */
  isRealigned: boolean;
}

export function joinPairs(pairs: SpelledPair[], joints: Joints): string {
  let text = '';
  pairs.forEach((pair, index) => {
    const previous = pairs[Math.max(0, index - 1)];
    const comma = index > 0 && previous.verb === pair.verb && commaBefore(pair, joints);
    if (comma) {
      text += comma + pair.object;
      return;
    }
    if (index > 0) text += withLineEnd(joints.verbs, previous.lineEnd) ?? joints.verbs;
    text += pair.verb + (fitting(pair.gap, pair, joints) ?? joints.gap(pair.verb)) + pair.object;
  });
  return text;
}

function commaBefore(pair: SpelledPair, joints: Joints): string | undefined {
  return pair.gap === undefined ? joints.objects() : pair.comma && (fitting(pair.comma, pair, joints) ?? ', ');
}

/** The joint with spaces or a comment before its line break; undefined if it has no place for them. */
export function withLineEnd(joint: string, lineEnd: string | undefined): string | undefined {
  if (!lineEnd) return undefined;
  const at = joint.search(/(?<=^|[;.])[\r\n]/);
  return at < 0 ? undefined : joint.slice(0, at) + lineEnd + joint.slice(at);
}

/** Indentation copied from another depth would be wrong. */
export function fitting(
  space: string | undefined,
  pair: Pick<SpelledPair, 'isNested'>,
  { isNested, isRealigned }: Pick<Joints, 'isNested' | 'isRealigned'>,
): string | undefined {
  return space && (isRealigned || !hasLineBreak(space) || !(pair.isNested || isNested)) ? space : undefined;
}
