// What the scripts share. Imports no package: it runs before any is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const root = path.dirname(import.meta.dirname);

export const readJson = (...parts) => JSON.parse(readFileSync(path.resolve(root, ...parts), 'utf8'));

/** Runs npm in the project and says whether it succeeded. */
export function npm(args, stdio = 'inherit') {
  // On Windows npm is a batch file, which only a shell can start.
  return spawnSync('npm', args, { cwd: root, stdio, shell: process.platform === 'win32' }).status === 0;
}

function packagesAreCurrent() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = path.join(root, 'node_modules', name, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`]?.version;
  });
}

/** Installs the project's packages unless they are there. Exits if that fails. */
export function ensurePackages() {
  if (packagesAreCurrent()) return;
  console.error('Installing packages...');
  // The npm that called us hands down its own flags, such as --global, through the environment.
  const local = ['--global=false', '--location=project', '--dry-run=false', '--include=dev'];
  if (!npm(['install', '--no-save', '--ignore-scripts', '--no-audit', '--no-fund', ...local], ['ignore', 2, 2])) {
    process.exit(1);
  }
}
