import { isAscii, isUtf8 } from 'node:buffer';
import { Refusal } from '../../base/refusal';

/** A byte-order mark is decoded like any character, so it is written back like any. */
export interface Encoding {
  name: string;
  /** How many of the bytes make whole characters, if more bytes follow. */
  wholeLength(bytes: Buffer): number;
  /** The first byte that is not part of a character, or -1. */
  firstInvalid(bytes: Buffer): number;
  decode(bytes: Buffer): string;
  /** Whether each of the bytes is a valid character. */
  isOneByteEach(bytes: Buffer): boolean;
  /** The length of the text that valid bytes decode to. */
  lengthOf(bytes: Buffer): number;
  /** Returns the number of bytes, which is at most three a character. */
  encodeInto(text: string, bytes: Buffer): number;
  sizeOf(text: string): number;
}

const encoder = new TextEncoder();

/** Several times quicker than decoding. */
function utf16Length(utf8: Buffer): number {
  const view = new DataView(utf8.buffer, utf8.byteOffset, utf8.length);
  let length = utf8.length;
  for (let at = 0; at < utf8.length; at++) {
    while (at + 4 < utf8.length && (view.getInt32(at) & 0x80808080) === 0) at += 4;
    if (utf8[at] >> 6 === 0b10) length--;
    else if (utf8[at] >= 0xf0) length++;
  }
  return length;
}

export const UTF8: Encoding = {
  name: 'UTF-8',
  wholeLength(bytes) {
    let lead = bytes.length - 1;
    while (lead > bytes.length - 4 && bytes[lead] >> 6 === 0b10) lead--;
    return bytes[lead] >= 0xc0 ? lead : bytes.length;
  },
  firstInvalid(bytes) {
    if (isAscii(bytes) || isUtf8(bytes)) return -1;
    // Decoding puts a replacement character at the first bad byte, which encodes differently.
    const again = Buffer.from(bytes.toString());
    let at = 0;
    while (at < bytes.length && bytes[at] === again[at]) at++;
    while (again[at] >> 6 === 0b10) at--;
    return at;
  },
  decode: (bytes) => bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'),
  isOneByteEach: isAscii,
  lengthOf: (bytes) => (isAscii(bytes) ? bytes.length : utf16Length(bytes)),
  encodeInto: (text, bytes) => encoder.encodeInto(text, bytes).written,
  sizeOf: (text) => Buffer.byteLength(text),
};

function utf16(name: string, isBigEndian: boolean): Encoding {
  const decode = (bytes: Buffer): string =>
    (isBigEndian ? Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16() : bytes).toString('utf16le');
  return {
    name,
    wholeLength: (bytes) => bytes.length - (bytes[bytes.length - (isBigEndian ? 2 : 1)] >> 2 === 0xd8 >> 2 ? 2 : 0),
    firstInvalid(bytes) {
      const lone = decode(bytes).search(/\p{Surrogate}/u);
      return lone >= 0 ? 2 * lone : bytes.length % 2 === 1 ? bytes.length - 1 : -1;
    },
    decode,
    isOneByteEach: () => false,
    lengthOf: (bytes) => bytes.length >> 1,
    encodeInto(text, bytes) {
      const length = bytes.write(text, 'utf16le');
      if (isBigEndian) bytes.subarray(0, length).swap16();
      return length;
    },
    sizeOf: (text) => 2 * text.length,
  };
}

const UTF16_LE = utf16('UTF-16LE', false);
const UTF16_BE = utf16('UTF-16BE', true);

/** By the byte-order mark or, as RDF starts with an ASCII character, by a zero byte beside it. */
export function detectEncoding(start: Buffer): Encoding {
  const hex = start.subarray(0, 4).toString('hex');
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(hex))
    throw new Refusal('The file is UTF-32, or no text at all. Convert it to UTF-8.');
  if (/^(fffe|(?!00)..00)/.test(hex)) return UTF16_LE;
  return /^(feff|00(?!00))/.test(hex) ? UTF16_BE : UTF8;
}

/** Whether the bytes start a character that more bytes could finish. */
export function isUnfinished(bytes: Buffer, { name }: Encoding): boolean {
  return new TextDecoder(name, { ignoreBOM: true }).decode(bytes, { stream: true }) === '';
}
