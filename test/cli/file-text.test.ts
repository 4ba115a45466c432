import { closeSync, openSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { noise } from '../../bench/sensor-data';
import { finish } from '../../server/src/base/work';
import { UTF8 } from '../../server/src/cli/io/encoding';
import { FileText } from '../../server/src/cli/io/file-text';
import { inFolder } from '../support/cli';
import { runs } from '../support/seeds';

const PIECES = ['plain words ', 'é', '東', '😀', '\n', 'x'];
/** Too long to be held in one piece. */
const TEXT = `#${Array.from({ length: 200_000 }, (_, index) => PIECES[Math.floor(noise(1, index) * PIECES.length)]).join('')}`;

function open(encoding: BufferEncoding) {
  const file = inFolder({ data: Buffer.from(TEXT, encoding) }).at('data');
  const descriptor = openSync(file, 'r');
  onTestFinished(() => closeSync(descriptor));
  const text = new FileText(descriptor);
  finish(text.scan());
  return { file, text, shared: FileText.of(text.scanned) };
}

describe.each(['utf8', 'utf16le'] as const)('a file in %s', (encoding) => {
  test('gives the slices of its text, in any order and on either thread', () => {
    const { text, shared } = open(encoding);
    expect([text.length, shared.length]).toEqual([TEXT.length, TEXT.length]);
    fc.assert(
      fc.property(fc.nat(TEXT.length), fc.constantFrom(0, 1, 100, 5000, 200_000), (start, length) => {
        const end = Math.min(TEXT.length, start + length);
        return [text, shared].every((source) => source.slice(start, end) === TEXT.slice(start, end));
      }),
      runs(500),
    );
  });

  test('gives whole characters from the byte where one starts', () => {
    const { shared } = open(encoding);
    fc.assert(
      fc.property(fc.oneof(fc.nat(TEXT.length), fc.constant(TEXT.length)), (offset) => {
        fc.pre(TEXT.slice(0, offset).isWellFormed());
        const position = shared.byteOffsetOf(offset);
        const read = shared.bytesFrom(position).toString(encoding);
        expect(position).toBe(Buffer.byteLength(TEXT.slice(0, offset), encoding));
        expect(read.isWellFormed() && TEXT.startsWith(read, offset)).toBe(true);
        expect(read === '').toBe(offset === TEXT.length);
      }),
      runs(100),
    );
  });

  test('notices bytes that have turned invalid', () => {
    const { file, text } = open(encoding);
    writeFileSync(file, Buffer.alloc(text.byteLength, 0xdc));
    expect(() => text.bytesFrom(0)).toThrow('The file changed');
  });
});

test('a text with an encoding of its own is not for a second thread', () => {
  const descriptor = openSync('examples/paper.ttl', 'r');
  onTestFinished(() => closeSync(descriptor));
  const texts = [undefined, UTF8, { ...UTF8 }].map((encoding) => new FileText(descriptor, encoding));
  expect(texts.map(({ canBeShared }) => canBeShared)).toEqual([true, true, false]);
});
