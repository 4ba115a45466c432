/** Text that may be too long for one string. A string is one. Offsets count UTF-16 code units. */
export interface TextSource {
  readonly length: number;
  slice(start: number, end: number): string;
}

export interface Span {
  start: number;
  end: number;
}

/** Replaces a span of the original text. Lists of edits are ascending and do not overlap. */
export interface Edit extends Span {
  text: string;
}

const BLOCK = 1 << 16;

/** A copy for keeping: a slice would keep all the text that it was cut from alive. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

export function applyEdits(text: string, edits: Iterable<Edit>): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const edit of edits) {
    pieces.push(text.slice(copied, edit.start), edit.text);
    copied = edit.end;
  }
  pieces.push(text.slice(copied));
  return pieces.join('');
}

/** The span of `before` outside which both texts agree. */
export function changedSpan(before: string, after: string): Span {
  const shorter = Math.min(before.length, after.length);
  const start = agreeing(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const same = agreeing(shorter - start, (from, to) => tail(before, from, to) === tail(after, from, to));
  return { start, end: before.length - same };
}

/** Comparing whole blocks is many times quicker than comparing characters. */
function agreeing(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = BLOCK; step >= 1; step >>= 4) {
    while (length + step <= limit && agree(length, length + step)) length += step;
  }
  return length;
}

export interface Place {
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
}

/** The places of ascending offsets, in one pass over the text. */
export function placesOf(text: TextSource, offsets: number[]): Place[] {
  let line = 1;
  let lineStart = 0;
  let scanned = 0;
  let afterReturn = false;
  return offsets.map((offset) => {
    while (scanned < offset) {
      const end = Math.min(offset, scanned + BLOCK);
      const block = text.slice(scanned, end);
      for (const match of block.matchAll(/\r\n?|\n/g)) {
        if (!(afterReturn && match.index === 0 && match[0] === '\n')) line++;
        lineStart = scanned + match.index + match[0].length;
      }
      afterReturn = block.endsWith('\r');
      scanned = end;
    }
    return { line, column: offset - lineStart + 1 };
  });
}

export function utf8Length(text: string): number {
  let bytes = text.length;
  if (!/[\u0080-\uffff]/.test(text)) return bytes;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) bytes += code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}
