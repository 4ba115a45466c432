import { write } from 'node:fs';
import type { ScratchFile } from './scratch';

/** A smaller file is written at once. */
const DIRECT_BYTES = 1 << 22;
const CHUNK_BYTES = 1 << 20;
/** More than is filled between two turns of the event loop, at which chunks come back. */
const MOST_CHUNKS = 12;

/** Appends to a file on Node's pool of threads, so that the system's share of the work takes another core. */
export class WriteBehind {
  private position = 0;
  private chunk: Buffer | undefined;
  private filled = 0;
  private readonly spare: Buffer[] = [];
  private readonly underWay = new Set<Promise<void>>();
  private error: unknown;

  constructor(private readonly file: ScratchFile) {}

  get isBusy(): boolean {
    return this.underWay.size > 0;
  }

  /** The bytes may be changed afterwards. An error may be that of earlier ones. */
  write(bytes: Buffer): void {
    if (this.error) throw this.error;
    if (this.filled + bytes.length > CHUNK_BYTES) this.send();
    const hasRoom = this.chunk || this.underWay.size < MOST_CHUNKS;
    if (this.position >= DIRECT_BYTES && bytes.length <= CHUNK_BYTES && hasRoom) {
      this.chunk ??= this.spare.pop() ?? Buffer.allocUnsafe(CHUNK_BYTES);
      this.filled += bytes.copy(this.chunk, this.filled);
      return;
    }
    this.file.write(bytes, this.position);
    this.position += bytes.length;
  }

  /** Resolves when all is in the file. */
  async finish(): Promise<void> {
    this.send();
    await this.rest();
    this.spare.length = 0;
    if (this.error) throw this.error;
  }

  /** Resolves when no write is under way, so that the file may be closed. */
  async rest(): Promise<void> {
    await Promise.all(this.underWay);
  }

  private send(): void {
    const { chunk, filled, position, file } = this;
    if (!chunk) return;
    this.chunk = undefined;
    this.filled = 0;
    this.position += filled;
    const writing = new Promise<void>((done) => {
      write(file.descriptor, chunk, 0, filled, position, (error, written) => {
        try {
          // What failed is tried again, and then the file words the error.
          const kept = error ? 0 : written;
          file.write(chunk.subarray(kept, filled), position + kept);
        } catch (failure) {
          this.error ??= failure;
        }
        this.spare.push(chunk);
        this.underWay.delete(writing);
        done();
      });
    });
    this.underWay.add(writing);
  }
}
