import { expect, it } from 'vitest';
import { NameSearch } from '../../../server/src/lsp/workspace/name-search';

const IRI = 'http://example.org/a/lamp.1';

/** The answers for every length of the pieces. */
function answers(text: string, iri = IRI) {
  const found = Array.from(text, (_, index) => {
    const search = new NameSearch([iri]);
    return [...(text.match(new RegExp(`.{1,${index + 1}}`, 'gs')) ?? []), '\n'].some((piece) => search.finds(piece));
  });
  return [...new Set(found)];
}

it.each([
  `<x:s> <x:p> "1"^^<${IRI}>.`,
  String.raw`<http://example.org/a/\u006Camp\U0000002e1>`,
  '@prefix : <http://example.org/a/> . :s :p :lamp.1',
  String.raw`PREFIX e:<http://example.org/> e:a\/lamp\.1 a e:C .`,
  'PREFIX e: # odd\n<http://example.org/a/la> e:s e:p e:mp.1.',
  '@base <http://example.org/b/c> . <s> <p> <../a/lamp.1> .',
  'BASE # first\n<http://example.org/> PREFIX a: <a/> a:s a:p a:lamp.1 .',
  'BASE <http://example.org/> BASE <a/> <lamp.1> a <C> .',
  `<${IRI}>`.replace(/./g, '$&\0'),
])('finds the name in %s', (text) => expect(answers(text)).toEqual([true]));

it.each([
  `<${IRI}0> <x:p> "${IRI}" .`,
  '@prefix : <http://example.org/a/> . :s :p :lamp.12, :lamp.1-b .',
  '@prefix : <http://example.org/b/> . :s :p :lamp.1 .',
  '@base <http://example.org/b/> . <lamp.1> a <C> .',
  '<lamp.1> a <C> .',
])('does not in %s', (text) => expect(answers(text)).toEqual([false]));

it('cannot rule out a name beyond ASCII in another encoding', () => {
  expect(answers('<x:caf\ufffd>', 'x:café')).toEqual([true]);
  expect(answers('<x:caf\ufffd>')).toEqual([false]);
});
