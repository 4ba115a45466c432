import { Refusal } from '../base/refusal';
import type { Work } from '../base/work';
import { type ByteChanges, byteChanges } from '../report/class-bytes';
import { byteChange } from '../report/metrics';
import type { Planned } from './planner';

/** Bytes are exact, so they cost most of a rewrite. Above this size they are measured on request only. */
const ALWAYS_MEASURED_BYTES = 32 << 20;

export interface Measuring {
  /** The size of the text. */
  before: number;
  /** Whatever the size. */
  isRequested?: boolean;
  /** By default, in UTF-8. */
  sizeOf?: (text: string) => number;
}

/** The change is undefined where it was not measured. */
export function* measureBytes(
  { graph, plan }: Planned,
  { before, isRequested, sizeOf }: Measuring,
): Work<{ before: number; change: number | undefined }> {
  if (plan.groups.length === 0) return { before, change: 0 };
  const isMeasured = isRequested || before <= ALWAYS_MEASURED_BYTES;
  const isOneByteEach = before === graph.document.text.length;
  return {
    before,
    change: isMeasured ? yield* unlessRefused(byteChange(graph, plan, sizeOf, isOneByteEach)) : undefined,
  };
}

export function measureBytesByClass({ graph, plan }: Planned): Work<ByteChanges | undefined> {
  return unlessRefused(byteChanges(graph, plan));
}

/** A file that cannot be rewritten still has its other figures. */
function* unlessRefused<T>(work: Work<T>): Work<T | undefined> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof Refusal && !error.isOurFault) return undefined;
    throw error;
  }
}
