import { createWriteStream, fstatSync, fsync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { explained, Failure, usageFailure } from '../failure';
import { clearProgress, showProgress } from '../progress';
import { type Destination, destinationOf, isSameFile } from './destination';
import { type Encoding, UTF8 } from './encoding';
import { FileText } from './file-text';
import { Pages } from './pages';
import { placeOf } from './paths';
import { Replacement } from './replacement';
import { chunksOf, ScratchFile } from './scratch';
import { WriteBehind } from './write-behind';

const BUFFERED_CHARACTERS = 1 << 16;
/** Less goes to the disk as fast in the one sync that it needs anyway. */
const EARLY_SYNC_BYTES = 1 << 22;
/** Less than this needs no temporary file. */
const HELD_CHARACTERS = 1 << 18;
/** Scratch for all outputs, with room for any usual flush. */
const ENCODED = Buffer.allocUnsafe(6 * BUFFERED_CHARACTERS);

/** Text on its way to a file or to standard output. None of it arrives before `commit`, and then all of it does. */
export class Output {
  private readonly replacement: Replacement | undefined;
  /** The bytes that will arrive. */
  private readonly result: ScratchFile;
  /** The same file, unless the result is compressed. */
  private readonly text: ScratchFile;
  private readonly writer: WriteBehind;
  private readonly pages = new Pages();
  /** Gives its error, which the system reports only once. */
  private earlySync: Promise<Error | null> | undefined;
  private pending = '';

  constructor(
    private readonly destination: Destination,
    private readonly encoding: Encoding,
  ) {
    const { name, file, isGzip } = destination;
    let result: ScratchFile | undefined;
    try {
      this.replacement = file === undefined ? undefined : new Replacement(file);
      this.result = result = this.replacement?.scratch ?? new ScratchFile();
      this.text = isGzip ? new ScratchFile(this.replacement?.scratch.folder) : result;
    } catch (error) {
      result?.close();
      throw explained(error, name);
    }
    this.writer = new WriteBehind(this.text);
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length < BUFFERED_CHARACTERS) return;
    // Half a surrogate pair cannot be encoded, so it waits for the other half.
    const whole = this.pending.length - Number(text.charCodeAt(text.length - 1) >> 10 === 0xd800 >> 10);
    if (text !== '') this.flush(whole);
  }

  /** All that was written, as the file has it, for checking it. Meanwhile it goes to the disk. */
  async written(): Promise<FileText> {
    const text = new FileText(await this.finish(), this.encoding, this.pages);
    if (text.byteLength !== this.pages.byteLength)
      throw new Failure(`${this.destination.name}: The temporary file does not hold what was written to it.`);
    return text;
  }

  /** @param lastCheck Called just before anything arrives. What it throws is passed on as it is. */
  async commit(lastCheck?: () => void): Promise<void> {
    const { result, replacement } = this;
    const { name, stream, isGzip } = this.destination;
    const text = await this.finish();
    await blaming(name, async () => {
      if (isGzip) await pipeline(withProgress(text, 'Compressing'), createGzip(), (chunks) => result.fill(chunks));
      const error = await this.earlySync;
      if (error) throw error;
      await replacement?.prepare();
    });
    lastCheck?.();
    await blaming(name, () => (replacement ? replacement.commit() : send(chunksOf(result.descriptor), stream)));
  }

  close(): void {
    // The number of a closed descriptor may be another file's by the time a write gets to it.
    if (this.writer.isBusy) return void this.writer.rest().then(() => this.close());
    if (this.text !== this.result) this.text.close();
    this.result.close();
  }

  /** Gives the descriptor of the text. */
  private async finish(): Promise<number> {
    if (this.pending !== '') this.flush(this.pending.length);
    await blaming(this.destination.name, () => this.writer.finish());
    const { descriptor } = this.text;
    if (this.text === this.replacement?.scratch && this.pages.byteLength >= EARLY_SYNC_BYTES)
      this.earlySync ??= new Promise((done) => fsync(descriptor, done));
    return descriptor;
  }

  private flush(length: number): void {
    try {
      const room = 3 * length <= ENCODED.length ? ENCODED : Buffer.allocUnsafe(3 * length);
      const bytes = room.subarray(0, this.encoding.encodeInto(this.pending.slice(0, length), room));
      this.pages.add(bytes, this.encoding);
      this.writer.write(bytes);
    } catch (error) {
      throw explained(error, this.destination.name);
    }
    this.pending = this.pending.slice(length);
  }
}

async function blaming(name: string, work: () => Promise<void> | void): Promise<void> {
  try {
    await work();
  } catch (error) {
    throw explained(error, name);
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
  const destination = destinationOf(file);
  const texts = typeof pieces === 'string' ? [pieces] : pieces;
  // Text that is complete needs no temporary folder on its way to a stream.
  if (Array.isArray(texts) && !destination.file && !destination.isGzip)
    return blaming(destination.name, () => send([Buffer.from(texts.join(''))], destination.stream));
  const output = new Output(destination, UTF8);
  try {
    for (const piece of texts) output.write(piece);
    await output.commit();
  } finally {
    output.close();
  }
}

/** Like `writeText`, for text that comes bit by bit and may be too long to hold. */
export class GrowingText {
  private held = '';
  private output: Output | undefined;

  constructor(private readonly file: string | undefined) {}

  write(text: string): void {
    this.held += text;
    if (!this.output && this.held.length < HELD_CHARACTERS) return;
    this.output ??= new Output(destinationOf(this.file), UTF8);
    this.output.write(this.held);
    this.held = '';
  }

  async commit(): Promise<void> {
    if (!this.output) return writeText(this.file, this.held);
    try {
      await this.output.commit();
    } finally {
      this.output.close();
    }
  }
}

/**
 * Keeps a slip of the hand from putting a report or a query in the place of data.
 * Called before the work, it also refuses an output that cannot be written.
 */
export function requireApart(output: string | undefined, dataFiles: (string | undefined)[], what: string): void {
  const { file } = destinationOf(output);
  if (output === undefined || output === '-') return;
  const isAtStake = (data: string): boolean =>
    isSameFile(output, data === '-' ? 0 : data) || (data !== '-' && file !== undefined && leadsTo(data, file));
  if (dataFiles.some((data) => data !== undefined && isAtStake(data)))
    throw usageFailure(`${what} would overwrite the data in ${output}.`);
}

/** Unlike `isSameFile`, this holds for a file that is still to be written. */
function leadsTo(name: string, file: string): boolean {
  const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';
  try {
    const { path } = placeOf(name);
    return ignoresCase ? path.toLowerCase() === file.toLowerCase() : path === file;
  } catch {
    // Whoever opens it will say what is wrong.
    return false;
  }
}

function send(chunks: Iterable<Buffer>, stream: string | undefined): Promise<void> {
  return stream ? pipeline(chunks, createWriteStream(stream, { flags: 'a' })) : print(chunks);
}

/** Waits for each write, so that no message about the result can come before its end. */
async function print(chunks: Iterable<Buffer>): Promise<void> {
  for (const chunk of chunks) {
    await new Promise<void>((resolve, reject) => {
      process.stdout.write(chunk, (error) => (error ? reject(error) : resolve()));
    });
  }
}
