// Files that a release has written must keep their meaning. Never regenerate these fixtures.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flawedLinks, flawedNames } from '../../server/src/graph/flaws';
import { expanded, graphOf } from '../support/engine';
import { canonical, rowsOf } from '../support/oracle';

test('version 1 expands whole, and its names still match their content', () => {
  const read = (name: string) => readFileSync(`test/format/version-1/${name}.trig`, 'utf8');
  const graph = graphOf(read('factorized'), { format: 'trig' });
  expect(graph.surrogates).toHaveLength(2);
  expect([...flawedLinks(graph), ...flawedNames(graph)]).toEqual([]);
  const restored = expanded(read('factorized'), { format: 'trig' });
  expect(canonical(rowsOf(restored, 'trig'))).toEqual(canonical(rowsOf(read('original'), 'trig')));
});
