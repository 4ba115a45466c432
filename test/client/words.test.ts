import { expect, it } from 'vitest';
import {
  describeSaving,
  describeTriples,
  formatBytes,
  formatCount,
  percentOf,
  signed,
  withoutLinks,
} from '../../client/src/shared/words';

it.each([
  [0, '0 B'],
  [999, '999 B'],
  [1000, '1 kB'],
  [11_115, '11.1 kB'],
  [999_600, '1 MB'],
  [1_253_833, '1.25 MB'],
])('writes %i bytes as %s', (bytes, text) => expect(formatBytes(bytes)).toBe(text));

it('tells growth as growth', () => {
  expect(describeTriples({ before: 20, after: 12 })).toBe('20 → 12 triples (−40%)');
  expect(describeTriples({ before: 2000, after: 2500 })).toBe('2,000 → 2,500 triples (+25%)');
  expect([1, 0, -1200].map(describeSaving)).toEqual(['saves 1 triple', 'saves nothing', 'adds 1,200 triples']);
  expect([signed(3), signed(-1500, formatBytes), formatCount(-0)]).toEqual(['+3', '−1.5 kB', '0']);
});

it('never rounds a change away', () => {
  expect(percentOf({ before: 100_000, after: 100_001 })).toBe('<0.1%');
  expect(percentOf({ before: 0, after: 0 })).toBe('0%');
});

it('leaves a notification no link to find, and every visible character', () => {
  const text = withoutLinks('[a](command:x) [b](https://example.org)');
  expect(text).not.toContain('](');
  expect(text.replaceAll('\u200b', '')).toBe('[a](command:x) [b](https://example.org)');
});
