import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI, inFolder } from '../../support/cli';
import { factorized } from '../../support/engine';

const PAPER = readFileSync('examples/paper.ttl', 'utf8');
const OTHER = PAPER.replaceAll(':C', ':D');
const PLAIN = '<a:s> <a:p> <a:o> .\n';
const FLAWED = `${PAPER}:s :p .\n`;

/** Four instances and as many more. */
const paperWith = (more: number) =>
  PAPER + Array.from({ length: more }, (_, n) => `:x${n} a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 .\n`).join('');
const numbered = (count: number, text: (index: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${String(n).padStart(3, '0')}.ttl`, text(n)]));
const under = <T>(folder: string, files: Record<string, T>) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
const resultsOf = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, factorized(text)]));

test('--out-dir gets a result for each file that can be read, changed or not', () => {
  const xz = readFileSync('test/cli/compressed/first.ttl.xz');
  const files = { 'a/b.ttl': PAPER, 'bad/c.ttl': FLAWED, 'd.nt': PLAIN, 'e.ttl.gz': gzipSync(OTHER), 'f.ttl.xz': xz };
  const { run, tree, read } = inFolder(under('in', { ...files, 'notes.txt': '' }));
  const { status, stdout, stderr } = run('factorize in --out-dir out/new');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^in.bad.c\.ttl:\d+:7: Expected an object/);
  expect(stderr).toContain('Factorized 3 of 5 files; 1 had nothing to factorize; 1 failed');
  const [any, unpacked] = [expect.any(String), (name: string) => gunzipSync(read(`out/new/${name}`)).toString()];
  expect(tree('out/new')).toEqual({ 'a/b.ttl': factorized(PAPER), 'd.nt': PLAIN, 'e.ttl.gz': any, 'f.ttl.gz': any });
  expect(unpacked('e.ttl.gz')).toBe(factorized(OTHER));
  expect(unpacked('f.ttl.gz')).toBe(factorized(readFileSync('test/cli/compressed/first.ttl', 'utf8')));
});

test('in place, there and back, with invalid statements kept and idle files untouched', () => {
  const files = { 'a.ttl': PAPER, 'b/c.ttl': FLAWED, 'd.nt': PLAIN };
  const { run, tree, at } = inFolder(files);
  const { ino, mtimeMs } = statSync(at('d.nt'));
  expect(run('factorize . --in-place --keep-invalid')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Copied 1 invalid statement.*\nFactorized 2 of 3 files.*\n +41 → 25 triples/),
  });
  expect(tree('b')['c.ttl']).toContain('instanceOf');
  expect(run('expand . --in-place --keep-invalid --class :C').status).toBe(0);
  expect(tree('.')).toEqual(files);
  expect(statSync(at('d.nt'))).toMatchObject({ ino, mtimeMs });
});

test('results, messages, mapping and report are the same for any number of threads', () => {
  // The largest file starts first and ends last.
  const files = numbered(24, (n) => (n % 5 === 1 ? FLAWED : paperWith(n === 3 ? 400 : n)));
  const { run, tree, read } = inFolder(under('in', files));
  const [one, three] = [1, 3].map((threads) => ({
    ...run(`factorize in --out-dir out${threads} --threads ${threads} --mapping map`),
    results: tree(`out${threads}`),
    mapping: read('map').toString(),
  }));
  expect(three).toEqual(one);
  const sound = Object.entries(files).filter(([, text]) => text !== FLAWED);
  expect(one.results).toEqual(resultsOf(Object.fromEntries(sound)));
  expect(one.stderr.match(/\d+(?=\.ttl:\d)/g)).toEqual(['001', '006', '011', '016', '021']);
  expect(one.stderr).toMatch(/Files that save most.*\nin.003\.ttl .*\nin.023\.ttl /);
  expect(one.mapping).toMatch(
    /^member\tsurrogate\tgraph\tfile\n<http:\/\/example.org\/c1>\t<urn:fsp:C-\w+>\t\tin.000.ttl\n/,
  );
  expect(one.mapping.match(/\n</g)).toHaveLength(
    Object.values(one.results)
      .join()
      .match(/instanceOf/g).length,
  );
});

test('an --out-dir within the input replaces earlier results, but no part of the dataset', () => {
  const { run, read } = inFolder({ 'd/a.ttl': paperWith(1), 'd/2024/a.ttl': paperWith(2) });
  expect(run('factorize d --out-dir d/2024')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('among the inputs'),
  });
  expect(read('d/2024/a.ttl').toString()).toBe(paperWith(2));
  for (let round = 0; round < 2; round++)
    expect(run('factorize d --out-dir d/small')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('2 of 2'),
    });
});

test('a run that changes nothing keeps the mapping of the one before', () => {
  const { run, read } = inFolder({ 'd/a.ttl': paperWith(1) });
  const mappingAfterRun = () => run('factorize d --in-place --mapping map') && read('map').toString();
  const first = mappingAfterRun();
  expect(first).toContain('urn:fsp:');
  expect(mappingAfterRun()).toBe(first);
});

describe('analyze', () => {
  test('tells apart classes that have one name in different files', () => {
    const text = (namespace: string) =>
      `@prefix : <${namespace}> .\n${[1, 2, 3].map((n) => `:s${n} a :C ; :p 1 ; :q 2 .\n`).join('')}`;
    const { stdout } = inFolder(under('in', { 'a.ttl': text('a:'), 'b.ttl': text('b:') })).run('analyze in');
    expect(stdout).toMatch(/^<a:C> .*\n<b:C> /m);
  });

  test('adds up a folder, and names what saves most', () => {
    const { run } = inFolder({ ...numbered(12, paperWith), 'd.ttl': OTHER, 'e.nt': PLAIN, 'f.nt': PLAIN, 'g.nt': '<' });
    const { status, stdout } = run('analyze .');
    expect(status).toBe(2);
    expect(stdout).toMatch(/^Total of 15 files\n {2}526 → 224 triples/);
    expect(stdout.match(/^\d+(?=\.ttl)/gm).map(Number)).toEqual([11, 10, 9, 8, 7, 6, 5, 4, 3, 2]);
    expect(stdout).toMatch(/^Classes that save most.*\n:C +12 +114 +12 +294\n:D +1 +4 +1 +8\n/m);
    expect(stdout).toMatch(/^e\.nt \(likewise 1 more file\): No subject has an rdf:type/m);
    expect(stdout).toMatch(/Not analyzed, and not counted above:\n {2}g\.nt\n$/);
  });

  test('prints JSON for more files than it holds at once, and counts a file once', () => {
    const { run, at } = inFolder(numbered(300, () => PAPER));
    linkSync(at('000.ttl'), at('twin.ttl'));
    const { status, stdout } = run('analyze . --json --check --threads 1');
    const report = JSON.parse(stdout);
    expect([status, stdout]).toEqual([1, `${JSON.stringify(report, undefined, 2)}\n`]);
    expect(report.files.map(({ path }) => path)).toEqual(Object.keys(numbered(300, () => '')));
    expect(report).toMatchObject({
      failed: [],
      total: { triplesBefore: 6000, triplesAfter: 3600, bytesBefore: 300 * PAPER.length },
      classes: [{ class: 'http://example.org/C', files: 300, saved: 2400 }],
    });
  });

  test.each([
    ['--class :D --class :C --ignore-property :q', [8, 5, 0], ''],
    ['--class :C --class :Typo', [8, 0, 0], /^[^\n]*No file has the class ":Typo"[^\n]*\n$/],
    ['--properties :p1,:p2,:p3', [8, 0, 0], ''],
    ['--properties :p3,:q', [0, 0, 0], /^[^\n]*No instance that may be factorized has each of[^\n]*\n$/],
  ])('%s is an error only if it fits no file', (flags, savings, error) => {
    const { run } = inFolder({ 'a.ttl': PAPER, 'b.ttl': OTHER.replaceAll(':p3', ':q'), 'c.nt': PLAIN });
    const { status, stdout, stderr } = run(`analyze . --json ${flags}`);
    expect(JSON.parse(stdout).files.map((file) => file.triplesBefore - file.triplesAfter)).toEqual(savings);
    expect([status, stderr]).toEqual(error ? [2, expect.stringMatching(error)] : [0, '']);
  });
});

describe.skipIf(process.platform === 'win32')('a run that is ended', () => {
  const FILES = numbered(40, (n) => paperWith(60 + n));
  const isTemporary = (name: string) => name.includes('.rdf-factorizer-');

  async function endedBy(signal: NodeJS.Signals, { folder, at, tree }: ReturnType<typeof inFolder>) {
    const args = [CLI, 'factorize', 'in', '--in-place', '--threads', '2'];
    const child = spawn(process.execPath, args, { cwd: folder, stdio: 'ignore' });
    onTestFinished(() => void child.kill('SIGKILL'));
    const exit = once(child, 'exit');
    const isUnderWay = () =>
      statSync(at('in/002.ttl')).size !== FILES['002.ttl'].length && readdirSync(at('in')).some(isTemporary);
    while (child.exitCode === null && !isUnderWay()) await setTimeout(1);
    child.kill(signal);
    await exit;
    const [found, results] = [tree('in'), resultsOf(FILES)];
    for (const name in FILES) expect([FILES[name], results[name]]).toContain(found[name]);
    return { names: Object.keys(found), results };
  }

  test('by Ctrl-C leaves whole files and no others, even where results are copied into them', async () => {
    const files = inFolder(under('in', FILES));
    for (const name in FILES) linkSync(files.at(`in/${name}`), files.at(name));
    expect((await endedBy('SIGINT', files)).names.filter(isTemporary)).toEqual([]);
  });

  test.skipIf(process.platform !== 'linux')('by a kill is finished by the next', async () => {
    const files = inFolder(under('in', FILES));
    const { results } = await endedBy('SIGKILL', files);
    expect(files.run('factorize in --in-place --threads 1').status).toBe(0);
    expect(files.tree('in')).toEqual(results);
  });
});
