import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { sensorText } from '../../bench/sensor-data';
import { ListEditor } from '../../server/src/rewrite/edits/list-edits';
import { expanded, factorized, type Options } from '../support/engine';
import { runs } from '../support/seeds';

afterEach(() => vi.restoreAllMocks());

function roundTrip(text: string, options: Options) {
  const smaller = factorized(text, options);
  return [smaller, expanded(smaller, options)];
}

/** Returns how many statements went the quick way. */
function expectSameAsByTokens(text: string, options: Options) {
  const edit = vi.spyOn(ListEditor.prototype, 'edit');
  const quick = roundTrip(text, options);
  const count = edit.mock.results.filter(({ value }) => value).length;
  edit.mockReturnValue(undefined);
  expect(roundTrip(text, options)).toEqual(quick);
  vi.restoreAllMocks();
  return count;
}

const mostly = (usual: string[], ...odd: string[]) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 30 }, { arbitrary: fc.constantFrom(...odd), weight: 1 });
const pairOf = (verb: fc.Arbitrary<string>, object: fc.Arbitrary<string>) =>
  fc.tuple(verb, mostly([' '], '  ', '\n  '), object).map((parts) => parts.join(''));
const pairs = fc
  .tuple(
    pairOf(mostly(['a'], 'rdf:type'), mostly([':A', '<e:A>'], ':B', ':A, :B')),
    pairOf(mostly([':p'], '<e:p>'), mostly(['"x"@en'], '"a ;\\n b"', '"""x"""@en', '"x" @en', '[ :p 1 ]')),
    pairOf(mostly([':q'], ':p'), mostly(['1', '"1"^^xsd:integer', '2.5'], 'true', '"\\" ."', '(1 2)', '_:o')),
    pairOf(mostly([':r'], ':q'), mostly([':s0', ':s1', ':s2', ':v', ':w'], ':a\\;b', '<e:;>')),
    pairOf(fc.constant(':label'), fc.nat(1000).map(String)),
  )
  .chain((all) =>
    fc.oneof(fc.constant(all), fc.subarray(all, { minLength: 1 }), fc.shuffledSubarray(all, { minLength: 3 })),
  );
const statement = fc.record({
  before: mostly(['\n', '\n\n'], ' ', '\n  ', '\n# note\n'),
  subject: mostly([':s0', ':s1', '<e:s2>', '_:s3', ':own', ':own', ':own', ':own', ':own', ':own'], '[]'),
  pairs,
  oddJoint: mostly([''], ' ; ', ' ; \n  ', ' ; # note\n  ', ' ;;\n  '),
  after: mostly([''], ' ', ' # note'),
});
const style = fc.record({
  lead: fc.constantFrom(' ', '\n    '),
  joint: fc.constantFrom(' ;\n    ', ';\n\t', ' ; ', '; ', ` ;\n${' '.repeat(9)}`),
  ending: mostly([' .', '.'], ' ;\n.'),
  lineBreak: fc.constantFrom('\n', '\r\n'),
  isTrig: fc.boolean(),
});
const PREFIXES =
  '@prefix : <e:> .\n@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n';

test('plain statements are rewritten as their tokens would be', () => {
  let quickStatements = 0;
  fc.assert(
    fc.property(
      fc.array(fc.noBias(statement), { minLength: 12, maxLength: 25 }),
      fc.noBias(style),
      fc.record({ incoming: fc.boolean(), untyped: fc.boolean() }),
      (statements, { lead, joint, ending, lineBreak, isTrig }, options) => {
        const body = statements.map(({ before, subject, pairs, oddJoint, after }, index) => {
          const list = pairs.join(joint).replace(joint, oddJoint || joint);
          return before + subject.replace('own', `own-${index * 100}`) + lead + list + ending + after;
        });
        const text = `${PREFIXES}${isTrig ? `:g {${body.join('')}\n}` : body.join('')}\n`.replaceAll('\n', lineBreak);
        quickStatements += expectSameAsByTokens(text, { ...options, format: isTrig ? 'trig' : 'turtle' });
      },
    ),
    runs(200),
  );
  expect(quickStatements).toBeGreaterThan(1000);
});

test('and so are those of sensor data', () => {
  const text = sensorText({ triples: 1000, format: 'turtle' });
  expect(expectSameAsByTokens(text, { format: 'turtle' })).toBeGreaterThan(200);
});
