import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { withInput } from '../../server/src/cli/io/input';
import { writeText } from '../../server/src/cli/io/output';
import { Replacement } from '../../server/src/cli/io/replacement';
import { CLI, inFolder } from '../support/cli';
import { factorized } from '../support/engine';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, writeSync: vi.fn(real.writeSync), renameSync: vi.fn(real.renameSync) };
});

const TEXT = fs.readFileSync('examples/paper.ttl', 'utf8');
const RESULT = factorized(TEXT);
const [USER, OTHER_USER, TEAM] = [60001, 60002, 60003];

const isLinux = process.platform === 'linux';
const isRoot = process.getuid?.() === 0;
const has = (tool: string) => !spawnSync(tool, ['--version']).error;

/** A folder with `a.ttl`, and a shell there in which `cli` is the command line. Root would be refused nothing, so it steps down. */
function asUser() {
  const files = inFolder({ 'a.ttl': TEXT });
  const program = inFolder({ 'cli.js': fs.readFileSync(CLI) });
  fs.chmodSync(program.folder, 0o755);
  if (isRoot) for (const file of [files.folder, files.at('a.ttl')]) fs.chownSync(file, USER, USER);
  const user = isRoot ? ['setpriv', `--reuid=${USER}`, `--regid=${USER}`, `--groups=${TEAM}`] : [];
  const shell = (script: string) => {
    const [command, ...args] = [...user, 'sh', '-c', `cli() { "$NODE" "$CLI" "$@"; }; ${script}`];
    const env = { PATH: process.env.PATH, NODE: process.execPath, CLI: program.at('cli.js') };
    return spawnSync(command, args, { cwd: files.folder, encoding: 'utf8', env });
  };
  return { ...files, shell };
}

// A Node that lies in root's home is not for other users to run.
const canStepDown =
  isLinux && (!isRoot || spawnSync(process.execPath, ['-v'], { uid: USER, gid: USER, cwd: '/' }).status === 0);

describe.skipIf(!canStepDown)('a replaced file keeps', () => {
  test('its other names', () => {
    const { shell, read, list } = asUser();
    expect(shell('ln a.ttl b.ttl; cli factorize a.ttl --in-place').status).toBe(0);
    expect([read('a.ttl').toString(), read('b.ttl').toString()]).toEqual([RESULT, RESULT]);
    expect(shell('echo > c.ttl; ln c.ttl d.ttl; cli factorize a.ttl -o c.ttl').status).toBe(0);
    expect([read('d.ttl').toString(), list()]).toEqual([RESULT, ['a.ttl', 'b.ttl', 'c.ttl', 'd.ttl']]);
  });

  test.skipIf(!isRoot).each([
    ['its group', USER, TEAM, 0o640],
    ['a group that its owner is not in', USER, OTHER_USER, 0o640],
    ['another owner', OTHER_USER, TEAM, 0o660],
    ['its set-ID bits', USER, TEAM, 0o6750],
  ])('%s', (_, uid, gid, mode) => {
    const { shell, at, read } = asUser();
    fs.chownSync(at('a.ttl'), uid, gid);
    fs.chmodSync(at('a.ttl'), mode);
    expect(shell('cli factorize a.ttl --in-place').status).toBe(0);
    expect(fs.statSync(at('a.ttl'))).toMatchObject({ uid, gid, mode: fs.constants.S_IFREG | mode });
    expect(read('a.ttl').toString()).toBe(RESULT);
  });

  test.skipIf(!isRoot)('its owner when root writes it', () => {
    const { run, at } = asUser();
    expect(run('factorize a.ttl --in-place').status).toBe(0);
    expect(fs.statSync(at('a.ttl'))).toMatchObject({ uid: USER, gid: USER });
  });

  describe.skipIf(!has('setfacl') || !has('setfattr')).each([
    ['by renaming', '', true],
    ['without GNU cp', 'PATH=/nowhere;', false],
  ])('%s', (_, setting, isRenamed) => {
    test.for([
      ['its ACL', `setfacl -m u:${OTHER_USER}:rw,g::- a.ttl`],
      ['its extended attributes', 'setfattr -n user.origin -v survey a.ttl'],
      ["clear of its folder's default ACL", `setfacl -d -m u:${OTHER_USER}:rw .`],
    ])('%s', ([, prepare], { skip }) => {
      const { shell, at, read } = asUser();
      skip(shell(prepare).status !== 0, 'The file system has no such attributes.');
      const attributes = () => shell('getfacl -n a.ttl; getfattr -d -m - a.ttl').stdout;
      const [before, { ino }] = [attributes(), fs.statSync(at('a.ttl'))];
      // From the second file on, the attributes take another way.
      expect(shell(`cp a.ttl 0.ttl; ${setting} cli factorize 0.ttl a.ttl --in-place`).status).toBe(0);
      expect([attributes(), read('a.ttl').toString()]).toEqual([before, RESULT]);
      expect(fs.statSync(at('a.ttl')).ino !== ino).toBe(isRenamed);
    });
  });

  test.skipIf(!has('setfattr'))('its own attributes, among many that are replaced together', ({ skip }) => {
    const { shell, at, read } = asUser();
    const names = Array.from({ length: 20 }, (_, n) => `in/${n}.ttl`);
    const each = names.map(
      (name, n) => `cp a.ttl ${name}; chmod 6${n % 8}0 ${name}; setfattr -n user.n -v ${n} ${name}`,
    );
    skip(shell(`mkdir in; ${each.join('; ')}`).status !== 0, 'The file system has no such attributes.');
    const attributes = () => shell('stat -c "%n %a" in/*; getfattr -d in/*').stdout;
    const inodes = () => names.map((name) => fs.statSync(at(name)).ino);
    // The old files stay open, so that no new one gets the number of one.
    const held = names.map((name) => fs.openSync(at(name), 'r'));
    onTestFinished(() => held.forEach((descriptor) => fs.closeSync(descriptor)));
    const [before, oldInodes] = [attributes(), inodes()];
    expect(shell('cli factorize in --in-place --threads 1').status).toBe(0);
    expect([attributes(), ...new Set(names.map((name) => read(name).toString()))]).toEqual([before, RESULT]);
    expect(inodes().filter((inode) => oldInodes.includes(inode))).toEqual([]);
  });

  test('a link that led nowhere yet', () => {
    const { shell, at, read } = asUser();
    const links = 'mkdir -p far/deep; ln -s far/deep near; ln -s ../new.ttl near/second; ln -s near/second first.ttl';
    expect(shell(`${links}; cli factorize a.ttl -o first.ttl`).status).toBe(0);
    expect([fs.readlinkSync(at('first.ttl')), read('far/new.ttl').toString()]).toEqual(['near/second', RESULT]);
  });
});

describe.skipIf(!canStepDown)('streams', () => {
  const NEEDS_FILE = '--in-place needs a file by its own name';
  test.each([
    ['cli factorize /dev/stdin --format turtle --in-place < a.ttl', NEEDS_FILE],
    ['cat a.ttl | cli factorize /dev/stdin --format turtle --in-place', NEEDS_FILE],
    ['cli factorize /proc/self/fd/3 --format turtle --in-place 3<> a.ttl', NEEDS_FILE],
    ['ln -s /dev/stdin in.ttl; cli factorize in.ttl --in-place < a.ttl', NEEDS_FILE],
    ['mkfifo pipe.ttl; cli factorize pipe.ttl --in-place', NEEDS_FILE],
    ['cli factorize - --format turtle -o /dev/stdin < a.ttl', '/dev/stdin: This is open for reading only'],
    ['cli factorize a.ttl >> a.ttl', '<stdout> leads to the input file'],
    ['cli factorize a.ttl -o /dev/fd/3 3>> a.ttl', '/dev/fd/3 leads to the input file'],
    ['cli analyze - --format turtle -o a.ttl < a.ttl', 'The report would overwrite the data'],
    ['ln -s b.ttl map; cli factorize a.ttl -o b.ttl --mapping map', 'The mapping would overwrite the data'],
  ])('%s is refused', (script, message) => {
    const { shell, read } = asUser();
    expect(shell(script)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(read('a.ttl').toString()).toBe(TEXT);
  });

  test('are read and written by their names', () => {
    const { run, shell, read } = asUser();
    expect(run('factorize /dev/stdin --format turtle -o /dev/stdout', TEXT).stdout).toBe(RESULT);
    shell('echo "# first" > log; cli factorize a.ttl -o /dev/fd/3 3>> log');
    expect(read('log').toString()).toBe(`# first\n${RESULT}`);
  });
});

describe.skipIf(!canStepDown)('an error names the path at fault', () => {
  const TEMPORARY = 'This is the temporary folder; set TMPDIR to use another.';
  const BESIDE = 'The result is first written to a new file in this folder.';
  test.each([
    ['export TMPDIR=gone; cli factorize a.ttl', `gone: No such file or directory. ${TEMPORARY}`],
    ['mkdir -m 555 t; export TMPDIR=t; cli analyze - --format ttl < a.ttl', `t: Permission denied. ${TEMPORARY}`],
    ['mkdir t; export TMPDIR=t; ulimit -f 1; yes | cli analyze - --format ttl', `t: File too large. ${TEMPORARY}`],
    ['chmod 555 .; cli factorize a.ttl --in-place', `HERE: Permission denied. ${BESIDE}`],
    ['mkdir -m 555 d; ln -s d/b.ttl b.ttl; cli analyze a.ttl -o b.ttl', `HERE/d: Permission denied. ${BESIDE}`],
    ['chmod 444 a.ttl; cli factorize a.ttl --in-place', 'a.ttl: Permission denied.'],
    ['mkdir -m 600 d; cli analyze d/e/a.ttl', 'd: Permission denied. This folder is on the way to d/e/a.ttl.'],
    ['cli expand a.ttl -o d/e/b.ttl', 'd: No such file or directory. This folder is on the way to d/e/b.ttl.'],
    ['cli expand a.ttl -o a.ttl/b.ttl', 'a.ttl: This is a file, but a.ttl/b.ttl needs a folder.'],
    ['cli expand a.ttl -o d/', 'd/: This is a folder. Name a file to write.'],
    ['ln -s gone b.ttl; cli expand b.ttl --in-place', 'b.ttl: This is a link to gone, which does not exist.'],
    ['ln -s b.ttl b.ttl; cli expand a.ttl -o b.ttl', 'b.ttl: Too many symbolic links encountered.'],
  ])('%s', (script, message) => {
    const { shell, folder, read } = asUser();
    const { status, stderr } = shell(script);
    execFileSync('chmod', ['u+rwx', folder]);
    expect([status, stderr]).toEqual([2, `${message.replace('HERE', fs.realpathSync(folder))}\n`]);
    expect(read('a.ttl').toString()).toBe(TEXT);
  });

  test('and a report needs no temporary folder', () => {
    expect(asUser().shell('export TMPDIR=gone; cli analyze a.ttl')).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('copying into the old file', () => {
  const failure = (code: string, errno: number) => () => {
    throw Object.assign(new Error(code), { code, errno });
  };

  function replacing(text: string) {
    const files = inFolder({ 'a.ttl': 'old text' });
    const replacement = new Replacement(files.at('a.ttl'));
    replacement.scratch.write(Buffer.from(text));
    onTestFinished(() => replacement.scratch.close());
    return { ...files, replacement, link: () => fs.linkSync(files.at('a.ttl'), files.at('b.ttl')) };
  }

  test.each(['', 'new', 'new text', 'long'.repeat(600_000)])('gives exactly the new text: %#', async (text) => {
    const { at, read } = inFolder({ 'a.ttl': 'old text' });
    fs.linkSync(at('a.ttl'), at('b.ttl'));
    await writeText(at('a.ttl'), [text]);
    expect(read('b.ttl').toString() === text).toBe(true);
  });

  test.skipIf(!isLinux)('takes over when the file cannot be renamed over', async () => {
    const { replacement, read, list } = replacing('new');
    await replacement.prepare();
    vi.mocked(fs.renameSync).mockImplementationOnce(failure('EBUSY', -16));
    replacement.commit();
    expect([read('a.ttl').toString(), list()]).toEqual(['new', ['a.ttl']]);
  });

  test('leaves the old text if there is no room to grow', () => {
    const { replacement, link, read, list } = replacing('a longer text');
    link();
    const { writeSync } = process.getBuiltinModule('node:fs');
    vi.mocked(fs.writeSync)
      .mockImplementationOnce((descriptor) => writeSync(descriptor, 'r', 8))
      .mockImplementationOnce(failure('ENOSPC', -28));
    expect(() => replacement.commit()).toThrow('ENOSPC');
    expect([read('a.ttl').toString(), list()]).toEqual(['old text', ['a.ttl', 'b.ttl']]);
  });

  test('leaves the whole result beside it if it fails halfway, and says where', () => {
    const { replacement, link, read, list } = replacing('new');
    link();
    vi.mocked(fs.writeSync).mockImplementationOnce(failure('EIO', -5));
    expect(() => replacement.commit()).toThrow(
      /half written. The whole result is in .*a\.ttl\.rdf-factorizer-\w+\.new/,
    );
    expect(read(list()[1]).toString()).toBe('new');
  });
});

test.skipIf(!isLinux)('many files in one process leave nothing open', async () => {
  const samples = ['bz2', 'xz', 'zst'].map((extension) => fs.readFileSync(`test/cli/compressed/long.ttl.${extension}`));
  const { at, list } = inFolder(
    Object.fromEntries(
      samples.flatMap((bytes, n) => [
        [`whole${n}`, bytes],
        [`cut${n}`, bytes.subarray(0, 200)],
      ]),
    ),
  );
  const names = list();
  const round = () =>
    Promise.allSettled([
      ...names.map((name) => withInput(at(name), () => undefined, { maxDecompressed: 1 })),
      ...names.map((name) => withInput(at(name), ({ text }) => writeText(at(`${name}.gz`), [text.slice(0, 9)]))),
    ]);
  // Node keeps descriptors of its own from the first child process and the like.
  await writeText(at('cut0.gz'), ['']);
  await writeText(at('cut0.gz'), ['']);
  const open = fs.readdirSync('/proc/self/fd').length;
  expect((await round()).filter(({ status }) => status === 'fulfilled')).toHaveLength(3);
  expect([fs.readdirSync('/proc/self/fd').length, list().length]).toEqual([open, names.length + 4]);
});
