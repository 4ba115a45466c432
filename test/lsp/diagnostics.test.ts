import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver';
import type { Refused } from '../../server/src/lsp/protocol';
import { dataPath, readData, withoutData } from '../support/public-data';
import { w3cTests } from '../support/w3c';
import { Editor, opened } from './editor';
import { FACTORIZED, HEAD, instances, iri, PAPER, TWO_CLASSES } from './samples';

const STAR = 'frequent-star-pattern';
const errorsIn = (diagnostics: Diagnostic[]) =>
  diagnostics.filter(({ severity }) => severity === DiagnosticSeverity.Error);

describe('savings', () => {
  it('gives one hint for each class, on its name', async () => {
    const file = await opened(`${TWO_CLASSES}:lonely a :E .`, {});
    const diagnostics = await file.diagnostics();
    expect(
      diagnostics.map((found) => [file.textOf(found), found.code, found.severity, found.message, found.data]),
    ).toEqual([
      [
        ':C',
        STAR,
        DiagnosticSeverity.Information,
        '4 C share 1 combination of p1, p2, p3: factorizing saves 8 triples',
        { class: iri('C') },
      ],
      [
        ':D',
        STAR,
        DiagnosticSeverity.Information,
        '3 D share 1 combination of p, q: factorizing saves 3 triples',
        { class: iri('D') },
      ],
    ]);
    expect(file.publications.at(-1)?.version).toBe(1);
    expect(await file.settled()).toEqual({
      uri: file.uri,
      version: 1,
      state: 'ready',
      syntaxErrors: 0,
      triples: 30,
      saved: 11,
    });
  });

  it.each([
    [1, '1 C matches an existing surrogate in p1, p2, p3: factorizing saves 3 triples'],
    [2, '2 C match an existing surrogate in p1, p2, p3: factorizing saves 6 triples'],
  ])('says so when %i new instances can join a surrogate', async (count, message) => {
    const file = await opened(FACTORIZED + instances('C', count, ':p1 :e1 ; :p2 :e2 ; :p3 :e3'));
    expect(await file.diagnostics(STAR)).toMatchObject([{ message }]);
  });

  it('publishes the syntax first, with the old hint moved along, and then the new savings', async () => {
    const file = await opened(HEAD + instances('C', 2000));
    await file.settled();
    const seen = file.publications.length;
    file.replace(':c-0 a', '# new\n:broken :p ? .\n:new a :C ; :p :x ; :q :y .\n:c-0 a');
    await file.settled();
    const summary = ({ code, range, message }: Diagnostic) => [
      code,
      range.start.line,
      /[\d,]+ C/.exec(message as string)?.[0],
    ];
    expect(
      file.publications.slice(seen).map(({ version, diagnostics }) => [version, diagnostics.map(summary)]),
    ).toEqual([
      [
        2,
        [
          ['syntax', 2, undefined],
          [STAR, 4, '2,000 C'],
        ],
      ],
      [
        2,
        [
          ['syntax', 2, undefined],
          [STAR, 3, '2,001 C'],
        ],
      ],
    ]);
  });

  it('drops the work on versions that are overtaken', async () => {
    const file = await opened(HEAD + instances('C', 30_000));
    for (let index = 0; index < 20; index++) file.replace(`:c-${index} a :C ; :p :x ; :q :y .`, '');
    expect((await file.diagnostics(STAR))[0].message).toMatch(/^29,980 C/);
    expect(
      file.editor.all<{ state: string }>('rdfFactorizer/status').filter(({ state }) => state === 'ready').length,
    ).toBeLessThan(5);
  });

  it('is bounded', async () => {
    const classes = await opened(HEAD + Array.from({ length: 520 }, (_, index) => instances(`K${index}`, 3)).join(''));
    expect(await classes.diagnostics()).toHaveLength(500);
    const broken = await (await opened(`${HEAD}${':a :b ? .\n'.repeat(1500)}`)).diagnostics();
    expect([broken.length, broken[999].message]).toEqual([
      1000,
      expect.stringContaining('Not shown: 500 more problems'),
    ]);
  });
});

describe('syntax', () => {
  it('shows every error, and keeps the hints', async () => {
    const file = await opened(PAPER.replace(':c1', ':x :y "\\q" .\n:c1').concat('ex:a :b :c .\n:half :typed'));
    expect((await file.diagnostics()).map(({ code, range }) => `${range.start.line} ${code}`)).toEqual([
      '2 syntax',
      '7 undeclared-prefix',
      '8 syntax',
      `3 ${STAR}`,
    ]);
  });

  it.each([
    ['a.ttl', 'turtle', 1],
    ['a.trig', 'turtle', 0],
    ['a.TRIG', 'plaintext', 0],
    ['untitled:1', 'trig', 0],
    ['a.ttl', 'trig', 0],
    ['git:/a.trig?{"ref":"a.ttl"}', 'turtle', 0],
    ['untitled:1', 'n-triples', 1],
    ['untitled:1', 'n-quads', 1],
  ])('reads %s with the language %s', async (name, language, errors) => {
    const file = (await Editor.start()).open('<a:g> { <a:s> <a:p> <a:o> }', name, language);
    expect(Math.min(1, (await file.settled()).syntaxErrors)).toBe(errors);
  });

  it.each([
    ['untitled:1', 'n-quads', 0],
    ['untitled:1', 'nquads', 0],
    ['a.nq', 'ntriples', 0],
    ['a.nq', 'turtle', 0],
    ['a.nt', 'turtle', 1],
  ])('reads a quad in %s with the language %s', async (name, language, errors) => {
    expect(
      (await (await Editor.start()).open('<a:s> <a:p> <a:o> <a:g> .', name, language).settled()).syntaxErrors,
    ).toBe(errors);
  });

  it('says one calm thing about Notation3', async () => {
    const file = await opened(`${PAPER}{ ?x a :C } => { ?x a :D } .\n{ ?y a :D } => { ?y a :E } .\n`, {}, 'rules.n3');
    expect(await file.diagnostics()).toMatchObject([{ code: 'notation3', severity: DiagnosticSeverity.Information }]);
    expect((await file.ask<Refused>('edit', { action: 'factorize' })).refused).toMatch(/Notation3/);
    expect((await file.ask<Refused>('savings')).refused).toMatch(/Notation3/);
    expect(await file.settled()).toMatchObject({ state: 'notation3', syntaxErrors: 0 });
    expect(await (await opened(PAPER, {}, 'plain.n3')).diagnostics()).toMatchObject([{ code: STAR }]);
  });

  it('fades the prefixes that are not used', async () => {
    const file = await opened(
      `${HEAD}PREFIX a: <a:>\n@prefix b: <b:> .\n@prefix t: <t:> .\n@prefix b: <c:> .\n` +
        `:s b:p "a:x"^^t:t, <a:y> . # a:z`,
    );
    expect((await file.diagnostics()).map((found) => [file.textOf(found), found.tags])).toEqual([
      ['PREFIX a: <a:>', [DiagnosticTag.Unnecessary]],
      ['@prefix b: <b:> .', [DiagnosticTag.Unnecessary]],
    ]);
  });

  it('clears on close', async () => {
    const file = await opened(PAPER);
    await file.settled();
    await file.close();
    await file.editor.until(() => file.publications.length === 2);
    expect(file.publications[1].diagnostics).toEqual([]);
  });
});

describe.skipIf(withoutData)('public data', () => {
  it('finds errors in all negative W3C tests, and in no positive one', async () => {
    const editor = await Editor.start();
    const tests = w3cTests();
    const wrong = [];
    for (const { name, file, format, valid } of tests) {
      const document = editor.open(readFileSync(file, 'utf8'), name, format);
      if ((errorsIn(await document.diagnostics()).length === 0) !== valid) wrong.push(name);
      await document.close();
      editor.received.splice(
        0,
        editor.received.length,
        ...editor.received.filter(({ method }) => method === 'window/logMessage'),
      );
    }
    expect(tests.length).toBeGreaterThan(900);
    expect(wrong).toEqual([]);
  });

  it('places the faults of broken published files', async () => {
    const editor = await Editor.start();
    for (const name of readdirSync(dataPath('broken'))) {
      const file = editor.open(readData(path.join('broken', name)), name);
      const problems = (await file.diagnostics()).filter(({ code }) =>
        ['syntax', 'undeclared-prefix', 'language-tag'].includes(code as string),
      );
      expect(problems.length, name).toBeGreaterThan(0);
      for (const problem of problems) expect(file.textOf(problem), name).toMatch(/^\S.{0,200}$/);
    }
  });

  it("finds the savings of the paper's sensor data", async () => {
    const file = await opened(readData('sensor/4UT01_2004_8_9.n3'), { settings: { strategy: 'gfsp' } }, 'sensor.n3');
    expect(await file.settled()).toMatchObject({ triples: 18_720, saved: 18_720 - 11_565 });
    expect((await file.diagnostics(STAR)).map(({ message }) => message)).toContain(
      '2,016 MeasureData share 296 combinations of floatValue, uom: factorizing saves 3,144 triples',
    );
  });
});
