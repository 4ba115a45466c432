// What the built command line saves on the public files, beside the paper's method and the proven optimum.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { formatCount } from '../server/src/base/words';
import type { FileReport } from '../server/src/cli/report';
import { percentSaved } from '../server/src/report/savings';
import { dataPath, publishedSavings, withoutData } from '../test/support/public-data';
import { markdownTable } from './measure';

function analyze(files: string[], ...flags: string[]): FileReport[] {
  const json = execFileSync(process.execPath, ['dist/cli.js', 'analyze', '--json', ...flags, ...files], {
    maxBuffer: 1 << 28,
  });
  return (JSON.parse(json.toString()) as { files: FileReport[] }).files;
}

function gzipComparison(files: string[]): string {
  const factorized = (file: string): Buffer =>
    execFileSync(process.execPath, ['dist/cli.js', 'factorize', '--include-schema', file], {
      maxBuffer: 1 << 28,
      stdio: 'pipe',
    });
  const sizes = files.map((file) => [readFileSync(file), factorized(file)].map((bytes) => gzipSync(bytes).length));
  const [before, after] = [0, 1].map((side) => formatCount(sizes.reduce((sum, pair) => sum + pair[side], 0)));
  const grown = sizes.filter(([original, result]) => result > original).length;
  return `Gzipped, the files take ${before} bytes before and ${after} after \`best\`; ${grown} of the ${files.length} grow.`;
}

export function benchmarkSavings(): string {
  if (withoutData) return '## Savings\n\nSkipped: set RDF_FACTORIZER_DATA.';
  const published = publishedSavings();
  const files = published.map(({ file }) => dataPath(file));
  const [efsp, best, incoming, plain] = [['--strategy', 'efsp'], [], ['--incoming'], undefined].map((flags) =>
    flags ? analyze(files, '--include-schema', ...flags) : analyze(files),
  );
  const saved = ({ triplesBefore, triplesAfter }: FileReport): number => triplesBefore - triplesAfter;
  const figures = published.map(({ triples, paper, optimum }, index) => [
    triples,
    paper,
    saved(efsp[index]),
    saved(best[index]),
    optimum,
    saved(plain[index]),
    saved(incoming[index]),
    best[index].bytesBefore ?? NaN,
    efsp[index].bytesAfter ?? NaN,
    best[index].bytesAfter ?? NaN,
  ]);
  const total = figures[0].map((_, column) => figures.reduce((sum, row) => sum + row[column], 0));
  const rows = [...figures, total].map((row, index) => [
    published[index]?.file.replace(/.*\//, '') ?? '**Total**',
    ...row.slice(0, 8).map(formatCount),
    ...row.slice(8).map((after) => `${percentSaved(row[7], after).toFixed(1)}%`),
  ]);
  const header = [
    'File',
    'Triples',
    'Paper',
    '`efsp`',
    '`best`',
    'Optimum',
    'No schema',
    'Incoming',
    'Bytes',
    'Bytes saved, `efsp`',
    'Bytes saved, `best`',
  ];
  return `## Savings\n\n${markdownTable(header, rows)}\n\n${gzipComparison(files)}`;
}
