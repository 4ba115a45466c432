import { ListFolderRequest, ReadFileRequest } from '../protocol';
import type { Client } from '../session/client';
import type { Files } from './files';

/** The client sends a file in one message. */
const MOST_BYTES_SENT = 128 << 20;

/** Each file in the way that reaches it: on the disk if the server has one, else through the client. */
export function reachableFiles(client: Client, disk: Files | undefined): Files {
  const { connection } = client;
  const throughClient: Files = {
    list: (uri, extensions) => connection.sendRequest(ListFolderRequest, { uri, extensions }),
    async read(uri) {
      const { base64, isReadOnly } = await connection.sendRequest(ReadFileRequest, { uri });
      return { bytes: fromBase64(base64), isReadOnly };
    },
    async *stream(uri, size) {
      if (size > MOST_BYTES_SENT) throw new Error('The file is too large for the editor to pass on.');
      yield (await throughClient.read(uri)).bytes;
    },
  };
  const sourceOf = (uri: string): Files => {
    if (disk && uri.startsWith('file:')) return disk;
    if (client.providesFiles) return throughClient;
    throw new Error('The editor does not pass on files of this kind.');
  };
  return {
    list: async (folder, extensions) => sourceOf(folder).list(folder, extensions),
    read: async (uri) => sourceOf(uri).read(uri),
    stream: (uri, size) => sourceOf(uri).stream(uri, size),
  };
}

function fromBase64(base64: string): Uint8Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
