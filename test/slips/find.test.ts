import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isTypingSlip, Neighbourhood } from '../../server/src/slips/spelling';
import { formatOfFile } from '../../server/src/syntax/format';
import { factorized } from '../support/engine';
import { publishedSavings, readData, withoutData } from '../support/public-data';
import { runs } from '../support/seeds';
import { found, lamp, lamps, messages, PREFIXES, times } from './support';

describe('a slip', () => {
  it.each([
    [' :watts 60 ;', '', '30 of 31 instances of :Lamp have :watts, but this one does not.'],
    ['60', '"60"', '30 of 31 values of :watts in :Lamp are xsd:integer, but "60" is a plain string.'],
    ['60', '6.0', '30 of 31 values of :watts in :Lamp are xsd:integer, but 6.0 is xsd:decimal.'],
    ['@en', '', '30 of 31 values of rdfs:label in :Lamp are tagged @en, but "Odd" is a plain string.'],
    ['@en', '@de', '30 of 31 values of rdfs:label in :Lamp are tagged @en, but "Odd"@de is tagged @de.'],
    [':yellow', '"yellow"', '30 of 31 values of :colour in :Lamp are resources, but "yellow" is a plain string.'],
    ['60', ':sixty', '30 of 31 values of :watts in :Lamp are xsd:integer, but :sixty is a resource.'],
    [':yellow', ':yelow', ':yelow occurs only here, while 30 subjects have :colour :yellow.'],
    [':Lamp', ':Lmap', ':Lmap occurs only here, while 30 subjects have the class :Lamp.'],
    ['label', 'lable', 'rdfs:lable occurs only here, while 30 subjects have rdfs:label.'],
    ['label "Odd"@en', 'lable "A"@en, "B"@en', 'rdfs:lable occurs only here, while 30 subjects have rdfs:label.'],
  ])('is reported once, with its evidence: %j as %j', (from, to, message) => {
    expect(messages(lamps(lamp(from, to)))).toEqual([message]);
  });

  it('is found among several languages or numeric types, and without a class', () => {
    const text = PREFIXES + times(20, (n) => `:s${n} :name "a"@${n % 2 ? 'en' : 'de'} ; :size ${n % 2 ? 1 : 1.5} .`);
    expect(messages(`${text}:odd :name "a" ; :size "1" .`)).toEqual([
      '20 of 21 values of :name have a language tag, but "a" is a plain string.',
      '20 of 21 values of :size are numbers, but "1" is a plain string.',
    ]);
  });

  it('may recur a little in a large class, but not in a small one', () => {
    const twice = lamp(' :watts 60 ;') + lamp(' :watts 60 ;').replace(':odd', ':other');
    expect([30, 400].map((count) => messages(lamps(twice, count)).length)).toEqual([0, 2]);
  });

  it('is a mistyped text among a few recurring ones, but not among names that keep coming', () => {
    const text = `${PREFIXES + times(6, (n) => `:s${n} :town "Bergen" .`)}:odd :town "Bergan" .\n`;
    expect(messages(text)).toHaveLength(1);
    expect(messages(text + times(9, (n) => `:t${n} :town "Town ${n}" .`))).toEqual([]);
  });

  it('can be ignored by class or by property, under any name', () => {
    const text = lamps(lamp('label "Odd"@en ; :watts 60', 'lable "Odd"@en'));
    expect(messages(text)).toHaveLength(2);
    expect(messages(text, { ignoredClasses: [':Lamp'] })).toEqual([]);
    expect(messages(text, { ignoredProperties: ['http://example.org/watts'] })).toEqual([
      expect.stringContaining('lable'),
    ]);
    expect(messages(text, { ignoredProperties: ['rdfs:label'] })).toEqual([expect.stringContaining('watts')]);
  });
});

describe('no slip', () => {
  it.each([
    ['a rare value', lamps(lamp(':yellow', ':purple'))],
    ['a number next to a frequent one', lamps(lamp('60', '61'))],
    ['an extra property', lamps(lamp(' .', ' ; :note "x" .'))],
    ['a translation', lamps(lamp('@en', '@en, "Lampe"@de'))],
    ['a tag in capitals', lamps(lamp('@en', '@EN'))],
    ['a blank node among IRIs', lamps(lamp(':yellow', '[ :red 1 ]'))],
    ['a value that the file describes', lamps(`${lamp(':yellow', ':mellow')}:mellow :tone 1 .`)],
    ['a variant beside the frequent value', lamps(lamp(':yellow', ':yellow, :Yellow'))],
    ['a class too small to show a pattern', lamps(lamp(' :watts 60 ;'), 10)],
    ['a sort of lamp that has no watts', lamps(lamp(' :watts 60 ;').replace(':Lamp', ':Lamp, :Candle'))],
    ['a small class with a habit of its own', lamps(`:a a :Oven ; :watts "high" . :b a :Oven ; :watts "low" .`, 400)],
    ['a member of a surrogate in another file', lamps(':odd a :Lamp ; <urn:fsp:instanceOf> <urn:fsp:Elsewhere> .')],
    ['the items of a list', `${PREFIXES}:s :items (${times(30, String)} "x") .`],
  ])('is %s', (_, text) => expect(messages(text)).toEqual([]));

  it('is a property that another graph gives', () => {
    const text = lamps(`:g { ${lamp(' :watts 60 ;')} }`);
    expect(messages(text, { format: 'trig' })).toHaveLength(1);
    expect(messages(`${text} :h { :odd :watts 60 }`, { format: 'trig' })).toEqual([]);
  });
});

describe('spelling', () => {
  const slips = [
    'celcius celsius',
    'lable label',
    'ahsTag hasTag',
    'snesor12 sensor12',
    'hasvalue hasValue',
    'ACTIVE active',
    'a/terms#x a/terms/x',
    'https://a.b/c http://a.b/c',
  ];
  const others = [
    'sensor12 sensor13',
    'sensor12 sensor21',
    'sensor1 sensor',
    'zoneA zoneB',
    'zoneB zone',
    'typeIII typeII',
    'unit/KM unit/CM',
    'minCount maxCount',
    '北京大学 南京大学',
    'fooBar fooBaz',
  ];

  it.each([...slips, ...others])('judges %s', (pair) => {
    const [typed, meant] = pair.split(' ');
    expect(isTypingSlip(typed, meant)).toBe(slips.includes(pair));
  });

  it('finds by its index just what comparing would', () => {
    let near = 0;
    const letter = fc.constantFrom(...'abcdeÉéA1_');
    const edit = fc.tuple(fc.nat(8), fc.nat(2), fc.string({ unit: letter, maxLength: 2 }));
    fc.assert(
      fc.property(fc.string({ unit: letter, maxLength: 4 }), edit, (tail, [at, dropped, put]) => {
        const meant = `abcde${tail}`;
        const typed = meant.slice(0, at) + put + meant.slice(at + dropped);
        const index = new Neighbourhood<string>();
        index.add(1, meant, meant);
        near += Number(isTypingSlip(typed, meant));
        expect(index.near(1, typed)).toEqual(isTypingSlip(typed, meant) ? [meant] : []);
        expect(index.near(2, typed)).toEqual([]);
      }),
      runs(1000),
    );
    expect(near).toBeGreaterThan(100);
  });
});

const withoutPlaces = (...args: Parameters<typeof found>) =>
  found(...args)
    .reports.map(({ subject, message }) => `${subject} ${message}`)
    .sort();

describe('a factorized file', () => {
  it('gives the findings of its original', () => {
    const changes = [
      [],
      [' :watts 60 ;'],
      ['60', '"60"'],
      ['yellow', 'yelow'],
      [':colour', ':color'],
      ['@en'],
      [':Lamp', ':Lamp, :Light'],
    ];
    let withSlips = 0;
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom(...changes), { maxLength: 6 }),
        fc.constantFrom(20, 20, 200),
        fc.boolean(),
        (chosen, count, incoming) => {
          const rest = chosen.map((change, n) => lamp(...change).replace(':odd', `:odd${n}`)).join('');
          const text = lamps(rest + times(count, (n) => `:room :has :lamp${n} .`), count);
          const after = factorized(text, { incoming });
          expect(after).toContain('instanceOf');
          expect(withoutPlaces(after)).toEqual(withoutPlaces(text));
          withSlips += Number(messages(text).length > 0);
        },
      ),
      runs(25),
    );
    expect(withSlips).toBeGreaterThan(10);
  });
});

describe.skipIf(withoutData)('published files', () => {
  it('get fewer than two hints each on average, and the same once factorized', () => {
    const files = publishedSavings().map(({ file }) => ({ text: readData(file), format: formatOfFile(file) }));
    const hints = files.map(({ text, format }) => withoutPlaces(text, { format }));
    expect(hints.flat().length).toBeLessThan(2 * files.length);
    const small = files.flatMap((file, at) =>
      hints[at].length > 0 && file.text.length < 1e6 ? { ...file, before: hints[at] } : [],
    );
    expect(small.length).toBeGreaterThan(0);
    for (const { text, format, before } of small)
      expect(withoutPlaces(factorized(text, { format, includeSchema: true }), { format })).toEqual(before);
  }, 120_000);
});

describe('a reference that leads nowhere', () => {
  const NAMES = ['alice', 'bertha', 'carol', 'doris'];
  const people = (rest: string) => PREFIXES + times(4, (n) => `:${NAMES[n]} :knows :${NAMES[(n + 1) % 4]} .`) + rest;

  it('is a slip if the file describes a near one', () => {
    expect(messages(people(':erik :knows :alcie .'))).toEqual([
      ':alcie occurs only here, while the file describes :alice.',
    ]);
  });

  it.each([
    ['has no near one', ':erik :knows :frida .'],
    ['has two near ones', ':alike :knows :carol . :erik :knows :alise .'],
    ['is numbered', ':user12 :knows :carol . :erik :knows :user13 .'],
    ['is a variant of its own subject', ':alice :knows :Alice .'],
    ['is one of many for its property', ':erik :knows :alcie, :frida, :gerd .'],
  ])('is none if it %s', (_, rest) => expect(messages(people(rest))).toEqual([]));
});

it('takes nine values for a pattern of form, and three for a frequent spelling', () => {
  const counts = (rest: string, sizes: number[]) => sizes.map((size) => messages(lamps(rest, size)).length);
  expect(counts(lamp('60', '"60"'), [8, 9])).toEqual([0, 1]);
  expect(counts(lamp(':yellow', ':yelow'), [2, 3])).toEqual([0, 1]);
});
