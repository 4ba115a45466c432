// Equal rows that a query asks for must all outlast a DISTINCT of ours, so a variable of ours tells them apart.
import type * as Tree from '@traqula/rules-sparql-1-2';
import type { Edit, Span } from '../../base/text';
import type { Names } from './names';
import { inserting, spanOf, type Source } from './source';

type Values = Extract<Tree.Pattern, { subType: 'values' }>;

/** Not by BIND, of which Virtuoso makes a subquery. */
export function numberBranches({ patterns }: Tree.PatternUnion, variable: string): Edit[] {
  return patterns.map((branch, index) => inserting(spanOf(branch).end - 1, ` VALUES ${variable} { ${index + 1} } `));
}

/** Adds a column to a table that has one at least. */
export function numberRows(table: Values, variable: string, source: Source): Edit[] {
  const { start, end } = spanOf(table);
  const [, first, ...others] = source.tokens.slice(source.indexAt(start), source.indexAt(end));
  const cell = (row: number): string => ` ${row === 0 ? variable : row}`;
  if (first.text === '(')
    return others.filter(({ text }) => text === ')').map(({ start }, row) => inserting(start, cell(row)));
  const terms = table.values.flatMap((row) => Object.values(row).flatMap((term) => (term ? [spanOf(term)] : [])));
  const rows: Span[] = [first, ...terms, ...others.filter(({ text }) => /^undef$/i.test(text))];
  return rows
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }, row) => ({ start, end, text: `(${source.slice({ start, end })}${cell(row)})` }));
}

/** Only IRIs and strings are told apart: a store may take two spellings of a number for one term. */
export function hasDistinctValues({ values }: Values, names: Names): boolean {
  const terms = values.flatMap((row) => Object.values(row));
  const undeclared = new Set(terms.map((term) => term?.subType === 'namedNode' && names.undeclared(term)?.prefix));
  const keyOf = (term: (typeof terms)[number]): string | undefined => {
    if (term?.subType === 'literal') return typeof term.langOrIri === 'object' ? undefined : `"${term.value}`;
    if (term?.subType !== 'namedNode') return undefined;
    return names.resolve(term) ?? (undeclared.size === 1 ? names.undeclared(term)?.ending : undefined);
  };
  const rows = values.map((row) => Object.values(row).map(keyOf));
  const isComplete = rows.every((row) => !row.includes(undefined));
  return values.length < 2 || (isComplete && new Set(rows.map((row) => JSON.stringify(row))).size === rows.length);
}
