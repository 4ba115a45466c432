import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../server/src/base/refusal';
import { applyEdits } from '../../server/src/base/text';
import { finish } from '../../server/src/base/work';
import {
  applied,
  DEFAULT_OPTIONS,
  expansionInSteps,
  factorization,
  planOnce,
  readGraph,
  verify,
} from '../../server/src/engine';
import { keepingInvalid } from '../../server/src/syntax/document';
import { LiveDocument } from '../../server/src/syntax/live-document';
import { keptStatements } from '../../server/src/syntax/mentions';
import { StatementKind } from '../../server/src/syntax/tables';
import { linesOf, parsed } from '../support/documents';
import { meaningOf } from '../support/oracle';
import { randomDocuments } from '../support/random-documents';
import { runs } from '../support/seeds';
import { apply, edits } from '../syntax/support';

const read = (text: string, format = 'turtle', keepInvalid = true) =>
  finish(readGraph(text, { format: format as never, namespace: 'urn:fsp:', keepInvalid }));

function factorized(text: string, format?: string, incoming = false) {
  const graph = read(text, format);
  const planned = finish(planOnce(graph, { ...DEFAULT_OPTIONS, incoming }, {}));
  return finish(applied(graph, finish(factorization(planned)))).text;
}

function expanded(text: string, format?: string) {
  const graph = read(text, format);
  return finish(applied(graph, finish(expansionInSteps(graph)))).text;
}

const keptIn = (text: string, format?: string) =>
  [...keptStatements(read(text, format).document)].map((kept) => kept.text);

const HEAD = '@prefix : <http://e/> .\n';
const lamp = (index: number) => `:lamp${index} a :Lamp ;\n  :colour :red ;\n  :watts 40 .\n`;
const LAMPS = [1, 2, 3, 4].map(lamp).join('');

/** Each flaw holds "FLAW", or follows it, so that it can be found and mended in any later text. */
const OBJECT_FLAWS = [
  ['<http://e/FLAW x>', '<http://e/FLAW%20x>'],
  ['<http://e/FLAW\ny>', '<http://e/FLAWy>'],
  ['<http://e/"FLAW">', '<http://e/%22FLAW%22>'],
  ['"FLAW"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>', '"FLAW"@de'],
  ['"FLAW"@en_US', '"FLAW"@en-US'],
  ['"FLAW\\d"', '"FLAW\\\\d"'],
  ['"FLAW\udce9"', '"FLAWé"'],
  ['"FLAW "a" b"', '"FLAW a b"'],
  ['"FLAW\n<e:s> <e:p> <e:o> .\nx"', '"FLAW lines"'],
  ['_:FLAW/x', '_:b1'],
];
const TURTLE_FLAWS = [
  ...OBJECT_FLAWS,
  ['"""FLAW\n<e:s> <e:p> <e:o> .\n\\d"""', '"FLAW long"'],
  ["ex:FLAW's", '<http://e/FLAWs>'],
  ['missing:FLAW', '<http://missing/FLAW>'],
  ['<http://e/FLAW1> .\n        <http://e/FLAW2> 1', '<http://e/FLAW1> ; <http://e/FLAW2> 1'],
  ['<http://e/FLAW3> <http://e/FLAW4> 1', '<http://e/FLAW3> ; <http://e/FLAW4> 1'],
  ['[ <http://e/FLAW5> 1', '[ <http://e/FLAW5> 1 ]'],
];
const mended = (text: string) => TURTLE_FLAWS.reduce((result, [flaw, sound]) => result.replaceAll(flaw, sound), text);

/** Puts flaws in the place of some objects. */
function flawed(text: string, format, choices: { at: number; kind: number }[]) {
  const document = parsed(text, format);
  const flaws = format.startsWith('n') ? OBJECT_FLAWS : TURTLE_FLAWS;
  const places = new Map();
  for (const { at, kind } of document.triples.count > 0 ? choices : []) {
    const { predicate, object } = document.spansOf(at % document.triples.count);
    if (predicate.start !== object.start && /^(?:<[^<]|[\w"':])/.test(document.textOf(object)))
      places.set(object.start, { ...object, text: ` ${flaws[kind % flaws.length][0]} ` });
  }
  return applyEdits(
    text,
    [...places.values()].sort((a, b) => a.start - b.start),
  );
}

/** Undefined for a refusal that blames the text. One that blames us is a failure. */
function unlessRefused(rewrite: () => string) {
  try {
    return rewrite();
  } catch (error) {
    if (error instanceof Refusal && !error.isOurFault) return undefined;
    throw error;
  }
}

describe('in random documents', () => {
  const choices = fc.array(fc.record({ at: fc.nat(), kind: fc.noBias(fc.nat(999)) }), { minLength: 1, maxLength: 3 });

  test('flaws are copied, and mending one commutes with factorizing and expanding', () => {
    let changed = 0;
    fc.assert(
      fc.property(randomDocuments, choices, fc.boolean(), ({ text, format }, chosen, incoming) => {
        const original = flawed(text, format, chosen);
        if (parsed(mended(original), format).errors.length > 0) return;
        const smaller = unlessRefused(() => factorized(original, format, incoming));
        if (smaller === undefined || smaller === original || original === text) return;
        changed++;
        for (const result of [smaller, expanded(smaller, format)]) {
          expect(keptIn(result, format)).toEqual(keptIn(original, format));
          expect(meaningOf(mended(result), format)).toEqual(meaningOf(mended(original), format));
        }
      }),
      runs(120),
    );
    expect(changed).toBeGreaterThan(25);
  });

  test('any damage is either copied or refused, before or after factorizing, and a live document agrees', () => {
    let changed = 0;
    fc.assert(
      fc.property(randomDocuments, edits, fc.boolean(), ({ text, format }, changes, isLate) => {
        const sound = isLate ? factorized(text, format) : text;
        const damaged = changes.slice(0, 2).reduce(apply, sound);
        const live = finish(LiveDocument.open(sound, format));
        finish(live.update(damaged));
        expect(linesOf(finish(keepingInvalid(live.parsed)))).toEqual(linesOf(read(damaged, format).document));
        const result = unlessRefused(() => (isLate ? expanded : factorized)(damaged, format));
        if (result === undefined || result === damaged) return;
        expect(keptIn(result, format)).toEqual(keptIn(damaged, format));
        changed += Math.sign(keptIn(damaged, format).length);
      }),
      runs(120),
    );
    expect(changed).toBeGreaterThan(12);
  });
});

test.each([
  ['the part before a stray dot', ':lamp5 a :Lamp ; :colour :red ; :watts 40 .', '\n  ', ':serial 5 .'],
  ['the part before junk on its line', ':lamp5 a :Lamp ; :colour :red ; :watts 40 .', ' ', '5 volts .'],
  ['the part after a missing dot', ':x :p :o', '\n', ':lamp5 a :Lamp ; :colour :red ; :watts 40 .'],
])('%s stays with the invalid statement', (_, first, gap, second) => {
  const result = factorized(`${HEAD}${LAMPS}${first}${gap}${second}\n`);
  expect(result.match(/instanceOf/g)).toHaveLength(4);
  expect(result).toContain(`\n${first}${gap}${second}\n`);
  expect(read(result).document.invalidCount).toBe(1);
});

test.each([
  ['an open long string', 'turtle', ':x :p """open .\n'],
  ['a long string that takes the next for its end', 'turtle', ':x :p """open .\n:y :p """a""" .\n:z :p """open .\n'],
  ['an open long string', 'ntriples', '<e:x> <e:p> """open .\n'],
  ['a broken prefix', 'turtle', '@prefix : <http://e/a b> .\n'],
  ['a misspelt prefix', 'turtle', 'prefx : <http://other/>\n'],
  ['a prefix inside a broken statement', 'turtle', ':x :p <a b> @prefix : <http://other/> .\n'],
  ['junk after a prefix', 'turtle', 'PREFIX : <http://other/> a/>\n'],
  ['a broken base', 'turtle', '@base <http://e/a b> .\n'],
  ['a broken graph name', 'trig', '<http://e/a b> { :x :p :o }\n'],
  ['a missing prefix in a graph name', 'trig', 'zz:g { :x :p :o }\n'],
  ['an open graph', 'trig', ':g { :x :p :o .\n'],
  ['a graph that was never opened', 'trig', ':x :p :o . }\n'],
])('%s in %s stops the rewrite', (_, format, flaw) => {
  const text = format === 'ntriples' ? `${flaw}<e:s> <e:p> <e:o> .\n` : HEAD + flaw + LAMPS;
  expect(() => factorized(text, format)).toThrow('leaves the text after it in doubt');
  expect(() => expanded(text, format)).toThrow('leaves the text after it in doubt');
});

test('a flaw inside a graph is copied, also as its last statement', () => {
  const result = factorized(`${HEAD}:g {\n:x :p <a b> .\n${LAMPS}:y :p <c d> }\n:z :p 1 .\n`, 'trig');
  expect(result.match(/instanceOf/g)).toHaveLength(4);
  expect(keptIn(result, 'trig')).toEqual([':x :p <a b> .', ':y :p <c d> }']);
});

test('without the option, nothing is rewritten', () => {
  expect(() => finish(expansionInSteps(read(`${HEAD}:x :p <a b> .\n`, 'turtle', false)))).toThrow('1 syntax error');
});

describe('an invalid statement that mentions a surrogate or the link stops the rewrite', () => {
  const sound = factorized(HEAD + LAMPS);
  const name = /fsp:(Lamp-\w+)/.exec(sound)?.[1];

  test.each([
    `${sound}:x fsp:instanceOf fsp:${name} ; :p <a b> .`,
    `${sound}fsp:${name} :p <a b> .`,
    `${sound}:x :p "open ; :q <urn:fsp:${name}> .`,
    `${sound}:x <urn:fsp:instance Of> :y .`,
    `${sound}:m fsp:instanceOf :mine .\n:mine :p 1 .\n:mine :q <a b> .`,
    `${sound}:m fsp:instanceOf _:mine .\n_:mine :p 1 .\n:x :q _:mine, <a b> .`,
    `${HEAD}${LAMPS}<urn:fsp:${name}> :p <a b> .`,
    sound.replace(/@prefix fsp.*\n/, ''),
  ])('%#', (text) => {
    expect(() => expanded(text)).toThrow('mentions a surrogate or the link');
    expect(() => factorized(text)).toThrow('mentions a surrogate or the link');
  });

  test('but the instanceOf of another vocabulary does not', () => {
    expect(expanded(`${sound}:x :instanceOf <a b> .\n`)).toBe(`${HEAD}${LAMPS}:x :instanceOf <a b> .\n`);
  });
});

describe('the names in an invalid statement keep their meaning', () => {
  test('a missing prefix is not declared', () => {
    expect(factorized(`${HEAD}${LAMPS}:x fsp:p 1 .\n`).match(/@prefix \w*:/g)).toEqual(['@prefix :', '@prefix fsp2:']);
  });

  test('a declaration is not dropped', () => {
    const result = expanded(`${factorized(HEAD + LAMPS)}:x fsp:p <a b> .\n`);
    expect(result).toBe(`${HEAD}@prefix fsp: <urn:fsp:> .\n${LAMPS}:x fsp:p <a b> .\n`);
  });

  test('a label is not given to another node', () => {
    const result = expanded(`${HEAD}:a <urn:fsp:instanceOf> :s .\n:s :p [ :q 1 ] .\n:x :p <a b>, _:b1.\n`);
    expect(result.match(/_:\w+/g)).toEqual(['_:b2', '_:b2', '_:b1']);
  });
});

test.each([
  ['lost', (text: string) => text.replace(':x n:p <a b>, _:b1 .', '')],
  ['changed', (text: string) => text.replace('a b', 'a  b')],
  ['joined by another', (text: string) => `${text}:y :p <a b> .\n`],
  ['in another graph', (text: string) => text.replace(':g {', ':h {')],
  ['under another prefix', (text: string) => text.replace('<n:>', '<m:>')],
  ['under another base', (text: string) => `@base <http://b/> .\n${text}`],
])('the check fails if an invalid statement is %s', (_, change) => {
  const text = `${HEAD}@prefix n: <n:> .\n${LAMPS}:g {\n:x n:p <a b>, _:b1 .\n}\n`;
  const graph = read(text, 'trig');
  expect(finish(verify(graph, { labels: new Map() }, text)).tripleCount).toBe(12);
  expect(() => finish(verify(graph, { labels: new Map() }, change(text)))).toThrow(
    'an invalid statement would not stay',
  );
});

test('flaws beyond the first hundred are only counted, but for one that leaves doubt', () => {
  const { document } = read(`${HEAD}${':x :p <a b> .\n:x zz:p 1 .\n'.repeat(300)}@base <a b> .\n`);
  expect([document.tables.problems.length, document.errorCount, document.invalidCount]).toEqual([101, 302, 601]);
  expect(document.errors[1].message).toContain('first of 300 places');
  expect(document.kindOf(document.statementAt(document.doubt?.start ?? 0))).toBe(StatementKind.Broken);
});
