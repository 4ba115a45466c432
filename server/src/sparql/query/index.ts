import { Refusal } from '../../base/refusal';
import { checkNamespace } from '../axioms';
import type { Footprint } from '../footprint';
import { Names } from './names';
import { Rewriter } from './rewriter';
import { Source, spanOf } from './source';
import { Storage } from './storage';

export interface RewriteQueryOptions {
  namespace: string;
  /** Whether incoming edges may be folded. A footprint knows, and overrules this. */
  incoming: boolean;
  /** What the data's surrogates hold. Without it, the result is right for any factorization. */
  footprint?: Footprint;
}

/**
 * A query that returns on the factorized data the rows that the given one returns on the original.
 * Throws a `Refusal`, with the offset, for an invalid query and for one that cannot be rewritten exactly.
 */
export function rewriteQuery(query: string, { namespace, incoming, footprint }: RewriteQueryOptions): string {
  checkNamespace(namespace);
  const source = new Source(query);
  const { tree } = source;
  if (tree.type === 'update') {
    const operation = tree.updates.find((update) => update.operation)?.operation;
    if (!operation) throw new Refusal('There is no query here', source.tokens.at(-1)?.end ?? 0);
    const cause = 'An update cannot be rewritten: a change to a surrogate would change all its members';
    throw new Refusal(`${cause}. Expand the data, update it, and factorize it again.`, spanOf(operation).start);
  }
  if (footprint && !footprint.hasSurrogates) return query;
  if (tree.subType === 'describe') {
    const cause = 'DESCRIBE cannot be rewritten: each store decides what a description holds';
    const keyword = source.tokens.find(({ text }) => /^describe$/i.test(text));
    throw new Refusal(`${cause}. Use CONSTRUCT { ?s ?p ?o } instead.`, keyword?.start);
  }
  return new Rewriter(source, tree, new Names(source, tree, namespace), new Storage(incoming, footprint)).rewrite();
}
