// The second thread. Told where to start, it scans the file until it meets a statement that needs n3.
import { parentPort, workerData } from 'node:worker_threads';
import { Scanner } from '../../syntax/plain/scanner';
import { Scope } from '../../syntax/scope';
import { FileText } from '../io/file-text';
import { Ring, RingWriter } from './ring';
import type { Stint, WorkerSetup } from './thread';

/** Longer strings would be allocated as large objects, which costs more than they save. */
const WINDOW = 1 << 16;

const { file, format, memory } = workerData as WorkerSetup;
const text = FileText.of(file);
const ring = new Ring(memory);
const writer = new RingWriter(ring);
const scanner = new Scanner(format, writer);

parentPort?.on('message', ({ offset, base, prefixes, isInGraph }: Stint) => {
  let scope = Scope.root().withBase(base);
  for (const [prefix, namespace] of prefixes) scope = scope.withPrefix(prefix, namespace);
  scanner.isInGraph = isInGraph;
  do {
    // The window may end in half a character. That becomes U+FFFD, in a statement that is not whole anyway.
    scanner.load(text.slice(offset, Math.min(text.length, offset + WINDOW)));
    offset += scanner.scan(0, scope, scanner.isInGraph);
  } while (writer.isRunning);
});
ring.setReady();
