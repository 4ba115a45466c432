import { type Patch, verify, writePatched } from '../engine';
import type { Output } from './io/output';
import type { Loaded } from './load';
import { withScanAhead } from './scan/thread';

/** Writes the patched text, reads it back and verifies it. Gives its size, or nothing if the patch changes nothing. */
export async function writeVerified(
  { graph, perform }: Loaded,
  patch: Patch,
  output: Output,
): Promise<{ triples: number; bytes: number } | undefined> {
  const isChanged = await perform(writePatched(graph, patch, (piece) => output.write(piece)));
  if (!isChanged) return undefined;
  const written = await output.written();
  const { tripleCount } = await withScanAhead(written, graph.document.format, (scanAhead) =>
    perform(verify(graph, patch, written, scanAhead)),
  );
  return { triples: tripleCount, bytes: written.byteLength };
}
