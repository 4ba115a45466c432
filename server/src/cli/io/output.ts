import {
  accessSync,
  constants,
  createWriteStream,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsync,
  fsyncSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Refusal } from '../../base/refusal';
import { explained, usageFailure } from '../failure';
import { clearProgress, showProgress } from '../progress';
import { type Encoding, UTF8 } from './encoding';
import { chunksOf, ScratchFile } from './scratch';

const BUFFERED_CHARACTERS = 1 << 16;

/** Text on its way to a file or to standard output. None of it arrives before `commit`, and then all of it does. */
export class Output {
  private readonly scratch: ScratchFile;
  private readonly existing: Stats | undefined;
  /** The regular file to create or replace, with links followed. */
  private readonly target: string | undefined;
  /** Gives its error, which the system reports only once. */
  private earlySync: Promise<Error | null> | undefined;
  private pending = '';
  private buffer = Buffer.alloc(0);

  /** @param file Undefined or `-` for standard output. */
  constructor(
    private readonly file: string | undefined,
    private readonly encoding: Encoding,
    private readonly compress = /\.gz$/i.test(file ?? ''),
  ) {
    if (file === '-') this.file = file = undefined;
    try {
      this.existing = file === undefined ? undefined : statSync(file, { throwIfNoEntry: false });
      if (this.existing?.isDirectory()) throw new Refusal('This is a folder. Name a file to write.');
      if (file !== undefined && this.existing) accessSync(file, constants.W_OK);
      const isSpecial = this.existing && (!this.existing.isFile() || /^\/(dev\/(std|fd\/)|proc\/)/.test(file ?? ''));
      this.target =
        file === undefined || isSpecial ? undefined : this.existing ? realpathSync(file) : path.resolve(file);
      this.scratch = this.newScratch();
    } catch (error) {
      throw explained(error, this.name);
    }
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length < BUFFERED_CHARACTERS) return;
    // Half a surrogate pair cannot be encoded, so it waits for the other half.
    const whole = this.pending.length - Number(text.charCodeAt(text.length - 1) >> 10 === 0xd800 >> 10);
    if (text !== '') this.flush(whole);
  }

  /** The open file that holds all that was written, for checking it. Meanwhile it goes to the disk. */
  written(): number {
    this.flush(this.pending.length);
    if (this.target && !this.compress) this.earlySync ??= new Promise((done) => fsync(this.scratch.descriptor, done));
    return this.scratch.descriptor;
  }

  /** @param lastCheck Called just before a file is replaced. */
  async commit(lastCheck?: () => void): Promise<void> {
    let { scratch } = this;
    try {
      const chunks = withProgress(this.written(), 'Compressing');
      if (this.compress)
        await pipeline(chunks, createGzip(), (compressed) => (scratch = this.newScratch()).fill(compressed));
      if (this.target) {
        const error = await this.earlySync;
        if (error) throw error;
        this.inheritAccess(scratch.descriptor);
        fsyncSync(scratch.descriptor);
        lastCheck?.();
        scratch.renameTo(this.target);
      } else {
        lastCheck?.();
        const result = chunksOf(scratch.descriptor);
        await (this.file ? pipeline(result, createWriteStream(this.file, { flags: 'a' })) : print(result));
      }
    } catch (error) {
      throw error instanceof Refusal ? error : explained(error, this.name);
    } finally {
      if (scratch !== this.scratch) scratch.close();
    }
  }

  close(): void {
    this.scratch.close();
  }

  private get name(): string {
    return this.file ?? '<stdout>';
  }

  private newScratch(): ScratchFile {
    return this.target ? new ScratchFile(path.dirname(this.target), this.existing ? 0o600 : 0o666) : new ScratchFile();
  }

  private flush(length: number): void {
    try {
      if (this.buffer.length < 3 * length) this.buffer = Buffer.allocUnsafe(6 * length);
      this.scratch.write(this.buffer.subarray(0, this.encoding.encodeInto(this.pending.slice(0, length), this.buffer)));
    } catch (error) {
      throw explained(error, this.target ? this.name : 'The temporary folder');
    }
    this.pending = this.pending.slice(length);
  }

  private inheritAccess(descriptor: number): void {
    if (!this.existing) return;
    try {
      fchownSync(descriptor, this.existing.uid, this.existing.gid);
    } catch {
      // Only root may give a file away; anyone else becomes the owner of what they write.
    }
    fchmodSync(descriptor, this.existing.mode);
  }
}

function* withProgress(descriptor: number, phase: string): Generator<Buffer> {
  const { size } = fstatSync(descriptor);
  let done = 0;
  try {
    for (const chunk of chunksOf(descriptor)) {
      showProgress({ phase, fraction: (done += chunk.length) / size });
      yield chunk;
    }
  } finally {
    clearProgress();
  }
}

/** Writes UTF-8 text to a file, whole or not at all, or to standard output. */
export async function writeText(file: string | undefined, pieces: Iterable<string>): Promise<void> {
  const output = new Output(file, UTF8);
  try {
    for (const piece of typeof pieces === 'string' ? [pieces] : pieces) output.write(piece);
    await output.commit();
  } finally {
    output.close();
  }
}

/** Keeps a slip of the hand from putting a report or a query in the place of data. */
export function requireApart(output: string | undefined, dataFiles: (string | undefined)[], what: string): void {
  if (output !== undefined && dataFiles.some((file) => file !== undefined && isSameFile(file, output))) {
    throw usageFailure(`${what} would overwrite the data in ${output}.`);
  }
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first), statSync(second)];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    // One of them is still to be written.
    return first !== '-' && path.resolve(first) === path.resolve(second);
  }
}

/** Waits for each write, so that no message about the result can come before its end. */
async function print(chunks: Iterable<Buffer>): Promise<void> {
  for (const chunk of chunks) {
    await new Promise<void>((resolve, reject) => {
      process.stdout.write(chunk, (error) => (error ? reject(error) : resolve()));
    });
  }
}
