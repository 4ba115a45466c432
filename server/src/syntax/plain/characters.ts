export const NONE = -1;

/** A constant enum, so that the codes are written into the scanning loops. */
export const enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Apostrophe = 0x27,
  OpenParenthesis = 0x28,
  CloseParenthesis = 0x29,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Greater = 0x3e,
  At = 0x40,
  UpperE = 0x45,
  UpperU = 0x55,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Caret = 0x5e,
  Underscore = 0x5f,
  LowerA = 0x61,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerT = 0x74,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

export const enum Class {
  Space = 0x1,
  Digit = 0x2,
  Letter = 0x4,
  Hex = 0x8,
  Word = 0x10,
  /** In a label or a prefix. */
  Name = 0x20,
  Local = 0x40,
  LocalEscape = 0x80,
  Scheme = 0x100,
  Iri = 0x200,
  /** In a string, where it stands for itself whichever the quotes. */
  Text = 0x400,
  Comment = 0x800,
  Punctuation = 0x1000,
}

const MEMBERS: [Class, RegExp][] = [
  [Class.Space, /[ \t\r\n]/],
  [Class.Digit, /\d/],
  [Class.Letter, /[a-zA-Z]/],
  [Class.Hex, /[\da-fA-F]/],
  [Class.Word, /\w/],
  [Class.Name, /[\w-]/],
  [Class.Local, /[\w:-]/],
  [Class.LocalEscape, /[_~.\-!$&'()*+,;=/?#@%]/],
  [Class.Scheme, /[a-zA-Z\d+.-]/],
  [Class.Iri, /[^\0- <>"{}|^`\\]/],
  [Class.Text, /[^\0"'\\\r\n]/],
  [Class.Punctuation, /[.;,()[\]}]/],
  [Class.Comment, /[^\0\r\n]/],
];

/** The classes of each byte. Zero has none, so it ends every scan. */
const CLASSES = Uint16Array.from({ length: 256 }, (_, byte) =>
  MEMBERS.reduce((sum, [bit, pattern]) => (pattern.test(String.fromCharCode(byte)) ? sum | bit : sum), 0),
);

export function is(byte: number, anyOf: Class): boolean {
  return (CLASSES[byte] & anyOf) !== 0;
}

/** The offset of the first byte from `start` on that is not of the class. */
export function skip(bytes: Uint8Array, start: number, anyOf: Class): number {
  const classes = CLASSES;
  let at = start;
  while ((classes[bytes[at]] & anyOf) !== 0) at++;
  return at;
}

/** As `skip` for one class, and quicker on long runs. The bytes must end in four zeros. */
export function skipLong(bytes: Uint8Array, view: DataView, start: number, only: Class): number {
  const classes = CLASSES;
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const all = classes[word & 255] & classes[(word >> 8) & 255] & classes[(word >> 16) & 255] & classes[word >>> 24];
    if ((all & only) === 0) return skip(bytes, at, only);
  }
}

/** The length in bytes of a letter beyond ASCII that may stand anywhere in a name; 0 for all else, and for rare ones. */
export function letterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0xc3 || lead > 0xed) return 0;
  const high = ((lead & 0x1f) << 6) | (bytes[at + 1] & 0x3f);
  if (lead < 0xe0) return high === 0xd7 || high === 0xf7 || (high >= 0x300 && high < 0x380) ? 0 : 2;
  const code = (high << 6) | (bytes[at + 2] & 0x3f);
  return code < 0x2000 || code > 0x3000 ? 3 : 0;
}
