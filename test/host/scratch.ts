import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root } from './install';

export const removeFolder = (folder: string) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

/** A new folder that is removed when the process exits, if not before. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'rdff-'));
  process.once('exit', () => removeFolder(folder));
  return folder;
}

/** Makes a workspace for tests to spoil: copies of examples/ and, when it is there, of the public data as data/. */
export function createWorkspace(parent: string) {
  const workspace = path.join(parent, 'workspace');
  const data = process.env.RDF_FACTORIZER_DATA;
  mkdirSync(workspace);
  cpSync(path.join(root, 'examples'), path.join(workspace, 'examples'), { recursive: true });
  if (data) cpSync(data, path.join(workspace, 'data'), { recursive: true, dereference: true });
  return workspace;
}
