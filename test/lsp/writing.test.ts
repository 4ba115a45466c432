import { describe, expect, it } from 'vitest';
import type { CompletionList, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { factorized } from '../support/engine';
import { opened, RICH } from './editor';
import { HEAD, instances, TWO_CLASSES } from './samples';

describe('rename', () => {
  async function renamed(before: string, newName: string, name?: string) {
    const file = await opened(before, RICH, name);
    file.apply(await file.request<WorkspaceEdit>('rename', { newName }));
    return file.text;
  }

  it.each([':new', 'new'])('follows an IRI through its spellings, given %s', async (newName) => {
    const text = (name: string) => `${HEAD}@prefix e: <http://example.org/> .
:${name} :p <http://example.org/${name}>, ":old", "1"^^:${name} . # :old
@prefix : <http://other.example/> .\n:old :p <<( e:${name} :p 1 )>> .`;
    expect(await renamed(text('old').replace(':old', ':‸old'), newName)).toBe(text('new'));
  });

  it.each([
    ['_:‸a <p> _:a, _:ab .', 'z', '_:z <p> _:z, _:ab .', 'a.ttl'],
    ['<‸a> <p> <a>, <./a> .', '<b>', '<b> <p> <b>, <b> .', 'a.ttl'],
    ['<x:‸a> <x:p> <x:o> <x:a> .', 'http://y/b', '<http://y/b> <x:p> <x:o> <http://y/b> .', 'a.nq'],
    ['PREFIX ‸a: <x:>\na:s a:p "a:o"^^a:t .', 'bee', 'PREFIX bee: <x:>\nbee:s bee:p "a:o"^^bee:t .', 'a.ttl'],
  ])('renames in %j', async (before, newName, after, name) => expect(await renamed(before, newName, name)).toBe(after));

  it.each([
    [':b', /merge/],
    ['<http://example.org/b>', /merge/],
    [':type', /merge/],
    ['two words', /not a valid/],
    [':x . :y :z :w', /not a valid/],
    ['', /not a valid/],
    [':dot.', /not a valid/],
    ['"text"', /not a valid/],
    ['no:x', /not declared/],
    ['_:b', /blank node/],
  ])('refuses %j', (newName, message) =>
    expect(renamed(`${HEAD}:‸a :p :b, "1"^^:type .`, newName)).rejects.toThrow(message),
  );

  it.each([
    [`${HEAD}:a ‸a :b .`, 'x', /built into/],
    [`${HEAD}:‸a :p :b .\n:a :p ?`, 'x', /syntax error/],
    [`${HEAD}PREFIX ‸a: <x:>\na:s :p 1 .`, ':', /in use/],
    [`${HEAD}PREFIX ‸a: <x:>\na:s :p 1 .`, '1a', /not a valid prefix/],
    [`${HEAD}:s :p (<x:‸a>1) .`, ':b', /would not read the same/],
  ])('refuses in %j', (before, newName, message) => expect(renamed(before, newName)).rejects.toThrow(message));

  it('takes a name that only an earlier version had', async () => {
    const file = await opened(`${HEAD}:a :p :gone .`);
    await file.settled();
    file.replace(':gone', '1');
    expect(await file.at(':a').request('prepareRename')).toMatchObject({ placeholder: ':a' });
    file.apply(await file.request('rename', { newName: ':gone' }));
    expect(file.text).toBe(`${HEAD}:gone :p 1 .`);
  });
});

describe('completion', () => {
  const DATA = `${HEAD}@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:ada a :Person ; :name "Ada" ; :knows _:someone .\n`;

  async function completed(text: string, name?: string) {
    const file = await opened(text, RICH, name);
    const items = (await file.request<CompletionList | null>('completion'))?.items ?? [];
    const accept = (index: number) =>
      TextDocument.applyEdits(file.document, [
        items[index].textEdit as TextEdit,
        ...(items[index].additionalTextEdits ?? []),
      ]);
    return { items, labels: items.map(({ label }) => label), accept };
  }

  it.each([
    [':bob :‸', [':name', ':knows', ':ada']],
    [':bob a :‸\n:next :p 1 .', [':Person']],
    [':bob ‸\n\n:next :name 1 .', ['a']],
    [':bob :name 1 ; :kn‸ .', [':knows']],
    [':bob :knows [ :ame‸', [':name']],
    [':bob :knows _:‸', ['_:someone']],
    [':bob :knows <http://example.org/a‸>', ['<http://example.org/ada>']],
    [':bob :age "1"^^xsd:in‸', ['xsd:integer', 'xsd:int']],
    ['xs‸', ['xsd:']],
  ])('starts with the most fitting in %j', async (line, first) => {
    expect((await completed(DATA + line)).labels.slice(0, first.length)).toEqual(first);
  });

  it.each([
    ':bob :name "a :‸" .',
    ':bob :name "a :‸',
    '# see :‸',
    ':bob :age 2‸',
    ':bob :knows example‸',
    ':bob :name """\n:‸\n""" .',
  ])('is silent in %j', async (line) => {
    expect((await completed(DATA + line)).labels).toEqual([]);
  });

  it('replaces the word, and the bracket that the editor has closed', async () => {
    expect((await completed('<x:abc> <x:p> <x:o> .\n<x:s> <x:p> <x:a‸> .', 'a.nt')).accept(0)).toBe(
      '<x:abc> <x:p> <x:o> .\n<x:s> <x:p> <x:abc> .',
    );
  });

  it('declares well-known prefixes', async () => {
    const foaf = 'foaf: <http://xmlns.com/foaf/0.1/>';
    expect((await completed(`${HEAD}:a foa‸`)).accept(0)).toBe(`${HEAD}@prefix ${foaf} .\n:a foaf:`);
    expect((await completed('foa‸')).accept(0)).toBe(`@prefix ${foaf} .\nfoaf:`);
    expect((await completed('@prefix foa‸')).accept(0)).toBe(`@prefix ${foaf} .`);
    expect((await completed('PREFIX foa‸\n<a> <b> <c> .')).accept(0)).toBe(`PREFIX ${foaf}\n<a> <b> <c> .`);
  });

  it('lists surrogates by what they hold after the link predicate', async () => {
    const text = factorized(TWO_CLASSES);
    const all = await completed(text.replace(':c2', ':new fsp:instanceOf ‸\n:c2'));
    expect(all.labels).toEqual(['a :C; :p1 :e1; :p2 :e2; :p3 :e3', 'a :D; :p :x; :q :y']);
    const narrowed = await completed(`${text}:new :r 1 ; fsp:instanceOf :y‸ .`);
    expect(narrowed.accept(0)).toBe(`${text}:new :r 1 ; fsp:instanceOf ${/fsp:D-\w+/.exec(text)} .`);
  });

  it('is bounded, and forgets what is no longer in the text', async () => {
    expect((await completed(`${HEAD}${instances('C', 1000)}:c-‸`)).items).toHaveLength(200);
    const file = await opened(`${HEAD}:gone :p :goat .\n:go‸`);
    const { position } = file;
    await file.settled();
    file.replace(':gone', ':s');
    expect((await file.request<CompletionList>('completion', { position })).items.map(({ label }) => label)).toEqual([
      ':goat',
    ]);
  });
});
