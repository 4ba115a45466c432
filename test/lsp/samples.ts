import { factorized } from '../support/engine';

export const HEAD = '@prefix : <http://example.org/> .\n';

/** The paper's running example: 20 triples, and 12 once factorized. */
export const PAPER = `${HEAD}
:c1 a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 ; :p4 :e4 .
:c2 a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 ; :p4 :e4 .
:c3 a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 ; :p4 :e5 .
:c4 a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 ; :p4 :e6 .
`;

export const instances = (name: string, count: number, pairs = ':p :x ; :q :y') =>
  Array.from({ length: count }, (_, index) => `:${name.toLowerCase()}-${index} a :${name} ; ${pairs} .\n`).join('');

/** C saves 8 triples and D saves 3. */
export const TWO_CLASSES = PAPER + instances('D', 3);

export const FACTORIZED = factorized(PAPER);
export const SURROGATE = /fsp:C-\w+/.exec(FACTORIZED)?.[0] ?? '';

export const iri = (name: string) => `http://example.org/${name}`;
