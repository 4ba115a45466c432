// npm runs this after `npm install`, before `npm pack`, and in its own clone when installing from a git URL.
import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { ensurePackages, readJson, root } from './project.mjs';

/**
 * Under `npm install --global git+...`, the npm that prepares the clone inherits --global. Instead of installing
 * the build's packages, it sets our install folder aside and links the clone there, which is deleted a moment later.
 */
function restoreGlobalFolder() {
  const { npm_config_global: global, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: inClone } = process.env;
  if (!inClone || global !== 'true' || !prefix) return;
  const { name } = readJson('package.json');
  const modules = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const folder = path.join(modules, name);
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  // One with a manifest is an earlier version, which the outer npm has set aside in the same way.
  const setAside = readdirSync(modules)
    .filter((entry) => new RegExp(`^\\.${name}-\\w{8}$`).test(entry))
    .map((entry) => path.join(modules, entry))
    .find((candidate) => !existsSync(path.join(candidate, 'package.json')));
  if (setAside) renameSync(setAside, folder);
  else mkdirSync(folder);
}

restoreGlobalFolder();
ensurePackages();
await import('./build.mjs');
