// Whether a text that is too large to parse may have an IRI, in any spelling. It errs on the side of yes.
import { isRelativeReference, resolveIri } from '../../syntax/terms/resolve-iri';

/** Of one piece's end, this much is searched again with the next. */
const LEAST_OVERLAP = 4096;
/** That of `\U0001F600`. */
const LONGEST_ESCAPE = 10;
const MAX_BASES = 16;

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|([_~.!$&'()*+,;=/?#@%-]))/g;
const REFERENCE = /<([^<>\s]*)>/g;
const BASE = /(?<![\w:/#-])base(?:\s|#[^\r\n]*[\r\n])*<([^<>\s]*)>/gi;

export class NameSearch {
  private readonly overlap: number;
  private readonly bases = new Set<string>();
  /** What would follow the colon of a prefix for one of the namespaces seen so far. */
  private readonly localNames = new Set<string>();
  private tail = '';

  constructor(private readonly iris: string[]) {
    this.overlap = iris.reduce((most, iri) => Math.max(most, LONGEST_ESCAPE * iri.length), LEAST_OVERLAP);
  }

  /** Takes the pieces of the text in order, and then a line break. */
  finds(piece: string): boolean {
    // UTF-16 without a mark reads as letters between zeros.
    const written = this.tail + piece.replaceAll('\0', '');
    this.tail = written.slice(-this.overlap);
    const isGarbled = written.includes('\ufffd') || piece.includes('\0');
    if (isGarbled && this.iris.some((iri) => /[^ -~]/.test(iri))) return true;
    const text = unescaped(written);
    for (const [, reference] of text.matchAll(BASE)) {
      for (const base of this.meaningsOf(reference)) this.bases.add(base);
      if (this.bases.size > MAX_BASES) return true;
    }
    for (const [, reference] of text.matchAll(REFERENCE))
      for (const meaning of this.meaningsOf(reference)) this.noteNamespace(meaning);
    return this.localNames.has('') || [...this.localNames].some((name) => hasLocalName(text, name));
  }

  private meaningsOf(reference: string): string[] {
    return isRelativeReference(reference) ? [...this.bases].map((base) => resolveIri(reference, base)) : [reference];
  }

  private noteNamespace(namespace: string): void {
    for (const iri of this.iris) if (iri.startsWith(namespace)) this.localNames.add(iri.slice(namespace.length));
  }
}

function unescaped(text: string): string {
  return text.replace(
    ESCAPE,
    (_, short?: string, long?: string, sign?: string) =>
      sign ?? String.fromCodePoint(parseInt(short ?? long ?? '', 16)),
  );
}

/** At the very end of the text the name may go on, which the next piece tells. */
function hasLocalName(text: string, name: string): boolean {
  for (let at = text.indexOf(`:${name}`); at >= 0; at = text.indexOf(`:${name}`, at + 1))
    if (/[^\w-]/.test(text.charAt(at + 1 + name.length))) return true;
  return false;
}
