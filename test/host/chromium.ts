import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { root } from './install';

export function findOnPath(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

const findChromium = () =>
  findOnPath('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable') ??
  [chromium.executablePath()].find(existsSync);

function installChromium() {
  console.error('Installing Chromium...');
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const run = (command: string, ...args: string[]) => spawnSync(command, args, { env, stdio: ['ignore', 2, 2] });
  if (process.getuid?.() === 0 && findOnPath('apt-get')) {
    run('apt-get', 'update', '-qq');
    run('apt-get', 'install', '-y', '-qq', '--no-install-recommends', 'chromium');
  }
  // Playwright's own build goes to the user's cache, so it needs no privileges.
  const playwright = path.join(root, 'node_modules/playwright-core/cli.js');
  if (!findChromium()) run(process.execPath, playwright, 'install', 'chromium');
}

/** The path of Chromium. Installs it if there is none. */
export function ensureChromium() {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  if (!findChromium()) installChromium();
  const found = findChromium();
  if (!found) throw new Error('Could not install Chromium. Install it, or set CHROMIUM to the path of its executable.');
  return found;
}

/** A headless browser that can reach nothing but loopback. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: ensureChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-first-run',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
