// Takes the arguments that @vscode/test-electron gives to desktop VS Code, runs the tests in code-server,
// and exits with their result.
import { statSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { startWorkbench, type Workbench } from './workbench';

const TIMEOUT_MINUTES = 20;
const SERVED_AT = '/extension-under-test/';

const { values, positionals } = parseArgs({ strict: false });
const extension = String(values.extensionDevelopmentPath);
const tests = String(values.extensionTestsPath);
const [folder] = positionals;

function openInNodeHost({ server, page }: Workbench) {
  const { url, remoteUri } = server;
  const payload = { extensionDevelopmentPath: remoteUri(extension), extensionTestsPath: remoteUri(tests) };
  return page.goto(url(folder, payload));
}

/** An extension that comes over HTTP can run nowhere but in the web worker host. */
async function openInWebHost({ server, page }: Workbench) {
  await page.context().route(`${server.origin}${SERVED_AT}**`, (route) => {
    const { pathname } = new URL(route.request().url());
    const file = path.join(extension, decodeURIComponent(pathname.slice(SERVED_AT.length)));
    const found = file.startsWith(extension + path.sep) && statSync(file, { throwIfNoEntry: false })?.isFile();
    return route.fulfill(found ? { path: file } : { status: 404 });
  });
  const served = (file: string) => ({
    scheme: 'http',
    authority: new URL(server.origin).host,
    path: path.posix.join(SERVED_AT, path.relative(extension, file)).replace(/\/$/, ''),
  });
  const development = { extensions: [served(extension)], extensionTestsPath: served(tests) };
  // The URL cannot name such an extension; the configuration that the page is delivered with can.
  await page.addInitScript((extra) => {
    new MutationObserver((_, observer) => {
      const element = document.getElementById('vscode-workbench-web-configuration');
      if (!element?.dataset.settings) return;
      observer.disconnect();
      const settings = JSON.parse(element.dataset.settings);
      settings.developmentOptions = { ...settings.developmentOptions, ...extra };
      element.dataset.settings = JSON.stringify(settings);
    }).observe(document, { childList: true, subtree: true });
  }, development);
  await page.goto(server.url(folder));
}

/** What the workbench logs about itself in every run. */
const CHATTER = [
  /^(Resolv\w+ connection token|Creating a socket|Creation of workbench|Ignoring fetching|Updating additional)/,
  /^\[(reconnection-grace-time|Service Worker|AccountPolicyGate|AgentHost:remote)\]/,
  /^Timed out waiting for authentication provider|^Request to .*package\.nls\.json/,
  /^(Canceled: Canceled|\[(chat-stt|DefaultAccount)\])/,
];

async function runTests(workbench: Workbench) {
  const { page } = workbench;
  let finish: (exitCode: number) => void;
  const finished = new Promise<number>((resolve) => (finish = resolve));
  const fail = (message: string) => {
    console.error(message);
    finish(1);
  };
  setTimeout(() => fail(`The tests did not end within ${TIMEOUT_MINUTES} minutes.`), TIMEOUT_MINUTES * 60_000).unref();
  page.on('crash', () => fail('The workbench crashed.'));
  page.on('console', (message) => message.text().includes('No extension host found') && fail(message.text()));
  // The workbench reports to these two when it runs extension tests.
  await page.exposeFunction('codeAutomationExit', (exitCode: number) => finish(exitCode));
  await page.exposeFunction('codeAutomationLog', (_level: string, parts: unknown[]) => {
    if (!CHATTER.some((pattern) => pattern.test(String(parts[0])))) console.log(...parts);
  });
  await (values.extensionDevelopmentKind === 'web' ? openInWebHost : openInNodeHost)(workbench);
  return finished;
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));
const workbench = await startWorkbench({ development: true });
process.exitCode = await runTests(workbench).finally(workbench.stop);
