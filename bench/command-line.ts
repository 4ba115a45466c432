// The built command line against a bare streaming n3 parse of the same generated file.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import path from 'node:path';
import { formatCount } from '../server/src/base/words';
import { inScratchFolder, markdownTable, median } from './measure';
import { type SensorDataOptions, writeSensorData } from './sensor-data';

interface Run {
  seconds: number;
  peakBytes: number;
}

const CASES: SensorDataOptions[] = [
  { triples: 1e6, format: 'ntriples' },
  { triples: 3e6, format: 'ntriples' },
  { triples: 1e7, format: 'ntriples' },
  { triples: 1e7, format: 'ntriples', shuffled: true },
  { triples: 1e7, format: 'turtle' },
];
const PAPER_D1 = 38_054_493;
const CLI = path.resolve('dist/cli.js');

function measure(...args: string[]): Run {
  const start = performance.now();
  const { status, stderr, output } = spawnSync(
    process.execPath,
    ['--import', './bench/command-line/peak-memory.mjs', ...args],
    {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    },
  );
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, peakBytes: Number(output[3]) };
}

function rowFor(data: SensorDataOptions, rounds: number): Promise<string[]> {
  return inScratchFolder((folder) => {
    const [input, output] = ['in', 'out'].map((name) =>
      path.join(folder, `${name}.${data.format === 'turtle' ? 'ttl' : 'nt'}`),
    );
    writeSensorData(input, data);
    const programs = [
      ['bench/command-line/bare-parse.mjs', input],
      [CLI, 'analyze', input],
      [CLI, 'factorize', input, '-o', output],
    ];
    // Taking turns spreads any drift of the machine over all three.
    const runs = Array.from({ length: rounds }, () => programs.map((args) => measure(...args)));
    const [peer, ...ours] = programs.map((_, index): Run => ({
      seconds: median(runs.map((round) => round[index].seconds)),
      peakBytes: median(runs.map((round) => round[index].peakBytes)),
    }));
    return [
      `${formatCount(data.triples)}, ${data.format === 'turtle' ? 'Turtle' : 'N-Triples'}${data.shuffled ? ', shuffled' : ''}`,
      formatCount(Math.round(statSync(input).size / 1e6)),
      peer.seconds.toFixed(1),
      ...ours.flatMap(({ seconds, peakBytes }) => [
        seconds.toFixed(1),
        `**${(seconds / peer.seconds).toFixed(2)}**`,
        `${formatCount(Math.round(peakBytes / 1e6))} (${Math.round(peakBytes / data.triples)})`,
      ]),
    ];
  });
}

async function tableFor(cases: SensorDataOptions[], rounds: number): Promise<string> {
  const rows: string[][] = [];
  for (const data of cases) rows.push(await rowFor(data, rounds));
  const memory = 'Peak MB (bytes a triple)';
  return markdownTable(
    ['Triples', 'File MB', 'n3, s', '`analyze`, s', 'Ratio', memory, '`factorize`, s', 'Ratio', memory],
    rows,
  );
}

export async function benchmarkCommandLine(): Promise<string> {
  return `## Command line\n\nThe peer is a bare streaming parse by n3. Wall time and peak resident memory, medians of 3.\n\n${await tableFor(CASES, 3)}`;
}

export async function benchmarkPaperSize(): Promise<string> {
  return `## The size of the paper's D1\n\nOne run.\n\n${await tableFor([{ triples: PAPER_D1, format: 'ntriples' }], 1)}`;
}
