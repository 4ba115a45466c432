import { resolveIri } from '../n3-driver';
import { Scope } from '../scope';
import { Utf8Text } from './utf8-window';

/** In bytes. It bounds how much longer a term's key can be than its spelling. */
export const LONGEST_NAMESPACE = 1024;

const decoder = new TextDecoder();

/** What the keys of abbreviated IRIs start with, from the `<` on. */
export class Namespaces {
  private scope = Scope.root();
  private readonly byHash = new Map<number, { prefix: Utf8Text; start: Utf8Text | undefined }>();
  private relative: { base: string; folder: Utf8Text | undefined; document: Utf8Text | undefined } | undefined;

  enter(scope: Scope): void {
    if (scope !== this.scope) this.byHash.clear();
    this.scope = scope;
  }

  /** For the prefix at this place, if it is declared. */
  ofPrefix(bytes: Uint8Array, start: number, end: number): Utf8Text | undefined {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 37 + bytes[at]) & 0xffffff;
    const known = this.byHash.get(hash);
    const isSame = known !== undefined && known.prefix.length === end - start && known.prefix.isAt(bytes, start);
    return isSame ? known.start : this.learn(hash, decoder.decode(bytes.subarray(start, end)));
  }

  /** For a reference that is a fragment, or else a path without dot segments. */
  ofBase(isFragment: boolean): Utf8Text | undefined {
    const { base } = this.scope;
    if (this.relative?.base !== base) {
      const [folder, document] = ['x', '#'].map((sample) => keyStart(resolveIri(sample, base).slice(0, -1)));
      this.relative = { base, folder, document };
    }
    return isFragment ? this.relative.document : this.relative.folder;
  }

  private learn(hash: number, prefix: string): Utf8Text | undefined {
    const namespace = this.scope.namespaceOf(prefix);
    const start = namespace === undefined ? undefined : keyStart(namespace);
    this.byHash.set(hash, { prefix: new Utf8Text(prefix), start });
    return start;
  }
}

function keyStart(namespace: string): Utf8Text | undefined {
  const start = new Utf8Text(`<${namespace}`);
  return start.length <= LONGEST_NAMESPACE ? start : undefined;
}
