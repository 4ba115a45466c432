import { finish } from '../../server/src/base/work';
import { parse, type ParsedDocument } from '../../server/src/syntax/document';
import type { Format } from '../../server/src/syntax/format';

export const parsed = (text: string, format: Format = 'turtle') => finish(parse(text, format));

/** The document's triples as N-Quads lines, with anonymous nodes numbered in the order of the text. */
export function linesOf({ terms, triples, tables }: ParsedDocument) {
  const numbers = new Map([...tables.anonymous.view()].map((term, index) => [String(term), index]));
  const key = (term: number) => terms.key(term).replace(/_:#(\d+)/g, (_, id) => `_:anonymous${numbers.get(id)}`);
  return Array.from(
    { length: triples.count },
    (_, triple) =>
      `${triples.columns
        .map((column) => key(column.data[triple]))
        .join(' ')
        .trim()} .`,
  );
}
