import { describe, expect, it } from 'vitest';
import type { WorkspaceEdit } from 'vscode-languageserver';
import { factorized } from '../../support/engine';
import { Editor, type Setup } from '../editor';
import { FACTORIZED, HEAD, PAPER, SURROGATE } from '../samples';
import { project, VIRTUAL_FILES, WATCHING } from './project';

const MAIN = `${HEAD}:x :p :e1 .\n`;
const RENAMED = MAIN.replace(':e1', ':new');
const PADDING = ' '.repeat(20_000);

async function renamed(files: Record<string, string | Uint8Array>, setup?: Setup, newName = 'new') {
  const { open, textsAfter } = await project({ 'main.ttl': MAIN, ...files }, setup);
  return textsAfter(await open('main.ttl').at(':e1').request<WorkspaceEdit>('rename', { newName }));
}

describe('a rename', () => {
  it.each([WATCHING, VIRTUAL_FILES, {}])(
    'reaches every spelling in every file, and nothing else (%#)',
    async (setup) => {
      const files = (name: string) => ({
        'a.ttl': `PREFIX o: <http://example.org/>\r\n# o:e1\r\no:${name} o:p "😀 o:e1", "1"^^o:${name}, <<( [] o:p o:${name} )>> .\r\n`,
        'b/c.nq': `<x:s> <x:p> <x:o> <http://example.org/${name}> .\n`,
      });
      const others = { 'other.ttl': '@prefix : <x:> . :e1 :p :e1 .', 'broken.ttl': `${HEAD}:e10 :p .` };
      expect(await renamed({ ...files('e1'), ...others }, setup)).toEqual({ 'main.ttl': RENAMED, ...files('new') });
    },
  );

  it('counts past a byte order mark, and reads UTF-16', async () => {
    const line = '<http://example.org/e1> <x:p> "é" .';
    const after = await renamed({ 'bom.nt': `\ufeff${line}`, 'wide.nt': Buffer.from(`\ufeff${line}`, 'utf16le') });
    expect([after['bom.nt'], after['wide.nt']]).toEqual(Array(2).fill(line.replace('e1', 'new')));
  });

  it('renames the surrogates that hold the name, as factorizing would name them', async () => {
    const after = await renamed({ 'f.ttl': FACTORIZED, 'g.ttl': FACTORIZED });
    const expected = factorized(PAPER.replaceAll(':e1', ':new'));
    expect(expected).not.toContain(SURROGATE);
    expect(after).toEqual({ 'main.ttl': RENAMED, 'f.ttl': expected, 'g.ttl': expected });
    expect((await renamed({ 'main.ttl': FACTORIZED }))['main.ttl']).toBe(expected);
  });

  it.each([':e1', ':sees'])('renames %s on an edge that leads to a surrogate', async (name) => {
    const data = HEAD + [1, 2, 3, 4].map((n) => `:c${n} a :C ; :p :o .\n:e1 :sees :c${n} .\n`).join('');
    const [before, expected] = [data, data.replaceAll(name, ':new')].map((text) =>
      factorized(text, { incoming: true }),
    );
    expect(before).toMatch(/:e1 :sees fsp:C-/);
    const { open, textsAfter } = await project({ 'main.ttl': `${HEAD}:x :p ${name} .`, 'f.ttl': before });
    const edit = await open('main.ttl').at(name).request<WorkspaceEdit>('rename', { newName: 'new' });
    expect(textsAfter(edit)['f.ttl']).toBe(expected);
  });

  it('sees a change on disk that nobody reported, and files beyond the memory limit', async () => {
    const settings = { workspace: { maxMemory: 0.001 } };
    const { open, write, indexed, textsAfter } = await project(
      { 'main.ttl': MAIN, 'a.ttl': MAIN },
      { ...WATCHING, settings },
    );
    expect((await indexed()).skipped).toHaveLength(2);
    write('late.ttl', MAIN);
    const edit = await open('main.ttl').at(':e1').request<WorkspaceEdit>('rename', { newName: 'new' });
    expect(textsAfter(edit)).toEqual({ 'main.ttl': RENAMED, 'a.ttl': RENAMED, 'late.ttl': RENAMED });
  });

  it('takes open documents with their version, and stays out of those beyond the workspace', async () => {
    const { editor, open, textsAfter } = await project({ 'main.ttl': MAIN, 'a.ttl': MAIN, 'b.ttl': MAIN });
    open('a.ttl').replace(':x', ':longer');
    const outside = editor.open(MAIN, 'elsewhere.ttl');
    const edit = await open('main.ttl').at(':e1').request<WorkspaceEdit>('rename', { newName: 'new' });
    expect(edit.documentChanges).toMatchObject([1, 2, null].map((version) => ({ textDocument: { version } })));
    expect(textsAfter(edit)['a.ttl']).toBe(RENAMED.replace(':x', ':longer'));
    expect((await outside.at(':e1').request<WorkspaceEdit>('rename', { newName: 'new' })).documentChanges).toHaveLength(
      1,
    );
  });

  it('stays within its file if the workspace is out of reach', async () => {
    const file = (await Editor.start({ rootUri: 'virtual:///folder' })).open(MAIN, 'virtual:///folder/a.ttl');
    file.apply(await file.at(':e1').request<WorkspaceEdit>('rename', { newName: 'new' }));
    expect(file.text).toBe(RENAMED);
    await file.editor.connection.sendRequest('shutdown');
  });

  it('may take up a name that another file describes', async () => {
    expect(await renamed({ 'vocabulary.ttl': `${HEAD}:new a :Thing .` })).toEqual({ 'main.ttl': RENAMED });
  });

  it('keeps mixed line ends for an editor that does', async () => {
    const mixed = `${HEAD}:e1 :p """a\r\nb""" .\n`;
    const after = await renamed({ 'a.ttl': mixed }, { clientInfo: { name: 'Neovim' } });
    expect(after['a.ttl']).toBe(mixed.replace(':e1', ':new'));
  });

  it('names the queries that keep the old name', async () => {
    const { editor, open } = await project({
      'main.ttl': MAIN,
      'q.rq': 'ASK { ?s ?p <http://example.org/e1> }',
      'r.rq': 'ASK {}',
    });
    await open('main.ttl').at(':e1').request('rename', { newName: 'new' });
    expect(editor.messages).toEqual(['Renaming leaves the old name in 1 query: q.rq.']);
  });

  it('says so if the editor misapplies it to a file that was closed', async () => {
    const text = `${MAIN}:y :p :e1 .\n`;
    const { editor, open } = await project({ 'main.ttl': MAIN, 'a.ttl': text });
    await open('main.ttl').at(':e1').request('rename', { newName: 'new' });
    open('a.ttl').change([{ text: text.replaceAll(':e1', ':new:') }]);
    expect(await editor.until(() => editor.messages[0])).toContain('Undo the last change');
  });
});

describe.each([WATCHING, VIRTUAL_FILES])('a file above maxFileSize (%#)', (setup) => {
  const small = { ...setup, settings: { maxFileSize: 0.01 } };
  const beside = (text: string | Uint8Array, main = MAIN) => renamed({ 'main.ttl': main, 'huge.ttl': text }, small);

  it('blocks no rename that it has no part in', async () => {
    expect(await beside(`${HEAD}:e10 :p :new .${PADDING.repeat(10)}`)).toEqual({ 'main.ttl': RENAMED });
  });

  it('blocks one of a name that it has, may describe, or links to', async () => {
    const blocked = /huge\.ttl is larger/;
    await expect(beside(`${HEAD}${PADDING.repeat(10)}:x :p :e1`)).rejects.toThrow(blocked);
    await expect(beside(Buffer.from(`\ufeff${MAIN}${PADDING}`, 'utf16le'))).rejects.toThrow(blocked);
    await expect(beside(`${HEAD}:new :p 1 .${PADDING}`, `${HEAD}:e1 :p 2 .`)).rejects.toThrow(blocked);
    const link = `${HEAD}@prefix fsp: <urn:fsp:> . :c9 fsp:instanceOf ${SURROGATE} .`;
    await expect(beside(link + PADDING, FACTORIZED)).rejects.toThrow(blocked);
  });

  it('counts as it is in the editor, if it is open', async () => {
    const { open, textsAfter } = await project({ 'main.ttl': MAIN, 'huge.ttl': MAIN + PADDING }, small);
    const [huge, main] = [open('huge.ttl'), open('main.ttl')];
    const rename = () => main.at(':e1').request<WorkspaceEdit>('rename', { newName: 'new' });
    await expect(rename()).rejects.toThrow(/huge\.ttl is too large/);
    huge.replace(':e1', ':e2');
    expect(textsAfter(await rename())).toEqual({ 'main.ttl': RENAMED });
  });
});

describe('nothing is renamed', () => {
  const FSP = '@prefix fsp: <urn:fsp:> .\n';
  it.each<[RegExp, Record<string, string | Uint8Array>]>([
    [/a\.ttl: The file has 1 syntax error.*line 3/, { 'a.ttl': `${MAIN}:oops .` }],
    [/a\.ttl: The file has 1 syntax error/, { 'a.ttl': `${HEAD}:s :p :o :q :e1 .` }],
    [/a\.ttl: .*neither UTF-8 nor UTF-16.*line 3/, { 'a.ttl': Buffer.from(`${MAIN}:x :p "é" .`, 'latin1') }],
    [/a\.ttl: The file has \d+ syntax error/, { 'a.ttl': Buffer.from(MAIN, 'utf16le') }],
    [/a\.ttl: .*mixes LF and CRLF/, { 'a.ttl': `${MAIN}:x :p 1 .\r\n` }],
    [/a\.ttl: .*carriage return without a line feed/, { 'a.ttl': `${MAIN}\r:x :p 1 .` }],
    [/locked\.ttl: .*read-only/, { 'locked.ttl': MAIN }],
    [/huge\.ttl is larger than 0.01 MB.*workspace\.exclude/, { 'huge.ttl': MAIN + PADDING }],
    [/a\.ttl: .*would merge/, { 'a.ttl': `${MAIN}:x :p :new .` }],
    [/b\.ttl describes the new name/, { 'a.ttl': `${HEAD}:e1 :p 1 .`, 'b.ttl': `${HEAD}:new :p 2 .` }],
    [
      /b\.ttl: It relies on the surrogate/,
      { 'a.ttl': FACTORIZED, 'b.ttl': `${HEAD + FSP}:c9 fsp:instanceOf ${SURROGATE} .` },
    ],
  ])('if %s', async (message, files) => {
    const attempt = renamed({ ...files, 'sound.ttl': MAIN }, { ...VIRTUAL_FILES, settings: { maxFileSize: 0.01 } });
    await expect(attempt).rejects.toThrow(message);
  });

  it('if another encoding hides the name', async () => {
    const text = MAIN.replace(':e1', ':e1é');
    await expect(renamed({ 'main.ttl': text, 'a.ttl': Buffer.from(text, 'latin1') })).rejects.toThrow(/neither UTF-8/);
  });

  it('if the new name is relative', async () => {
    await expect(renamed({ 'a.ttl': MAIN }, WATCHING, '<new>')).rejects.toThrow(/a\.ttl: The new name is relative/);
  });
});
