import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parse } from 'oxigraph';
import { dataPath, withoutData } from './public-data';

const MANIFEST = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';

export interface W3cTest {
  name: string;
  file: string;
  format: 'turtle' | 'trig' | 'ntriples' | 'nquads';
  valid: boolean;
  /** For evaluation tests: the expected graph and the base it assumes. */
  result?: string;
  base?: string;
}

/** All syntax and evaluation tests of the W3C suites; none without the public data. */
export function w3cTests(): W3cTest[] {
  if (withoutData) return [];
  const suites = ['rdf-turtle', 'rdf-trig', 'rdf-n-triples', 'rdf-n-quads'];
  const seen = new Set<string>();
  return ['rdf11', 'rdf12'].flatMap((version) =>
    suites.flatMap((suite) => read(dataPath(`w3c/${version}/${suite}/manifest.ttl`), seen)),
  );
}

function read(manifest: string, seen: Set<string>): W3cTest[] {
  if (seen.has(manifest)) return [];
  seen.add(manifest);
  const quads = parse(readFileSync(manifest, 'utf8'), {
    format: 'text/turtle',
    base_iri: pathToFileURL(manifest).href,
  });
  const values = new Map(quads.map((quad) => [`${quad.subject.value} ${quad.predicate.value}`, quad.object.value]));
  const assumedBase = quads.find((quad) => quad.predicate.value === `${MANIFEST}assumedTestBase`)?.object.value;
  return quads.flatMap(({ subject, object }): W3cTest[] => {
    if (/^file:.*manifest\.ttl$/.test(object.value)) return read(fileURLToPath(object.value), seen);
    const [, format, kind] = /rdftest#Test(Turtle|Trig|NTriples|NQuads)(\w+)$/.exec(object.value) ?? [];
    const action = values.get(`${subject.value} ${MANIFEST}action`);
    if (!kind || !action) return [];
    const file = fileURLToPath(action);
    const result = kind === 'Eval' ? values.get(`${subject.value} ${MANIFEST}result`) : undefined;
    return [
      {
        name: path.relative(dataPath('w3c'), file),
        file,
        format: format.toLowerCase() as W3cTest['format'],
        valid: !kind.startsWith('Negative'),
        result: result && fileURLToPath(result),
        base: `${assumedBase ?? 'http://example.org/'}${path.basename(file)}`,
      },
    ];
  });
}
