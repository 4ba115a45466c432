import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { sensorText } from '../../bench/sensor-data';
import { CLI, inFolder } from '../support/cli';
import { factorized } from '../support/engine';

// The comment spans several blocks, so characters are cut in two at their edges.
const TEXT = `# ${'a😀é'.repeat(30_000)}\n${readFileSync('examples/paper.ttl', 'utf8')}`;
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('a file keeps its encoding and line ends', () => {
  test.each([
    ['a.TTL', (text) => Buffer.from(text)],
    ['bom.ttl', (text) => Buffer.from(`\ufeff${text}`)],
    ['crlf.ttl', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['utf16le.ttl', (text) => utf16(`\ufeff${text}`)],
    ['utf16be.ttl', (text) => utf16(`\ufeff${text}`).swap16()],
    ['utf16-unmarked.ttl', utf16],
  ])('%s', (name, encode) => {
    const { run, read } = inFolder({ [name]: encode(TEXT) });
    const { bytesAfter } = JSON.parse(run(`analyze ${name} --json`).stdout).files[0];
    expect(run(`factorize ${name} --in-place`).status).toBe(0);
    expect(read(name).equals(encode(factorized(TEXT)))).toBe(true);
    expect(read(name)).toHaveLength(bytesAfter);
  });

  test('gzip', () => {
    const { run, read } = inFolder({ 'a.ttl.GZ': gzipSync(TEXT), 'cut.ttl.gz': gzipSync(TEXT).subarray(0, 100) });
    expect(run('factorize a.ttl.GZ').stdout).toBe(factorized(TEXT));
    run('factorize a.ttl.GZ --in-place');
    expect(gunzipSync(read('a.ttl.GZ')).toString()).toBe(factorized(TEXT));
    expect(run('analyze cut.ttl.gz')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('gzip data is damaged'),
    });
  });

  test.each([
    [Buffer.from('# ok\n<a> <b> "caf\xe9" .', 'latin1'), 'a.ttl:2:13: The byte 0xE9 is not valid UTF-8'],
    [
      Buffer.concat([Buffer.from('\ufeff# 😀'), Buffer.from([0xef, 0xbf])]),
      'a.ttl:1:5: The file ends in the middle of a UTF-8 character',
    ],
    [Buffer.from('# \xff', 'latin1'), 'a.ttl:1:3: The byte 0xFF is not valid UTF-8'],
    [utf16('\ufeff# \ud83d'), 'a.ttl:1:3: The file ends in the middle of a UTF-16LE character'],
    [utf16('\ufeff\n# \ud83d.'), 'a.ttl:2:3: The byte 0x3D is not valid UTF-16LE'],
  ])('bad bytes get their place', (bytes, message) => {
    expect(inFolder({ 'a.ttl': bytes }).run('factorize a.ttl')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe.skipIf(process.platform === 'win32')('writing', () => {
  test('keeps permissions and symbolic links', () => {
    const { run, at, read } = inFolder({ 'a.ttl': TEXT });
    chmodSync(at('a.ttl'), 0o640);
    symlinkSync('a.ttl', at('link.ttl'));
    run('factorize link.ttl --in-place');
    expect([lstatSync(at('link.ttl')).isSymbolicLink(), statSync(at('a.ttl')).mode & 0o777]).toEqual([true, 0o640]);
    expect(read('a.ttl').toString()).toBe(factorized(TEXT));
  });

  test('that runs out of room leaves the old file whole', () => {
    const { folder, read, list } = inFolder({ 'a.ttl': TEXT });
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, CLI, 'factorize', 'a.ttl', '--in-place'],
      { cwd: folder },
    );
    expect([status, stderr.toString()]).toEqual([2, 'a.ttl: File too large.\n']);
    expect([read('a.ttl').toString() === TEXT, list()]).toEqual([true, ['a.ttl']]);
  });

  async function startRewriting() {
    const text = sensorText({ triples: 150_000, format: 'turtle' });
    const files = inFolder({ 'a.ttl': text });
    const child = spawn(process.execPath, [CLI, 'factorize', 'a.ttl', '--in-place'], {
      cwd: files.folder,
      stdio: 'ignore',
    });
    const exit = once(child, 'exit');
    await vi.waitUntil(() => files.list().length > 1, { timeout: 120_000, interval: 2 });
    return { ...files, text, child, exit };
  }

  test('that is interrupted leaves the old file and no other', async () => {
    const { child, exit, read, list, text } = await startRewriting();
    child.kill('SIGINT');
    expect(await exit).toEqual([130, null]);
    expect([read('a.ttl').toString() === text, list()]).toEqual([true, ['a.ttl']]);
  });

  test('that is killed leaves the old file whole', async () => {
    const { child, exit, read, text } = await startRewriting();
    child.kill('SIGKILL');
    await exit;
    expect(read('a.ttl').toString() === text).toBe(true);
  });

  test('does not overwrite what someone else has saved meanwhile', async () => {
    const { exit, at, read, text } = await startRewriting();
    appendFileSync(at('a.ttl'), '# new\n');
    expect(await exit).toEqual([2, null]);
    expect(read('a.ttl').toString() === `${text}# new\n`).toBe(true);
  });
});
