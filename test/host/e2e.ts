// What test/e2e may know about its surroundings. Runs inside the extension host, so it uses no Node API.
import * as vscode from 'vscode';

/** Filled in by run-e2e.ts when it bundles the tests. */
declare const E2E_RUN: { host: 'node' | 'web'; withoutData: boolean; grep?: string };

/** `host` is the extension host that the tests are in; tests on public data skip themselves `withoutData`. */
export const { host, withoutData, grep } = E2E_RUN;

/** A file of the scratch workspace, such as `examples/paper.ttl` or `data/real/qudt-units.ttl`. */
export function workspaceUri(relativePath = '') {
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (!folder) throw new Error('No workspace folder is open.');
  return vscode.Uri.joinPath(folder.uri, relativePath);
}
