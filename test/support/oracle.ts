// A second opinion that shares no code with the product: Oxigraph's parser, and the two axioms written out.
import { createHash } from 'node:crypto';
import { parse, type Quad, type Term } from 'oxigraph';

const MEDIA_TYPES = {
  turtle: 'text/turtle',
  n3: 'text/turtle',
  trig: 'application/trig',
  ntriples: 'application/n-triples',
  nquads: 'application/n-quads',
};
export type OracleFormat = keyof typeof MEDIA_TYPES;

/** Subject, predicate, object and graph; a triple term is a nested array. */
export type Row = (string | Row)[];

/** Frees the term: WebAssembly objects are otherwise released only between tests, and slow everything down. */
function toRow(term: Term): string | Row {
  const { termType } = term;
  const row =
    termType === 'Quad' ? partsOf(term as Quad).slice(0, 3) : termType === 'DefaultGraph' ? '' : term.toString();
  if (termType !== 'Quad') (term as unknown as { free(): void }).free();
  return row;
}

function partsOf(quad: Quad): Row {
  const parts = [quad.subject, quad.predicate, quad.object, quad.graph].map(toRow);
  (quad as unknown as { free(): void }).free();
  return parts;
}

const distinct = (rows: Row[]) => [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];

export function rowsOf(text: string, format: OracleFormat, base = 'http://base.example/a/b/c/file'): Row[] {
  const quads = parse(text.replace(/^\ufeff/, ''), { format: MEDIA_TYPES[format], base_iri: base, lenient: true });
  return distinct(quads.map(partsOf));
}

export function expandRows(rows: Row[], link = '<urn:fsp:instanceOf>'): Row[] {
  const members = new Map<string, Row>();
  for (const [subject, predicate, object, graph] of rows) {
    if (predicate !== link) continue;
    const key = `${graph} ${object}`;
    members
      .set(key, members.get(key) ?? [])
      .get(key)
      ?.push(subject);
  }
  return distinct(
    rows
      .filter((row) => row[1] !== link)
      .flatMap(([subject, predicate, object, graph]) =>
        (members.get(`${graph} ${subject}`) ?? [subject]).flatMap((s) =>
          (members.get(`${graph} ${object}`) ?? [object]).map((o) => [s, predicate, o, graph]),
        ),
      ),
  );
}

/** Sorted lines in which each blank node is named after its surroundings, so that equal graphs give equal lines. */
export function canonical(rows: Row[]): string[] {
  const flat = rows.map((row) => (row as unknown[]).flat(Infinity) as string[]);
  let names = new Map(
    flat
      .flat()
      .filter((term) => term.startsWith('_:'))
      .map((label) => [label, '_:']),
  );
  const line = (terms: string[], self?: string) =>
    terms.map((term) => (term === self ? '_:self' : (names.get(term) ?? term))).join(' ');
  for (let classes = 0; new Set(names.values()).size > classes;) {
    classes = new Set(names.values()).size;
    const mentions = new Map([...names.keys()].map((label) => [label, [] as string[]]));
    for (const terms of flat) for (const term of terms) mentions.get(term)?.push(line(terms, term));
    names = new Map(
      [...mentions].map(([label, lines]) => [
        label,
        `_:${createHash('md5').update(lines.sort().join('\n')).digest('hex')}`,
      ]),
    );
  }
  return flat.map((terms) => line(terms)).sort();
}

/** The graph that a text stands for, factorized or not. */
export const meaningOf = (text: string, format: OracleFormat) => canonical(expandRows(rowsOf(text, format)));
