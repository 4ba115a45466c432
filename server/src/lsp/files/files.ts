import type { FolderEntry } from '../protocol';

export interface FileContent {
  bytes: Uint8Array;
  isReadOnly: boolean;
}

/** A place where files are. Its methods reject if it cannot be read. */
export interface Files {
  /** Its folders, and those of its files whose names end in one of the extensions. Symbolic links are left out. */
  list(folder: string, extensions: string[]): Promise<FolderEntry[]>;
  read(uri: string): Promise<FileContent>;
  /** For a file that may not fit in memory. */
  stream(uri: string, size: number): AsyncIterable<Uint8Array>;
}

export interface FileText {
  /** Without a byte order mark, as editors show it. */
  text: string;
  /** False if bytes had to be replaced: the file has some other encoding than UTF-8 or UTF-16. */
  isExact: boolean;
}

/** @param start The first bytes of a file. */
export function decoderFor(start: Uint8Array, fatal = false): InstanceType<typeof TextDecoder> {
  return new TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[start[0]] ?? 'utf-8', { fatal });
}

export function decode(bytes: Uint8Array): FileText {
  try {
    return { text: decoderFor(bytes, true).decode(bytes), isExact: true };
  } catch {
    return { text: decoderFor(bytes).decode(bytes), isExact: false };
  }
}
