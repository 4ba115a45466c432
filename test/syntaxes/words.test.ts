import { expect, it } from 'vitest';
import { languages, readJson } from './tokenize';

it.each(languages)('takes a prefixed name for one word in $id', ({ configuration }) => {
  const { pattern, flags } = readJson(configuration).wordPattern;
  const words = ['@prefix', 'om-owl:', 'om-owl:float-value', ':a.b', 'é:名前', 'ex:a\\#b%20', '_:b1', '-1.5', 'a'];
  for (const separator of [' ', '. ', ';', ',', '^^']) {
    expect(words.join(separator).match(new RegExp(pattern, `${flags}g`))).toEqual(words);
  }
});
