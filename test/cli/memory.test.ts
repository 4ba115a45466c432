import { afterEach, expect, test, vi } from 'vitest';
import { finish } from '../../server/src/base/work';
import { MemoryGuard } from '../../server/src/cli/memory';
import { parse } from '../../server/src/syntax/document';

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

test('memory that one long statement takes is not extrapolated', () => {
  const rss = vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(0);
  const guard = new MemoryGuard(4000);
  const checkAt = (megabytes: number, fraction: number) => {
    rss.mockReturnValue(megabytes * 2 ** 20);
    guard.check({ phase: 'Reading', fraction });
  };
  expect(() => [0, 200, 400, 800].forEach((megabytes) => checkAt(megabytes, 0.001))).not.toThrow();
  expect(() => checkAt(900, 1)).not.toThrow();
});

test.each([
  ['laid out', '1'],
  ['read by n3', '.5'],
])('a statement that is too large to be %s is refused with its place', (_, first) => {
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(0);
  const text = `<a:s> <a:p> 1 .\n<a:s> <a:p> ${first}${', 2'.repeat(70_000)} .\n`;
  const layOut = (megabytes: number) => {
    const guard = new MemoryGuard(megabytes);
    const document = finish(parse(text, 'turtle', { requireRoom: (...size) => guard.requireRoom(...size) }));
    return document.layoutOf(1).lists[0].entries.length;
  };
  expect(() => layOut(20)).toThrow(
    expect.objectContaining({ offset: 15, message: expect.stringMatching(/held whole/) }),
  );
  expect(layOut(200)).toBe(70_001);
});
