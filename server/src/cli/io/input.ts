import { closeSync, createReadStream, fstatSync, openSync, type Stats, statSync } from 'node:fs';
import { Refusal } from '../../base/refusal';
import { run } from '../../base/work';
import { explained, type NamedText } from '../failure';
import { compressionNamedBy, compressionOf, decompress, unreadable } from './compression';
import { damaged } from './decoders/decoder';
import { type Encoding, UTF8 } from './encoding';
import { changed, FileText } from './file-text';
import { explainedPath, placeOf } from './paths';
import { ScratchFile } from './scratch';

export const STANDARD_INPUT = '-';
/** Compressed data is valid text for fewer characters than this. */
const BINARY_WITHIN = 64;

export interface Input extends NamedText {
  text: FileText;
  /** Fails if the file has been written to or replaced since it was opened. It can outlive the text. */
  requireUnchanged(): void;
}

export interface InputOptions {
  /** In megabytes. */
  maxDecompressed?: number;
  /** For a file that starts like UTF-8 but is not valid, in place of refusing it. */
  fallback?: Encoding;
}

export function nameOf(file: string): string {
  return file === STANDARD_INPUT ? '<stdin>' : file;
}

/**
 * Lends a file's text to `use`, and gives whatever goes wrong meanwhile the file's name and place.
 * The text is read more than once, so pipes and compressed data are first copied to a temporary file.
 */
export async function withInput<T>(
  file: string,
  use: (input: Input) => T | Promise<T>,
  { maxDecompressed, fallback }: InputOptions = {},
): Promise<T> {
  const name = nameOf(file);
  const opened: { close(): void }[] = [];
  const spool = async (fill: (scratch: ScratchFile) => Promise<void>): Promise<number> => {
    const scratch = new ScratchFile();
    opened.push(scratch);
    await fill(scratch);
    return scratch.descriptor;
  };
  let text: FileText | undefined;
  try {
    const stats = file === STANDARD_INPUT ? undefined : statsOf(file);
    let descriptor: number;
    if (stats?.isFile()) {
      const original = (descriptor = openSync(file, 'r'));
      opened.push({ close: () => closeSync(original) });
    } else {
      // Standard input may be a socket, which cannot be opened by its name.
      const isStandardInput = !stats || (process.platform !== 'win32' && placeOf(file).descriptor === 0);
      descriptor = await spool((scratch) => scratch.fill(isStandardInput ? process.stdin : createReadStream(file)));
    }
    const source = descriptor;
    const compression = compressionOf(source);
    const named = compressionNamedBy(file);
    // What a failed download leaves must not pass for an empty graph.
    if (named && fstatSync(source).size === 0) throw damaged(named.name, 'the file is empty');
    if (compression) descriptor = await spool((scratch) => decompress(source, compression, scratch, maxDecompressed));
    text = new FileText(descriptor);
    try {
      await run(text.scan());
    } catch (error) {
      if (!(error instanceof Refusal) || error.offset === undefined) throw error;
      if (named && !compression && error.offset < BINARY_WITHIN)
        throw named.magic ? damaged(named.name, 'its first bytes are wrong') : unreadable(named);
      if (!fallback || text.encoding !== UTF8) throw error;
      text = new FileText(descriptor, fallback);
      await run(text.scan());
    }
    const requireUnchanged = unchangedCheck(
      file,
      stats?.isFile() ? { ...stats, ino: fstatSync(source).ino } : undefined,
    );
    return await use({ name, text, requireUnchanged });
  } catch (error) {
    throw explained(error, name, text);
  } finally {
    for (const handle of opened) handle.close();
  }
}

/** @param opened Undefined for what is no regular file. */
function unchangedCheck(file: string, opened?: Pick<Stats, 'mtimeMs' | 'size' | 'ino'>): () => void {
  return () => {
    if (!opened) return;
    try {
      const now = statSync(file);
      if (now.mtimeMs !== opened.mtimeMs || now.size !== opened.size || now.ino !== opened.ino) throw changed();
    } catch (error) {
      throw explained(error, file);
    }
  };
}

function statsOf(file: string): Stats {
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) throw new Refusal('This is a folder. Name a file.');
    return stats;
  } catch (error) {
    throw explainedPath(error, file);
  }
}
