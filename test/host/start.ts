// The body of `npm start`: the user's VS Code if there is one, else code-server.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } from '@vscode/test-electron';
import { findOnPath } from './chromium';
import { startCodeServer } from './code-server';
import { cacheFolder, hostIsSupported, root } from './install';
import { scratchFolder } from './scratch';
import { packageExtension } from './vsix';

// A copy that git ignores, so that trying the extension changes nothing in the project. Edits to it are kept.
const folder = path.join(root, 'out/examples');
const example = path.join(folder, 'weather.ttl');

function findDesktopEditor() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  const suffix = process.platform === 'win32' ? '.cmd' : '';
  const names = ['code', 'code-insiders', 'codium'].map((name) => name + suffix);
  const macApplication = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';
  const found = findOnPath(...names) ?? [macApplication].find(existsSync);
  // The `code` of a remote terminal cannot open an extension under development.
  return found?.includes('remote-cli') ? undefined : found;
}

function openOnDesktop(editor: string) {
  const shell = process.platform === 'win32';
  const command = [editor, '--new-window', `--extensionDevelopmentPath=${root}`, folder, example];
  const [executable, ...args] = command.map((part) => (shell ? `"${part}"` : part));
  execFileSync(process.execPath, [path.join(root, 'scripts/build.mjs')], { stdio: 'inherit' });
  execFileSync(executable, args, { stdio: 'inherit', shell });
  console.log(`Opened ${example} in ${editor}.`);
}

async function serve() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  console.error('Packaging the extension...');
  const extensions = [packageExtension(scratchFolder())];
  const server = await startCodeServer({ extensions, port: Number(process.env.PORT ?? 0) });
  console.log(`
RDF Factorizer is running in code-server. Open this address in a browser:

  ${server.url(folder, { openFile: server.remoteUri(example) })}

  Password: ${server.password}

Press Ctrl+C to stop.`);
}

cpSync(path.join(root, 'examples'), folder, { recursive: true, force: false });
const editor = findDesktopEditor();
if (editor) openOnDesktop(editor);
else if (hostIsSupported) await serve();
else openOnDesktop(resolveCliPathFromVSCodeExecutablePath(await downloadAndUnzipVSCode({ cachePath: cacheFolder })));
