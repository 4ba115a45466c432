import { readFileSync } from 'node:fs';
import path from 'node:path';

const folder = process.env.RDF_FACTORIZER_DATA;

/** For `describe.skipIf`: tests on public data are reported as skipped without it. */
export const withoutData = !folder;

export const dataPath = (name: string) => path.resolve(folder ?? '', name);

export const readData = (name: string) => readFileSync(dataPath(name), 'utf8');

/** The rows of savings.tsv; none without the data. */
export function publishedSavings() {
  if (withoutData) return [];
  const [, ...lines] = readData('savings.tsv').trim().split('\n');
  return lines.map((line) => {
    const [file, triples, paper, optimum] = line.split('\t');
    return { file, triples: Number(triples), paper: Number(paper), optimum: Number(optimum) };
  });
}
