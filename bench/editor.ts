// The language server while typing, beside Stardog's turtle-language-server, which only checks syntax.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { formatCount } from '../server/src/base/words';
import { EditRequest, SavingsRequest, type VerifiedEdit } from '../server/src/lsp/protocol';
import { cacheFolder } from '../test/host/install';
import { whileIndexing } from './editor/indexing';
import { SERVER, Session } from './editor/session';
import { QUDT_SITES, type Sites, sitesOf, typing } from './editor/typing';
import { markdownTable, median } from './measure';
import { sensorText } from './sensor-data';

const PEER = 'turtle-language-server';
const PEER_VERSION = '3.4.0';
const ROUNDS = 5;
const KEYSTROKES = 15;
const EDITS = 1000;

const SENSOR_SITES = { unique: /om:result obs:\w+/g, shared: /om:uom weather:\w+/g };

const ms = (value: number): string => `${formatCount(Math.round(value))} ms`;
const mb = (value: number): string => `${value.toFixed(1)} MB`;
const table = (header: string[], ...rows: string[][]): string => markdownTable(header, rows);

function installedPeer(): string {
  const folder = path.join(cacheFolder, `${PEER}-${PEER_VERSION}`);
  const script = path.join(folder, 'node_modules', PEER, 'dist/cli.js');
  if (!existsSync(script)) {
    mkdirSync(folder, { recursive: true });
    const flags = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
    execFileSync('npm', ['install', ...flags, `${PEER}@${PEER_VERSION}`], { stdio: ['ignore', 2, 2] });
  }
  return script;
}

function withSession<T>(script: string, use: (session: Session) => Promise<T>): Promise<T> {
  return Session.with(script, null, use);
}

/** Asks again and again from a keystroke until its savings arrive. */
async function whileDetecting(session: Session, sites: Sites, method: string): Promise<string> {
  const times: number[] = [];
  for (const offset of sitesOf(session, sites.shared, ROUNDS + 2)) {
    let isDetecting = true;
    void session.type(offset, 'y').savings.then(() => (isDetecting = false));
    while (isDetecting)
      times.push((await session.request(method, { position: session.document.positionAt(offset - 2) })).milliseconds);
  }
  return `${ms(median(times))} (longest ${ms(Math.max(...times))})`;
}

/** What an editor asks for after each keystroke, all at once. */
async function redrawing(session: Session, sites: Sites): Promise<number> {
  const times: number[] = [];
  for (const offset of sitesOf(session, sites.unique, ROUNDS)) {
    await session.type(offset, 'z').savings;
    const start = session.document.positionAt(offset);
    const params = { range: { start, end: { line: start.line + 100, character: 0 } }, context: { diagnostics: [] } };
    const methods = ['inlayHint', 'codeLens', 'codeAction', 'documentSymbol', 'foldingRange'];
    const answers = await Promise.all(methods.map((method) => session.request(`textDocument/${method}`, params)));
    times.push(Math.max(...answers.map(({ milliseconds }) => milliseconds)));
  }
  return median(times);
}

async function besidePeer(text: string): Promise<string> {
  const peer = installedPeer();
  const opens = { ours: [] as number[], peer: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    opens.peer.push(await withSession(peer, (session) => session.open(text).diagnostics));
    opens.ours.push(await withSession(SERVER, async (session) => (await session.open(text).savings).milliseconds));
  }
  const peerEdit = await withSession(peer, async (session) => {
    const times: number[] = [];
    await session.open(text).diagnostics;
    for (const offset of sitesOf(session, QUDT_SITES.shared, ROUNDS + 2))
      times.push(await session.type(offset, 'x').diagnostics);
    return median(times);
  });
  const ours = await withSession(SERVER, async (session) =>
    typing(session, QUDT_SITES, (await session.open(text).savings).saved, KEYSTROKES),
  );
  const row = (name: string, own: number, other: number, goal: number): string[] => [
    name,
    ms(own),
    ms(other),
    (own / other).toFixed(3),
    `${goal}${own / other <= goal ? '' : ' (missed)'}`,
  ];
  return table(
    ['qudt-units.ttl', 'RDF Factorizer', 'Peer, to its diagnostics', 'Ratio', 'Goal'],
    row('Open to factorization hints', median(opens.ours), median(opens.peer), 0.6),
    row('Keystroke to syntax diagnostics', median(ours.syntax), peerEdit, 0.05),
    row('Keystroke to savings: layout only', median(ours.layout), peerEdit, 0.25),
    row('Keystroke to savings: the graph changes, the savings do not', median(ours.unchanged), peerEdit, 0.25),
    row('Keystroke to savings: the savings change', median(ours.changed), peerEdit, 0.25),
  );
}

async function inUse(session: Session, text: string, sites: Sites): Promise<Record<string, string>> {
  const idle = await session.memory();
  const opened = await session.open(text).savings;
  const held = await session.memory();
  const keys = await typing(session, sites, opened.saved, ROUNDS);
  const figures = {
    Triples: formatCount(opened.triples),
    'Open to hints': ms(opened.milliseconds),
    'Keystroke to syntax diagnostics': ms(median(keys.syntax)),
    'Keystroke to changed savings': ms(median(keys.changed)),
    'Hover during detection': await whileDetecting(session, sites, 'textDocument/hover'),
    'Completion during detection': await whileDetecting(session, sites, 'textDocument/completion'),
    'Inlay hints, lenses, actions, outline and folding together': ms(await redrawing(session, sites)),
    'Savings for the panel': ms((await session.request(SavingsRequest.method)).milliseconds),
  };
  const { answer, milliseconds } = await session.request<VerifiedEdit>(EditRequest.method, { action: 'factorize' });
  const rewritten = await session.change(
    answer.edits.toReversed().map(({ range, newText }) => ({ range, text: newText })),
  ).savings;
  const factorizedKeys = await typing(session, sites, rewritten.saved, ROUNDS);
  await session.close();
  return {
    ...figures,
    'Verified edit that factorizes all': `${ms(milliseconds)} (${formatCount(answer.edits.length)} edits)`,
    'Applying it to new savings': ms(rewritten.milliseconds),
    'Keystroke to savings once factorized': ms(median(factorizedKeys.unchanged)),
    'Memory: idle, open, closed': [idle, held, await session.memory()].map(mb).join(', '),
  };
}

/** Words of ten letters are typed and deleted again. Most keystrokes overtake the detection of the one before. */
async function memoryOverEdits(session: Session, text: string): Promise<string> {
  await session.open(text).savings;
  const samples = [await session.memory()];
  for (const [word, offset] of sitesOf(session, QUDT_SITES.shared, EDITS / 20).entries()) {
    for (let letter = 0; letter < 10; letter++)
      await session.type(offset + letter, String((word + letter) % 10)).diagnostics;
    for (let letter = 9; letter > 0; letter--) await session.type(offset + letter, '', 1).diagnostics;
    await session.type(offset, '', 1).savings;
    if ((20 * (word + 1)) % (EDITS / 5) === 0) samples.push(await session.memory());
  }
  await session.close();
  const edits = samples.map((_, index) => formatCount((index * EDITS) / 5));
  return table(
    ['Edits to qudt-units.ttl', ...edits, 'Closed'],
    ['Memory', ...samples.map(mb), mb(await session.memory())],
  );
}

async function manyClasses(session: Session): Promise<number> {
  const instance = (index: number): string =>
    `:s${index} a :C${index % 500} ; :p ${index % 1000} ; :q :x ; :id "${index}" .\n`;
  await session.open(
    `@prefix : <http://example.org/> .\n${Array.from({ length: 10_000 }, (_, index) => instance(index)).join('')}`,
  ).savings;
  return (await session.request(SavingsRequest.method)).milliseconds;
}

function sensorTurtle(megabytes: number): string {
  const sample = 90_000;
  const triples = Math.ceil((sample * megabytes * 2 ** 20) / sensorText({ triples: sample, format: 'turtle' }).length);
  return sensorText({ triples, format: 'turtle' });
}

async function* paragraphs(): AsyncGenerator<string> {
  const data = process.env.RDF_FACTORIZER_DATA;
  yield '## Editor';
  yield (
    `Through LSP over standard input and output. The peer is ${PEER} ${PEER_VERSION}, which checks syntax only and takes ` +
    `the whole text with each change. Opening beside it is the median of ${ROUNDS} fresh processes; keystrokes ` +
    'are medians over places all through the file. Memory is heap and buffers after a full collection.'
  );
  const columns = new Map<string, Record<string, string>>();
  if (data) {
    const qudt = readFileSync(path.join(data, 'real/qudt-units.ttl'), 'utf8');
    yield await besidePeer(qudt);
    yield await whileIndexing(SERVER, qudt, (count) => sitesOf(qudt, QUDT_SITES.shared, count));
    yield await withSession(SERVER, (session) => memoryOverEdits(session, qudt));
    columns.set('qudt-units.ttl', await withSession(SERVER, (session) => inUse(session, qudt, QUDT_SITES)));
  } else {
    yield 'The figures for qudt-units.ttl are left out: RDF_FACTORIZER_DATA is not set.';
  }
  const large = await withSession(SERVER, (session) => inUse(session, sensorTurtle(30), SENSOR_SITES));
  columns.set('30 MB of sensor data', large);
  const rows = Object.keys(large).map((name) => [name, ...[...columns.values()].map((figures) => figures[name])]);
  yield table(['One session', ...columns.keys()], ...rows);
  yield `Savings for the panel, with 500 classes of 20 instances: ${ms(await withSession(SERVER, manyClasses))}.`;
}

export async function benchmarkEditor(): Promise<string> {
  const section: string[] = [];
  for await (const paragraph of paragraphs()) section.push(paragraph);
  return section.join('\n\n');
}
