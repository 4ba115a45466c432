import { Store } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import type { CodeLens } from 'vscode-languageserver';
import type { VerifiedEdit } from '../../../server/src/lsp/protocol';
import { type File, OLD, PLAIN } from '../editor';
import { FACTORIZED, HEAD, iri, PAPER, TWO_CLASSES } from '../samples';
import { project, WATCHING } from './project';

const PREFIX = 'PREFIX : <http://example.org/>\n';
const QUERY = `${PREFIX}SELECT ?s ?o {\n  ?s a :C ; :p1 ?o ; :p4 ?own .\n}\n`;

/** Listing actions waits for the check of the query. */
async function marked(file: File) {
  await file.actions();
  return file.publications.at(-1)?.diagnostics.map((diagnostic) => file.textOf(diagnostic));
}

function rows(query: string, ...data: string[]) {
  const store = new Store();
  for (const text of data) store.load(text, { format: 'text/turtle' });
  return (store.query(query) as Map<string, { value: string }>[]).map((row) => row.get('s')?.value).sort();
}

describe('a query', () => {
  it('has its syntax error marked, unless that is turned off, and gets no other feature', async () => {
    const { editor, open } = await project({});
    const file = open('q.rq', 'SELECT * { ?s ?p ?o ?extra }');
    expect(await marked(file)).toEqual(['?extra']);
    expect(file.publications.at(-1)?.diagnostics[0].message).toContain('Is a "." or ";" missing');
    expect(await Promise.all(['hover', 'completion', 'documentSymbol'].map((method) => file.request(method)))).toEqual([
      null,
      null,
      null,
    ]);
    await editor.configure({ queries: { syntaxErrors: false } });
    expect(await marked(file)).toEqual([]);
    await editor.configure(null);
    file.change([{ text: '# Nothing yet.\n' }]);
    expect(await marked(file)).toEqual([]);
  });

  it.each([
    [QUERY, ['a :C', ':p1 ?o']],
    ['SELECT * { ?s undeclared:p1 ?o ; undeclared:p4 ?own }', ['undeclared:p1 ?o']],
    [`${PREFIX}SELECT * { ?s a :Other ; :p4 ?o }`, []],
    [`${PREFIX}SELECT * { ?s ?p ?o }`, ['?p ?o']],
    [`${PREFIX}ASK { ?s :p4/^:p2 ?o FILTER NOT EXISTS { [ :p3 1 ] } }`, [':p4/^:p2 ?o', ':p3 1']],
    [`${PREFIX}CONSTRUCT { ?s :p1 1 } { ?s :p4 ?o SERVICE <x:s> { ?s :p1 1 } }`, []],
    [`${PREFIX}INSERT DATA { :a :p1 1 } ; DELETE WHERE { ?s :p2 ?o }`, [':p2 ?o']],
  ])('is warned of what surrogates hold: %s', async (query, patterns) => {
    const { open, indexed } = await project({ 'f.ttl': FACTORIZED });
    await indexed();
    expect(await marked(open('q.rq', query))).toEqual(patterns);
  });

  it('is warned once its data is factorized, in the editor or on disk, and no longer once it is expanded', async () => {
    const { editor, open, write, report, indexed } = await project({ 'a.ttl': PAPER });
    await indexed();
    const file = open('q.rq', QUERY);
    expect(await marked(file)).toEqual([]);
    const warnings = (count: number) => editor.until(() => file.publications.at(-1)?.diagnostics.length === count);
    const data = open('a.ttl');
    await data.at(':c1').perform(/^Factorize C/);
    await warnings(2);
    expect(file.publications.at(-1)?.diagnostics[0]).toMatchObject({
      code: 'affected-pattern',
      message: expect.stringContaining('In a.ttl'),
    });
    await data.close();
    await warnings(0);
    write('a.ttl', FACTORIZED);
    await report('a.ttl');
    await warnings(2);
  });

  const LITERALS_ONLY = { capabilities: { textDocument: PLAIN.capabilities.textDocument } };
  it.each([
    [/this workspace/, WATCHING],
    [/any factorization/, WATCHING],
    [/this workspace/, OLD],
    [/this workspace/, LITERALS_ONLY],
  ])('is rewritten by %s to give its old rows, and is not warned again (%#)', async (title, setup) => {
    const plain = `${HEAD}:z a :C ; :p1 :e9 ; :p4 1 .`;
    const { open, indexed } = await project({ 'f.ttl': FACTORIZED, 'plain.ttl': plain }, setup);
    await indexed();
    const file = open('q.rq', QUERY.replaceAll('\n', '\r\n')).at(':p1');
    expect(rows(QUERY, FACTORIZED, plain)).toEqual([iri('z')]);
    const rewritten = await file.perform(title);
    expect(rows(rewritten, FACTORIZED, plain)).toEqual(['c1', 'c2', 'c3', 'c4', 'z'].map(iri));
    expect(rewritten).not.toMatch(/(?<!\r)\n/);
    expect(await marked(file)).toEqual([]);
  });

  it.each([
    ['expanded', PAPER, []],
    ['given a plain instance', `${FACTORIZED}\n:z a :C ; :p1 :e9 ; :p4 1 .`, ['c1', 'c2', 'c3', 'c4']],
  ])('that is tailored to its data is warned once that is %s, and can be restored', async (_, changed, found) => {
    const { editor, open, write, report, indexed } = await project({ 'f.ttl': FACTORIZED });
    await indexed();
    const original = `# Mine\n\n#| too\n${QUERY.trimEnd()}`;
    const file = open('q.rq', original).at(':p1');
    expect(await file.action(/any factorization/)).toMatchObject({ isPreferred: true });
    const tailored = await file.perform(/this workspace/);
    expect(await marked(file)).toEqual([]);
    write('f.ttl', changed);
    await report('f.ttl');
    await editor.until(() => file.publications.at(-1)?.diagnostics[0]?.code === 'stale-rewrite');
    expect(rows(tailored, changed)).toEqual(found.map(iri));
    expect(await file.at((await marked(file))?.[0] ?? '').perform(/^Restore/)).toBe(original);
  });

  it('is not tailored if it could not stand in a comment', async () => {
    const { open, indexed } = await project({ 'f.ttl': FACTORIZED });
    await indexed();
    const file = open('q.rq', QUERY.replace('?own .', '?own FILTER (?own != """\\u000A""")')).at(':p1');
    const rewritten = await file.perform(/this workspace/);
    expect(rewritten).not.toContain('#|');
    expect(rewritten).toContain('UNION');
  });

  it('is not rewritten once it has changed', async () => {
    const { editor, open, indexed } = await project({ 'f.ttl': FACTORIZED });
    await indexed();
    const file = open('q.rq', QUERY).at(':p1');
    const action = await file.action(/workspace/);
    file.replace('?own', '?mine');
    expect((await file.resolve(action)).edit).toBeUndefined();
    expect(editor.messages).toEqual([expect.stringContaining('has changed')]);
  });
});

it('a factorization says beforehand how many queries it affects', async () => {
  const { open } = await project({
    'a.ttl': TWO_CLASSES,
    'c.rq': QUERY,
    'd.sparql': `${PREFIX}ASK { ?s a :D }`,
    'own.rq': `${PREFIX}ASK { ?s :p4 ?o }`,
    'rewritten.rq': `${PREFIX}ASK { ?s <urn:fsp:instanceOf>?/:p1 ?o }`,
    'invalid.rq': 'ASK {',
  });
  const file = open('a.ttl');
  const { queries } = await file.ask<VerifiedEdit>('edit', { action: 'factorize' });
  expect(queries).toEqual({ total: 4, affected: ['c.rq', 'd.sparql'], rewritten: ['rewritten.rq'] });
  expect((await file.at(':c1').actions()).map(({ title }) => title)).toEqual(
    expect.arrayContaining([
      'Factorize C (saves 8 triples, affects 1 query)',
      'Factorize all classes (saves 11 triples, affects 2 queries)',
    ]),
  );
  await marked(open('d.sparql', 'ASK {}'));
  expect((await file.request<CodeLens[]>('codeLens')).map(({ command }) => command?.title)).toEqual(
    expect.arrayContaining(['Factorize C (saves 8 triples, affects 1 query)', 'Factorize D (saves 3 triples)']),
  );
});
