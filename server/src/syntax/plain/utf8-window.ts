const encoder = new TextEncoder();
/** Zeros after the text end every scan, and let it be read by whole words. */
const PADDING = 16;

/** A piece of text as UTF-8, with the offsets in both forms. */
export class Utf8Window {
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  /** In bytes. */
  length = 0;
  private isAscii = true;
  /** The place that was converted last. */
  private byte = 0;
  private char = 0;

  /** @param text Well-formed UTF-16. */
  load(text: string): void {
    this.reserve(3 * text.length);
    const { written } = encoder.encodeInto(text, this.bytes);
    this.start(written, written === text.length);
  }

  /** @param bytes Valid UTF-8. */
  loadBytes(bytes: Uint8Array, isAscii: boolean): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes);
    this.start(bytes.length, isAscii);
  }

  /** Quick for ascending offsets. */
  charOffset(byte: number): number {
    if (this.isAscii) return byte;
    if (byte < this.byte) this.byte = this.char = 0;
    this.advance(byte, this.length);
    return this.char;
  }

  /** Quick for ascending offsets. */
  byteOffset(char: number): number {
    if (this.isAscii) return char;
    if (char < this.char) this.byte = this.char = 0;
    this.advance(this.length, char);
    return this.byte;
  }

  private reserve(length: number): void {
    if (this.bytes.length >= length + PADDING) return;
    this.bytes = new Uint8Array(length + PADDING);
    this.view = new DataView(this.bytes.buffer);
  }

  private start(length: number, isAscii: boolean): void {
    this.bytes.fill(0, length, length + PADDING);
    this.length = length;
    this.isAscii = isAscii;
    this.byte = this.char = 0;
  }

  private advance(byteLimit: number, charLimit: number): void {
    const { bytes, view } = this;
    let { byte, char } = this;
    while (byte < byteLimit && char < charLimit) {
      if (byte + 4 <= byteLimit && char + 4 <= charLimit && (view.getInt32(byte) & 0x80808080) === 0) {
        byte += 4;
        char += 4;
      } else {
        const length = Math.max(1, Math.clz32(~bytes[byte] << 24));
        byte += length;
        char += 1 + (length >> 2);
      }
    }
    this.byte = byte;
    this.char = char;
  }
}

/** A text to be copied or compared by whole words. */
export class Utf8Text {
  readonly view: DataView;
  readonly bytes: Uint8Array;
  readonly length: number;

  constructor(text: string) {
    this.bytes = encoder.encode(`${text}\0\0\0`);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    this.length = this.bytes.length - 3;
  }

  isAt(bytes: Uint8Array, start: number): boolean {
    for (let at = this.length - 1; at >= 0; at--) if (bytes[start + at] !== this.bytes[at]) return false;
    return true;
  }
}
