// Usage: npm run bench [-- NAME...]   Prints the named benchmarks, or the usual ones, as Markdown.
import { loadavg } from 'node:os';
import { hardware } from './measure';

/** Loaded on demand: some need a browser or a triple store. */
const BENCHMARKS = new Map<string, () => Promise<string>>([
  ['editor', async () => (await import('./editor')).benchmarkEditor()],
  ['editor-baseline', async () => (await import('./editor/baseline')).benchmarkEditorBaseline()],
  ['command-line', async () => (await import('./command-line')).benchmarkCommandLine()],
  ['flawed-files', async () => (await import('./command-line')).benchmarkFlawedFiles()],
  ['folders', async () => (await import('./folders')).benchmarkFolders()],
  ['formatting', async () => (await import('./formatting')).benchmarkFormatting()],
  ['slips', async () => (await import('./slips')).benchmarkSlips()],
  ['strategies', async () => (await import('./strategies')).benchmarkStrategies()],
  ['property-sets', async () => (await import('./strategies')).benchmarkPropertySets()],
  ['queries', async () => (await import('./queries')).benchmarkQueries()],
  ['library', async () => (await import('./library')).benchmarkLibrary()],
  ['savings', async () => (await import('./savings')).benchmarkSavings()],
  ['vscode', async () => (await import('./vscode')).benchmarkVsCode()],
  ['paper-size', async () => (await import('./command-line')).benchmarkPaperSize()],
  ['store-size', async () => (await import('./store')).benchmarkStoreSize()],
  ['serve', async () => (await import('./serve')).benchmarkServe()],
  ['store', async () => (await import('./store')).benchmarkStore()],
]);
const ON_REQUEST = ['editor-baseline', 'vscode', 'serve', 'paper-size', 'store'];

async function main(asked: string[]): Promise<void> {
  const all = [...BENCHMARKS.keys()];
  const benchmarks = (asked.length > 0 ? asked : all.filter((name) => !ON_REQUEST.includes(name))).map((name) => {
    const benchmark = BENCHMARKS.get(name);
    if (!benchmark) throw new Error(`No benchmark is named ${name}. Choose from: ${all.join(' ')}`);
    return benchmark;
  });
  console.log(`${hardware()}, load average ${loadavg()[0].toFixed(1)}.\n`);
  for (const benchmark of benchmarks) console.log(`${(await benchmark()).trimEnd()}\n`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
