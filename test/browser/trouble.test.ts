import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { afterAll, beforeAll, it, vi } from 'vitest';
import { type Editor, openEditor } from '../host/editor';
import { button, expectText, notifications, openPanel, statusBar, typeAtEnd } from './support';

let editor: Editor;

/** The server of this test's editor and no other: it runs in the scratch workspace. */
function isOwnServer(pid: string) {
  try {
    return (
      readlinkSync(`/proc/${pid}/cwd`) === editor.workspace &&
      readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('dist/server.js')
    );
  } catch {
    return false;
  }
}

const serverPid = async (except?: number) =>
  Number(
    await vi.waitUntil(() => readdirSync('/proc').find((pid) => Number(pid) !== except && isOwnServer(pid)), 60_000),
  );

beforeAll(async () => {
  editor = await openEditor({ file: 'examples/paper.ttl' });
  await openPanel(editor);
  await statusBar(editor).getByText('Save 8 triples').waitFor();
});
afterAll(() => editor.close());

it('shows progress on a slow server, and applies nothing after Cancel or after typing', async () => {
  const progress = notifications(editor).filter({ hasText: 'Factorizing paper.ttl' });
  const pid = await serverPid();
  process.kill(pid, 'SIGSTOP');
  try {
    await editor.runCommand('Factorize All Classes');
    await progress.getByRole('button', { name: 'Cancel' }).click();
    await progress.waitFor({ state: 'detached' });

    await editor.runCommand('Factorize All Classes');
    await progress.waitFor();
    await typeAtEnd(editor, ':c5 a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 .\n');
    await editor.webview.getByRole('progressbar').waitFor();
  } finally {
    process.kill(pid, 'SIGCONT');
  }
  await expectText(notifications(editor), /changed/);
  await expectText(editor.webview.locator('.tiles').first(), '24 → 13');
});

it('gives up on a server that keeps crashing, says so, and starts it again on request', async () => {
  const stopped = statusBar(editor).filter({ hasText: 'stopped' });
  const newClass = (n: number) => editor.webview.getByRole('radio', { name: `:New${n}` });
  let pid: number | undefined;
  for (let crashes = 0; crashes < 5; crashes++) {
    pid = await serverPid(pid);
    // Only a server that has answered is past its start.
    await typeAtEnd(editor, `:new${crashes} a :New${crashes} .\n`);
    await newClass(crashes).waitFor();
    process.kill(pid, 'SIGKILL');
  }
  await stopped.waitFor();
  await expectText(editor.webview.getByRole('alert'), 'The server is not running');
  await button(editor, 'Restart server').click();
  await newClass(4).waitFor();
  await stopped.waitFor({ state: 'detached' });
});
