import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, renameSync, rmSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Failure, systemCause } from '../failure';
import { uninterrupted } from './gate';

const CHUNK_BYTES = 1 << 20;

const unfinished = new Set<string>();
process.on('exit', () => {
  for (const file of unfinished) rmSync(file, { force: true });
});

/** A temporary file. It is gone when the process ends, unless it has been given a final name. */
export class ScratchFile {
  readonly descriptor: number;
  readonly folder: string;
  readonly path: string;
  private readonly isInTemporaryFolder: boolean;

  /** @param folder Where the final file will be. Without one the file has no name, so even a kill leaves nothing. */
  constructor(folder?: string, mode = 0o600) {
    this.isInTemporaryFolder = folder === undefined;
    this.folder = folder ?? tmpdir();
    this.path = path.join(this.folder, `.rdf-factorizer-${uniqueSuffix()}.tmp`);
    try {
      this.descriptor = uninterrupted(() => {
        const descriptor = openSync(this.path, 'wx+', mode);
        if (folder) unfinished.add(this.path);
        else unlinkSync(this.path);
        return descriptor;
      });
    } catch (error) {
      throw this.isInTemporaryFolder ? this.blamed(error) : unwritableFolder(this.folder, error);
    }
  }

  /** @param position By default, after the last bytes that were written without one. */
  write(bytes: Uint8Array, position?: number): void {
    try {
      for (let written = 0; written < bytes.length;)
        written += writeSync(
          this.descriptor,
          bytes,
          written,
          undefined,
          position === undefined ? null : position + written,
        );
    } catch (error) {
      throw this.blamed(error);
    }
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

  private blamed(error: unknown): unknown {
    const cause = this.isInTemporaryFolder && systemCause(error);
    const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
    return cause
      ? new Failure(`${this.folder}: ${cause} This is the temporary folder; set ${variable} to use another.`)
      : error;
  }
}

export function unwritableFolder(folder: string, error: unknown): unknown {
  const cause = systemCause(error);
  return cause ? new Failure(`${folder}: ${cause} The result is first written to a new file in this folder.`) : error;
}

/** With the number of the process, by which a later run knows that the file is abandoned. */
export function uniqueSuffix(): string {
  return `${process.pid}_${randomUUID().slice(-12)}`;
}

/** The bytes of an open file. Unlike a stream, this never closes it. */
export function* chunksOf(descriptor: number, position = 0, chunkBytes = CHUNK_BYTES): Generator<Buffer> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(chunkBytes);
    const length = readSync(descriptor, chunk, 0, chunk.length, position);
    if (length === 0) return;
    position += length;
    yield chunk.subarray(0, length);
  }
}
