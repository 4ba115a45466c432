import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { root } from './install';

/** Builds and packages the extension into the folder, and returns the path of the .vsix. */
export function packageExtension(folder: string, project = root) {
  const vsix = path.join(folder, 'rdf-factorizer.vsix');
  execFileSync('npm', ['run', 'package', '--', '--out', vsix], {
    cwd: project,
    encoding: 'utf8',
    stdio: 'pipe',
    shell: process.platform === 'win32',
  });
  return vsix;
}
