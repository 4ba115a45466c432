import * as fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ScratchFile } from '../../server/src/cli/io/scratch';
import { WriteBehind } from '../../server/src/cli/io/write-behind';
import { inFolder } from '../support/cli';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, write: vi.fn(real.write), writeSync: vi.fn(real.writeSync) };
});

const PIECES = Array.from({ length: 300 }, (_, index) => Buffer.alloc(index === 250 ? 3e6 : 99_991, `${index} `));

async function written(piecesPerTurn: number) {
  const file = new ScratchFile(inFolder().folder);
  const writer = new WriteBehind(file);
  onTestFinished(() => writer.rest().then(() => file.close()));
  for (const [index, piece] of PIECES.entries()) {
    writer.write(piece);
    if (index % piecesPerTurn === 0) await setImmediate();
  }
  await writer.finish();
  return fs.readFileSync(file.path);
}

test.each([5, 1000])('all bytes arrive in their order, with a turn after %i pieces', async (piecesPerTurn) => {
  vi.mocked(fs.write).mockClear();
  expect((await written(piecesPerTurn)).equals(Buffer.concat(PIECES))).toBe(true);
  expect(fs.write).toHaveBeenCalled();
});

test('a write that falls short is completed', async () => {
  vi.mocked(fs.write).mockImplementationOnce((descriptor, bytes, start, _, position, done) =>
    process.nextTick(done, null, fs.writeSync(descriptor, bytes, start, 1000, position)),
  );
  expect((await written(5)).equals(Buffer.concat(PIECES))).toBe(true);
});

test('a write that fails behind the writer is not overlooked', async () => {
  const full = new Error('ENOSPC');
  vi.mocked(fs.write).mockImplementationOnce((...args) =>
    process.nextTick(() => {
      vi.mocked(fs.writeSync).mockImplementationOnce(() => {
        throw full;
      });
      args.at(-1)(full);
    }),
  );
  await expect(written(1000)).rejects.toBe(full);
});
