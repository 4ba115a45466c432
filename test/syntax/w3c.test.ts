import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { linesOf, parsed } from '../support/documents';
import { canonical, rowsOf } from '../support/oracle';
import { withoutData } from '../support/public-data';
import { w3cTests } from '../support/w3c';

describe.skipIf(withoutData)('W3C suites', () => {
  const tests = w3cTests();

  test('are all found', () => expect(tests.length).toBeGreaterThan(1000));

  test.each(tests)('$name', ({ file, format, valid, result, base }) => {
    const text = readFileSync(file, 'utf8');
    expect(parsed(text, format).errors.length === 0).toBe(valid);
    if (!result) return;
    const ours = linesOf(parsed(`@base <${base}> .\n${text}`, format)).join('\n');
    expect(canonical(rowsOf(ours, 'nquads'))).toEqual(canonical(rowsOf(readFileSync(result, 'utf8'), 'nquads')));
  });
});
