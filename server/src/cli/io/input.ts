import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Refusal } from '../../base/refusal';
import { run } from '../../base/work';
import { explained, type NamedText } from '../failure';
import { changed, FileText } from './file-text';
import { chunksOf, ScratchFile } from './scratch';

export const STANDARD_INPUT = '-';

export interface Input extends NamedText {
  text: FileText;
  isCompressed: boolean;
  /** Refuses if the file has been written to or replaced since it was opened. */
  requireUnchanged(): void;
}

export function nameOf(file: string): string {
  return file === STANDARD_INPUT ? '<stdin>' : file;
}

/**
 * Lends a file's text to `use`, and gives whatever goes wrong meanwhile the file's name and place.
 * The text is read more than once, so pipes and gzip data are first copied to a temporary file.
 */
export async function withInput<T>(file: string, use: (input: Input) => T | Promise<T>): Promise<T> {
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
    const stats = file === STANDARD_INPUT ? undefined : statSync(file);
    if (stats?.isDirectory()) throw new Refusal('This is a folder. Name the files in it.');
    let descriptor: number;
    if (stats?.isFile()) {
      const original = (descriptor = openSync(file, 'r'));
      opened.push({ close: () => closeSync(original) });
    } else {
      descriptor = await spool((scratch) => scratch.fill(stats ? createReadStream(file) : process.stdin));
    }
    const source = descriptor;
    const isCompressed = isGzip(source);
    if (isCompressed)
      descriptor = await spool((scratch) =>
        pipeline(chunksOf(source), createGunzip(), (chunks) => scratch.fill(chunks)),
      );
    text = new FileText(descriptor);
    await run(text.scan());
    const requireUnchanged = (): void => {
      if (!stats?.isFile()) return;
      const now = statSync(file);
      if (now.mtimeMs !== stats.mtimeMs || now.size !== stats.size || now.ino !== fstatSync(source).ino)
        throw changed();
    };
    return await use({ name, text, isCompressed, requireUnchanged });
  } catch (error) {
    throw explained(error, name, text);
  } finally {
    for (const handle of opened) handle.close();
  }
}

function isGzip(descriptor: number): boolean {
  const magic = Buffer.alloc(2);
  readSync(descriptor, magic, 0, 2, 0);
  return magic.toString('hex') === '1f8b';
}
