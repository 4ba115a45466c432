// Files above `maxFileSize` are never parsed, but can be searched.
import type { CancellationToken } from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import type { Work } from '../../base/work';
import { obstacleTo } from '../files/closed-file';
import { decoderFor } from '../files/files';
import type { Workspace } from '../session/workspace';
import type { Entry } from './file-index';
import { NameSearch } from './name-search';
import { closedData, requireWanted } from './other-files';

const PIECE_LENGTH = 1 << 16;

interface LargeFile {
  path: string;
  /** As the rest of a sentence about it. */
  obstacle: string;
  pieces: AsyncIterable<string> | Iterable<string>;
}

/** The first that may have one of the IRIs, or cannot be read. */
export function largeFileWith(
  workspace: Workspace,
  iris: string[],
  token: CancellationToken,
): Promise<Omit<LargeFile, 'pieces'> | undefined> {
  return workspace.client.withProgress('Searching large files', async (options) => {
    for await (const file of largeFiles(workspace)) {
      const search = new NameSearch(iris);
      try {
        for await (const piece of file.pieces) {
          requireWanted({ isCancellationRequested: token.isCancellationRequested || !!options.isCancelled?.() });
          if (await workspace.scheduler.run(searching(search, piece))) return file;
        }
      } catch (error) {
        if (error instanceof Refusal) return file;
        throw error;
      }
      if (search.finds('\n')) return file;
    }
    return undefined;
  });
}

function* searching(search: NameSearch, text: string): Work<boolean> {
  for (let at = 0; at < text.length; at += PIECE_LENGTH) {
    if (search.finds(text.slice(at, at + PIECE_LENGTH))) return true;
    yield;
  }
  return false;
}

async function* largeFiles(workspace: Workspace): AsyncGenerator<LargeFile> {
  for (const uri of workspace.openUris) {
    const [path, text] = [workspace.index.pathOf(uri), await workspace.textIfTooLarge(uri)];
    if (path && text !== undefined) yield { path, obstacle: 'is too large to analyze', pieces: [text] };
  }
  for (const entry of closedData(workspace)) {
    const obstacle = obstacleTo(entry);
    if (obstacle) yield { path: entry.path, obstacle, pieces: piecesOf(workspace, entry) };
  }
}

async function* piecesOf({ index }: Workspace, { uri, size }: Entry): AsyncGenerator<string> {
  let decoder: ReturnType<typeof decoderFor> | undefined;
  try {
    for await (const bytes of index.files.stream(uri, size))
      yield (decoder ??= decoderFor(bytes)).decode(bytes, { stream: true });
  } catch {
    throw new Refusal('cannot be read');
  }
}
