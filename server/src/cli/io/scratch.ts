import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const CHUNK_BYTES = 1 << 20;

const unfinished = new Set<string>();
process.on('exit', () => {
  for (const file of unfinished) rmSync(file, { force: true });
});

/** A temporary file. It is gone when the process ends, unless it has been given a final name. */
export class ScratchFile {
  readonly descriptor: number;
  private readonly path: string;

  /** @param folder Where the final file will be. Without one the file has no name, so even a kill leaves nothing. */
  constructor(folder?: string, mode = 0o600) {
    this.path = path.join(folder ?? tmpdir(), `.rdf-factorizer-${randomBytes(6).toString('hex')}.tmp`);
    this.descriptor = openSync(this.path, 'wx+', mode);
    if (folder) unfinished.add(this.path);
    else rmSync(this.path);
  }

  write(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length;) written += writeSync(this.descriptor, bytes, written);
  }

  async fill(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const chunk of chunks) this.write(chunk);
  }

  renameTo(file: string): void {
    renameSync(this.path, file);
    unfinished.delete(this.path);
  }

  close(): void {
    closeSync(this.descriptor);
    if (unfinished.delete(this.path)) rmSync(this.path, { force: true });
  }
}

/** The bytes of an open file, from its start. Unlike a stream, this never closes it. */
export function* chunksOf(descriptor: number): Generator<Buffer> {
  for (let position = 0; ;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = readSync(descriptor, chunk, 0, chunk.length, position);
    if (length === 0) return;
    position += length;
    yield chunk.subarray(0, length);
  }
}
