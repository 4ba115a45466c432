import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PairTable } from '../../server/src/base/pair-table';
import { StringBatch } from '../../server/src/base/string-batch';
import { StringTable } from '../../server/src/base/string-table';
import { changedSpan, placesOf, utf8Length } from '../../server/src/base/text';
import { Cancelled, run } from '../../server/src/base/work';
import { runs } from '../support/seeds';

test('a string table numbers strings as a Map would, and gives them back', () => {
  const table = new StringTable();
  const ids = new Map<string, number>();
  const generated = fc.sample(fc.string({ unit: 'binary', maxLength: 40 }), runs(3000));
  const alike = generated.map((_, index) => `${'é/'.repeat(index % 40)}${index % 70}`);
  for (const text of ['', '\0', 'a', 'a\0', '\ufeffa', 'x'.repeat(3 << 20), ...generated, ...alike, ...generated]) {
    expect(table.find(text)).toBe(ids.get(text) ?? -1);
    ids.set(text, ids.get(text) ?? ids.size);
    expect(table.intern(text)).toBe(ids.get(text));
  }
  expect([...ids].filter(([text, id]) => table.text(id) !== text)).toEqual([]);
  const part = Buffer.from('é/1');
  expect([...ids].filter(([text, id]) => table.includes(id, part) !== text.includes('é/1'))).toEqual([]);
});

test('a string table gives a batch the ids that its strings have one by one, also once it reads ahead', () => {
  const table = new StringTable();
  const batch = new StringBatch(500);
  const ids = new Int32Array(batch.capacity);
  batch.reserve(100 * batch.capacity);
  for (let round = 0; round < 300; round++) {
    const numbers = Array.from(ids, (_, at) => 300 * round + (at % 400));
    const texts = numbers.map((number) => `${'é/'.repeat(number % 20)}${number}`);
    batch.truncate(0);
    for (const text of texts) {
      batch.at += new TextEncoder().encodeInto(text, batch.bytes.subarray(batch.at)).written;
      batch.endString();
    }
    table.internAll(batch, ids);
    expect([...ids].join()).toBe(numbers.join());
    expect(texts.map((text) => table.find(text)).join()).toBe(numbers.join());
  }
});

test.each([0, 30, 100])('a pair table keeps its numbers as it grows, with an index up to %i', (secondLimit) => {
  const table = new PairTable(secondLimit);
  const numbers = Array.from({ length: 5000 }, (_, index) => index);
  expect(numbers.map((index) => table.intern(index % 70, Math.floor(index / 70)))).toEqual(numbers);
  expect(numbers.map((index) => table.find(index % 70, Math.floor(index / 70)))).toEqual(numbers);
  expect([table.find(70, 0), table.find(0, 99), table.find(0, -1)]).toEqual([-1, -1, -1]);
});

test('the changed span leaves out all that two texts share at their ends', () => {
  const long = 'ab'.repeat(50_000);
  expect(changedSpan(`${long}xy${long}`, `${long}z${long}`)).toEqual({ start: 100_000, end: 100_002 });
  expect(changedSpan('aa', 'aaa')).toEqual({ start: 2, end: 2 });
});

test('places count every kind of line break once', () => {
  expect(placesOf('a\r\nb\rc\nd', [0, 2, 3, 5, 8]).map(({ line }) => line)).toEqual([1, 2, 2, 3, 4]);
});

test('UTF-8 length', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => utf8Length(text) === Buffer.byteLength(text)),
    runs(200),
  );
});

test('endless work lets other things happen, and can be cancelled', async () => {
  let isCancelled = false;
  setTimeout(() => (isCancelled = true));
  await expect(
    run(
      (function* () {
        for (;;) yield;
      })(),
      { isCancelled: () => isCancelled },
    ),
  ).rejects.toBeInstanceOf(Cancelled);
});
