import { createReadStream } from 'node:fs';
import { access, constants, readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type FolderEntry, hasExtension } from '../protocol';
import type { Files } from './files';

/** For `file:` URIs, where the server runs in Node. */
export const disk: Files = {
  async list(folder, extensions) {
    const location = fileURLToPath(folder);
    const entries: FolderEntry[] = [];
    for (const entry of await readdir(location, { withFileTypes: true })) {
      const { name } = entry;
      if (entry.isDirectory()) entries.push({ name });
      if (!entry.isFile() || !hasExtension(name, extensions)) continue;
      // It may be gone by now.
      const status = await stat(path.join(location, name)).catch(() => undefined);
      if (status) entries.push({ name, file: { size: status.size, modified: status.ctimeMs + status.mtimeMs } });
    }
    return entries;
  },

  async read(uri) {
    const location = fileURLToPath(uri);
    const isReadOnly = await access(location, constants.W_OK).then(
      () => false,
      () => true,
    );
    return { bytes: await readFile(location), isReadOnly };
  },

  stream: (uri) => createReadStream(fileURLToPath(uri)),
};
