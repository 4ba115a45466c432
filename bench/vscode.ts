// Large files in the real editor, with the packaged extension.
import type { Page } from 'playwright-core';
import { counted, formatCount } from '../server/src/base/words';
import { type Editor, openEditor } from '../test/host/editor';
import { hostIsSupported } from '../test/host/install';
import { scratchFolder } from '../test/host/scratch';
import { packageExtension } from '../test/host/vsix';
import { median } from './measure';
import { sensorText } from './sensor-data';

const ROUNDS = 3;
const PATIENCE_MS = 300_000;
/** A reading is two instances and nine triples. */
const TRIPLES_PER_INSTANCE = 4.5;
const STATUS_ITEM = '[id="rdf-factorizer.rdf-factorizer.savings"]';

interface Timing {
  milliseconds: number;
  /** The longest time for which the window could not react. */
  stall: number;
}

type Timings = Record<string, Timing>;

function turtleOfSize(bytes: number): string {
  const sample = 90_000;
  const triples = Math.ceil((sample * bytes) / sensorText({ triples: sample, format: 'turtle' }).length);
  return sensorText({ triples, format: 'turtle' });
}

/** A stall is a gap between the ticks of a timer on the window's thread. */
async function timed(page: Page, act: () => Promise<unknown>): Promise<Timing> {
  const watch = await page.evaluateHandle(() => {
    const state = {
      last: performance.now(),
      longest: 0,
      timer: undefined as ReturnType<typeof setInterval> | undefined,
    };
    state.timer = setInterval(() => {
      state.longest = Math.max(state.longest, performance.now() - state.last);
      state.last = performance.now();
    }, 4);
    return state;
  });
  const start = performance.now();
  await act();
  const milliseconds = performance.now() - start;
  const stall = await watch.evaluate(({ timer, longest, last }) => {
    clearInterval(timer);
    return Math.max(longest, performance.now() - last);
  });
  return { milliseconds, stall };
}

async function measure(editor: Editor, file: string): Promise<Timings> {
  const { page } = editor;
  const status = (text: string | RegExp): Promise<void> => page.locator(STATUS_ITEM, { hasText: text }).waitFor();
  const step = (act: () => Promise<unknown>, until: () => Promise<unknown>): Promise<Timing> =>
    timed(page, () => act().then(until));
  const dirtyTab = page.locator('.tab.active.dirty');
  const timings: Timings = {};

  timings['Open, until the savings show'] = await step(
    () => editor.openFile(file),
    () => status('Save'),
  );
  const total = (await page.locator(STATUS_ITEM).innerText()).trim();
  await page.keyboard.press('Control+End');
  timings['Type a stray character, until its error shows'] = await step(
    () => page.keyboard.type('!'),
    () => page.locator('.squiggly-error').first().waitFor(),
  );
  await page.keyboard.press('Control+z');
  await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
  await status(total);
  timings['Factorize All Classes, until the text has changed'] = await step(
    () => editor.runCommand('Factorize All Classes'),
    () => dirtyTab.waitFor(),
  );
  timings['… then until it is analyzed again'] = await timed(page, () => status(/^\s*[\d,]+ triples/));
  timings['Undo, until the savings show again'] = await step(
    () => page.keyboard.press('Control+z'),
    () => status(total),
  );
  await dirtyTab.waitFor({ state: 'detached' });
  await editor.runCommand('View: Close All Editors');
  await page.locator(STATUS_ITEM).waitFor({ state: 'hidden' });
  return timings;
}

/** The peer: what the editor itself needs to put as much text in place, with no extension involved. */
async function measurePlainEdit(editor: Editor, file: string): Promise<Timing> {
  const { page } = editor;
  await editor.openFile(file);
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Delete');
  await page.locator('.tab.active.dirty').waitFor();
  const timing = await timed(page, async () => {
    await page.keyboard.press('Control+z');
    await page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
  });
  await editor.runCommand('View: Close All Editors');
  return timing;
}

async function measureRounds(text: string, count: number): Promise<Timings[]> {
  const names = Array.from({ length: count }, (_, round) => `round-${round}`);
  const files = Object.fromEntries(names.flatMap((name) => [`${name}.ttl`, `${name}.txt`]).map((file) => [file, text]));
  const editor = await openEditor({ files, settings: { 'workbench.editorLargeFileConfirmation': 1024 } });
  editor.page.setDefaultTimeout(PATIENCE_MS);
  try {
    const rounds: Timings[] = [];
    for (const name of names) {
      const timings = await measure(editor, `${name}.ttl`);
      timings['VS Code alone: restore the deleted text of a `.txt` copy'] = await measurePlainEdit(
        editor,
        `${name}.txt`,
      );
      rounds.push(timings);
    }
    return rounds;
  } finally {
    await editor.close();
  }
}

function medianSeconds(milliseconds: number[]): string {
  return `${(median(milliseconds) / 1000).toFixed(2)} s`;
}

export async function benchmarkVsCode(roundCount = ROUNDS): Promise<string> {
  if (!hostIsSupported) return '## In VS Code\n\nNot measured: the test editor needs Linux x64.\n';
  process.env.RDF_FACTORIZER_VSIX ||= packageExtension(scratchFolder());
  const instances = 100_000;
  const cases = [
    {
      name: `${formatCount(instances)} instances`,
      text: sensorText({ triples: instances * TRIPLES_PER_INSTANCE, format: 'turtle' }),
    },
    { name: 'A large file', text: turtleOfSize(30e6) },
  ];
  const lines = [
    '## In VS Code',
    '',
    'The packaged extension in code-server and headless Chromium, on generated sensor data in Turtle. Median of',
    `${counted(roundCount, 'round')}. Times include driving the window. A stall is a time in`,
    'which the window cannot react.',
  ];
  for (const { name, text } of cases) {
    const rounds = await measureRounds(text, roundCount);
    lines.push('', `| ${name}, ${(text.length / 1e6).toFixed(0)} MB | Time | Longest stall |`, '| --- | ---: | ---: |');
    for (const step of Object.keys(rounds[0])) {
      const seconds = (figure: keyof Timing): string => medianSeconds(rounds.map((round) => round[step][figure]));
      lines.push(`| ${step} | ${seconds('milliseconds')} | ${seconds('stall')} |`);
    }
  }
  return `${lines.join('\n')}\n`;
}
