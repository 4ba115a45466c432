import { afterEach, expect, test, vi } from 'vitest';
import { MemoryGuard } from '../../server/src/cli/memory';

afterEach(() => vi.restoreAllMocks());

/** Reads a file in a hundred steps, and returns the refusal with the step at which it came. */
function refusalOf(limit: number, megabytesAt: (percent: number) => number) {
  let percent = 0;
  vi.spyOn(process.memoryUsage, 'rss').mockImplementation(() => megabytesAt(percent) * 2 ** 20);
  const guard = new MemoryGuard(limit);
  try {
    while (++percent <= 100) guard.check({ phase: 'Reading', fraction: percent / 100 });
  } catch (error) {
    return { percent, message: error.message };
  }
  return undefined;
}

test('a file that will not fit is refused long before the limit is reached, with what it needs', () => {
  expect(refusalOf(4000, (percent) => 64 + 64 * percent)).toEqual({
    percent: 4,
    message: expect.stringContaining('4,000 MB are available, and this file needs about 8,080 MB'),
  });
});

test('a file that fits is read to its end', () => {
  expect(refusalOf(8100, (percent) => 64 + 64 * percent)).toBeUndefined();
});

test("the runtime's own growth at the start is not taken for the file's", () => {
  expect(refusalOf(2000, (percent) => (percent === 0 ? 64 : 300 + 5 * percent))).toBeUndefined();
});

test('a table that doubles in one step is not taken for steady growth', () => {
  expect(refusalOf(4000, (percent) => 64 + 16 * percent + (percent >= 17 ? 256 : 0))).toBeUndefined();
});

test('growth that comes without warning is refused at the limit', () => {
  expect(refusalOf(1000, (percent) => (percent < 90 ? 64 : 1001))).toEqual({
    percent: 90,
    message: expect.stringContaining('1,000 MB are available, and this file needs more than that'),
  });
});
