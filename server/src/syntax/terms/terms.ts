import { Column, intColumn } from '../../base/column';
import { Refusal } from '../../base/refusal';
import type { Strings } from '../../base/string-batch';
import { StringTable } from '../../base/string-table';
import { XSD } from '../../base/vocabulary';
import { formatCount } from '../../base/words';
import { isLocalIri } from './iri';
import { MAX_TERMS } from '../limits';
import { Char } from '../plain/characters';

export type TermId = number;

export const DEFAULT_GRAPH: TermId = 0;

export enum TermKind {
  DefaultGraph,
  Iri,
  Literal,
  /** A blank node with a label. */
  Blank,
  /** A blank node without one: `[ ]`, a list cell or a reifier. It can be mentioned in one place only. */
  Anonymous,
  Triple,
}

const RECENT_KEYS = 256;
const ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r' };

export function iriKey(iri: string): string {
  return `<${iri}>`;
}

/** Language tags keep their case, so that a rewrite never changes it. */
export function literalKey(value: string, { language = '', direction = '', datatype = '' } = {}): string {
  const quoted = `"${/["\\\n\r]/.test(value) ? value.replace(/["\\\n\r]/g, (char) => ESCAPES[char]) : value}"`;
  if (language) return `${quoted}@${language}${direction && `--${direction}`}`;
  return datatype && datatype !== `${XSD}string` ? `${quoted}^^<${datatype}>` : quoted;
}

/** The datatype IRI that a literal's key spells out, if any. */
export function datatypeOf(key: string): string | undefined {
  return key.endsWith('>') ? key.slice(key.lastIndexOf('<') + 1, -1) : undefined;
}

/** Interned terms. A term's key is its N-Triples spelling with the fewest escapes: equal keys, equal terms. */
export class Terms {
  private readonly keys = new StringTable();
  private readonly kinds = new Column<Uint8Array>(Uint8Array);
  private readonly tripleTerms = intColumn();
  private readonly tripleParts = intColumn();
  /** Decoding a key is slow, and those of predicates and classes are asked for again and again. */
  private readonly recentKeys = new Array<string>(RECENT_KEYS).fill('');
  private readonly recentTerms = new Int32Array(RECENT_KEYS).fill(DEFAULT_GRAPH);

  constructor() {
    this.intern('', TermKind.DefaultGraph);
  }

  get size(): number {
    return this.keys.size;
  }

  get hasTripleTerms(): boolean {
    return this.tripleTerms.length > 0;
  }

  intern(key: string, kind: TermKind): TermId {
    return this.noted(this.keys.intern(key), kind);
  }

  /** Writes the terms to `ids`. The keys must be those of IRIs, literals or labelled blank nodes. */
  internAll(batch: Strings, ids: Int32Array): void {
    this.keys.internAll(batch, ids);
    for (let index = 0; this.kinds.length < this.size; index++) {
      const first = batch.bytes[4 * batch.starts[index]];
      const kind = first === Char.Less ? TermKind.Iri : first === Char.Quote ? TermKind.Literal : TermKind.Blank;
      this.noted(ids[index], kind);
    }
  }

  iri(iri: string): TermId {
    return this.intern(iriKey(iri), TermKind.Iri);
  }

  newAnonymous(): TermId {
    // No label can hold "#", so this never meets a labelled node.
    return this.intern(`_:#${this.size}`, TermKind.Anonymous);
  }

  triple(parts: TermId[]): TermId {
    const known = this.size;
    const term = this.intern(`<<( ${parts.map((part) => this.key(part)).join(' ')} )>>`, TermKind.Triple);
    if (term >= known) {
      this.tripleTerms.push(term);
      for (const part of parts) this.tripleParts.push(part);
    }
    return term;
  }

  /** The term with this key, or -1. */
  find(key: string): TermId {
    return this.keys.find(key);
  }

  findIri(iri: string): TermId {
    return this.find(iriKey(iri));
  }

  key(term: TermId): string {
    const slot = term & (RECENT_KEYS - 1);
    if (this.recentTerms[slot] !== term) {
      this.recentKeys[slot] = this.keys.text(term);
      this.recentTerms[slot] = term;
    }
    return this.recentKeys[slot];
  }

  /** @param part In UTF-8, and not empty. */
  keyIncludes(term: TermId, part: Uint8Array): boolean {
    return this.keys.includes(term, part);
  }

  kind(term: TermId): TermKind {
    return this.kinds.data[term];
  }

  /** The IRI of a term of kind `Iri`. */
  iriOf(term: TermId): string {
    return this.key(term).slice(1, -1);
  }

  /** Subject, predicate and object of a term of kind `Triple`. */
  partsOf(term: TermId): TermId[] {
    const index = this.tripleTerms.firstAbove(term) - 1;
    return [...this.tripleParts.data.subarray(3 * index, 3 * index + 3)];
  }

  /** Whether the term has no spelling that could be copied elsewhere in the file. */
  isUnnamed(term: TermId): boolean {
    const kind = this.kind(term);
    return (
      kind === TermKind.Anonymous ||
      (kind === TermKind.Triple && this.partsOf(term).some((part) => this.isUnnamed(part)))
    );
  }

  /** Whether the term would mean something else in another file. */
  isLocal(term: TermId): boolean {
    switch (this.kind(term)) {
      case TermKind.Iri:
        return isLocalIri(this.iriOf(term));
      case TermKind.Literal:
        return isLocalIri(datatypeOf(this.key(term)) ?? '');
      case TermKind.Triple:
        return this.partsOf(term).some((part) => this.isLocal(part));
      default:
        return true;
    }
  }

  private noted(term: TermId, kind: TermKind): TermId {
    if (term < this.kinds.length) return term;
    if (term >= MAX_TERMS)
      throw new Refusal(`The file has more than ${formatCount(MAX_TERMS)} distinct terms. Split it.`);
    this.kinds.push(kind);
    return term;
  }
}
