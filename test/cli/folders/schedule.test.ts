import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { drawProgress } from '../../../server/src/cli/progress';
import { outcomesOf } from '../../../server/src/cli/job/schedule';

const world = vi.hoisted(() => ({ running: new Set<string>(), starts: [] as string[], threads: 0 }));

vi.mock('../../../server/src/cli/progress');
vi.mock('../../../server/src/cli/job/task', () => ({
  perform: async (_, { path }) => ({ messages: [`${path} beside ${world.running.size + world.threads}`], result: {} }),
}));

// A file's name says what becomes of it in a thread.
vi.mock('../../../server/src/cli/job/thread', () => ({
  FileThread: class {
    isGone = false;
    constructor() {
      world.threads++;
    }
    async perform({ path }) {
      world.starts.push([...world.running.add(path)].join('+'));
      for (let turn = path.startsWith('slow') ? 20 : 1; turn > 0; turn--) await setImmediate();
      world.running.delete(path);
      return path === 'fatal' ? undefined : { messages: [path], wasCrowded: path === 'greedy' };
    }
    halt() {}
    async close() {
      world.threads--;
    }
  },
}));

async function messagesOf(megabytes: Record<string, number>, maxMemory = 1e6) {
  world.starts = [];
  const files = Object.entries(megabytes).map(([path, size]) => ({ path, relative: path, bytes: size * 2 ** 20 }));
  const messages = [];
  for await (const { outcome } of outcomesOf({ command: 'expand', flags: { namespace: '', maxMemory } }, files, 2))
    messages.push(...outcome.messages);
  return messages;
}

test('a large file starts first, and the small ones pass it by', async () => {
  expect(await messagesOf({ a: 2, b: 2, c: 2, slow: 100 })).toEqual(['a', 'b', 'c', 'slow']);
  expect(world.starts).toEqual(['slow', 'slow+a', 'slow+a+b', 'slow+b+c']);
});

test('a thread holds many tiny files at once, but not all', async () => {
  await messagesOf(Object.fromEntries(Array.from({ length: 100 }, (_, name) => [name, 0])));
  expect(Math.max(...world.starts.map((names) => names.split('+').length))).toBe(48);
});

test('one bar counts the files, and fills by their sizes', async () => {
  vi.mocked(drawProgress).mockClear();
  await messagesOf({ a: 1, b: 1, slow: 8 });
  expect(vi.mocked(drawProgress).mock.calls.flat()).toEqual([
    { phase: '1 of 3 files', fraction: expect.closeTo(0.1) },
    { phase: '2 of 3 files', fraction: expect.closeTo(0.2) },
    { phase: '3 of 3 files', fraction: 1 },
  ]);
});

test('large files run side by side only if both fit', async () => {
  await messagesOf({ a: 1000, b: 1000 }, 10_000);
  expect(world.starts).toEqual(['a', 'a+b']);
  await messagesOf({ a: 1000, b: 1000 }, 6000);
  expect(world.starts).toEqual(['a', 'b']);
});

test.each(['greedy', 'fatal'])('a %s file is done again with no thread or file beside it', async (name) => {
  const messages = await messagesOf({ a: 0, [name]: 0, slow: 0, b: 0, c: 0 });
  expect(messages).toEqual(['a', `${name} beside 0`, 'slow', 'b', 'c']);
  expect(world.threads).toBe(0);
});
