import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { answers, storeOf } from '../sparql/query/oracle';

const folder = mkdtempSync(path.join(tmpdir(), 'rewrite-query-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, text: string) {
  writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

function run(args: string[], input = '') {
  const command = ['--import', 'tsx', 'server/src/cli/main.ts', 'rewrite-query', ...args];
  return spawnSync(process.execPath, command, { input, encoding: 'utf8' });
}

const PREFIXES = 'PREFIX : <http://example.org/>\nPREFIX f: <http://example.org/f#>\n';
const NAMESPACE = ['--namespace', 'http://example.org/f#'];
const FACTORIZED = `${PREFIXES}:a f:instanceOf f:S . :b f:instanceOf f:S . f:S :unit :c . :x :made f:S .\n`;
const PLAIN = `${PREFIXES}:d :unit :k . :x :made :d .\n`;
const ORIGINAL = `${PLAIN}:a :unit :c . :b :unit :c . :x :made :a, :b .`;
const QUERY = `${PREFIXES}SELECT * { ?x :made ?r . ?r :unit ?u }\n`;
const [data, plain, query] = [file('data.ttl', FACTORIZED), file('plain.ttl', PLAIN), file('query.rq', QUERY)];

function expectSameRows(rewritten: string) {
  expect(answers(storeOf(FACTORIZED + PLAIN), rewritten)).toEqual(answers(storeOf(ORIGINAL), QUERY));
}

it('rewrites standard input for any factorization', () => {
  const { status, stdout, stderr } = run(['-', '--incoming', ...NAMESPACE], QUERY);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expectSameRows(stdout);
});

it('rewrites for several data files, into a file', () => {
  const output = path.join(folder, 'out.rq');
  expect(run([query, '--data', data, '--data', plain, '-o', output, ...NAMESPACE])).toMatchObject({
    status: 0,
    stdout: '',
  });
  expectSameRows(readFileSync(output, 'utf8'));
});

it('warns if the data has no links in that namespace', () => {
  expect(run([query, '--data', data])).toMatchObject({
    status: 0,
    stdout: QUERY,
    stderr: expect.stringContaining('--namespace'),
  });
});

it('prints the axioms', () => {
  const store = storeOf(FACTORIZED + PLAIN);
  store.update(run(['--axioms', ...NAMESPACE]).stdout);
  expect(answers(store, 'SELECT * { ?s ?p ?o }')).toEqual(answers(storeOf(ORIGINAL), 'SELECT * { ?s ?p ?o }'));
});

it.each([
  ['a refusal', ['-'], '<stdin>:2:3: DESCRIBE'],
  ['broken data', [query, '--data', file('broken.ttl', '<a:a> <a:b> .')], 'broken.ttl:1:13:'],
  ['no query', [], 'Name a query file'],
  ['standard input twice', ['-', '--data', '-'], 'not both'],
  ['output over the data', [query, '--data', data, '-o', data], 'overwrite'],
])('exits with 2 for %s', (_, args, message) => {
  expect(run(args, '\n  DESCRIBE <a:a>')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(data, 'utf8')).toBe(FACTORIZED);
});
