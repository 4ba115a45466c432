import type * as Tree from '@traqula/rules-sparql-1-2';
import { Refusal } from '../../base/refusal';
import { checkNamespace } from '../axioms';
import type { Footprint } from '../footprint';
import { Description } from './describe';
import { extensionWarnings, type QueryWarning } from './extensions';
import { gathered } from './gather';
import { Names } from './names';
import { Rewriter } from './rewriter';
import type { Scope } from './scope';
import { Source, spanOf } from './source';
import { Storage } from './storage';

export { inspectQuery, type QueryOutline, type QueryPattern } from './inspect';
export type { QueryWarning };

export interface RewriteQueryOptions {
  namespace: string;
  /** Whether incoming edges may be folded. A footprint knows, and overrules this. */
  incoming: boolean;
  /** What the data's surrogates hold; do not change it after use. Without it, the result is right for any factorization. */
  footprint?: Footprint;
  /** The SPARQL Protocol's dataset parameters that the query is sent with. If there are any, they overrule FROM. */
  dataset?: { defaultGraphs: readonly string[]; namedGraphs: readonly string[] };
  /**
   * How often the store matches `a|b` where both match: for `each`, as the standard says, or `once`, as Oxigraph does.
   * If that is not known and there is no footprint, an alternative takes each triple to be stored once.
   */
  alternatives?: Scope['alternatives'];
  /** Hears of each part of the query that the store may answer differently, although it was not refused. */
  onWarning?: (warning: QueryWarning) => void;
}

/**
 * A query that returns on the factorized data the rows that the given one returns on the original.
 * Throws a `Refusal`, with the offset, for an invalid query and for one that cannot be rewritten exactly.
 */
export function rewriteQuery(query: string, options: RewriteQueryOptions): string {
  const { namespace, incoming, footprint, dataset, onWarning } = options;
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
  if (tree.subType === 'describe') return rewriteDescribe(source, tree, options);

  const storage = Storage.of(incoming, footprint);
  const isOverruled = dataset && dataset.defaultGraphs.length + dataset.namedGraphs.length > 0;
  const from = tree.datasets.clauses.filter((clause) => clause.clauseType === 'default');
  const defaults = isOverruled ? dataset.defaultGraphs.length : from.length;
  const rewrite = (text: Source): string => {
    const root = text.tree as Tree.Query;
    return new Rewriter(text, root, new Names(text, root, namespace), storage).rewrite(defaults, options.alternatives);
  };
  // As written first, so that a refusal has its place in the user's text.
  const asWritten = rewrite(source);
  const names = new Names(source, tree, namespace);
  if (onWarning) for (const warning of extensionWarnings(tree, names, storage)) onWarning(warning);
  const together = asWritten === query ? undefined : gathered(source, tree, names, storage);
  return together === undefined ? asWritten : rewrite(new Source(together));
}

function rewriteDescribe(source: Source, tree: Tree.QueryDescribe, options: RewriteQueryOptions): string {
  const description = new Description(source, tree, new Names(source, tree, options.namespace));
  const onWarning = ({ message, offset }: QueryWarning): void =>
    options.onWarning?.({ message, offset: description.originOf(offset) });
  try {
    const rewritten = rewriteQuery(description.text, { ...options, onWarning });
    const message = 'DESCRIBE now gives the outgoing triples of each resource, and does not go on into blank nodes.';
    options.onWarning?.({ message, offset: description.offset });
    return rewritten;
  } catch (error) {
    if (!(error instanceof Refusal) || error.offset === undefined) throw error;
    throw new Refusal(error.message, description.originOf(error.offset));
  }
}
