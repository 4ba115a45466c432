// Formatting whole files in the built server, in turns with a bare n3 parse of the same text.
import path from 'node:path';
import { Parser } from 'n3';
import type { TextEdit } from 'vscode-languageserver-protocol';
import { type Format, formatOfFile } from '../server/src/syntax/format';
import { readData, withoutData } from '../test/support/public-data';
import { SERVER, Session } from './editor/session';
import { markdownTable, median } from './measure';
import { sensorText } from './sensor-data';

const ROUNDS = 7;
const PUBLISHED = [
  'real/qudt-units.ttl',
  'real/skos-physh.ttl',
  'real/lv2-lsp-art-delay.ttl',
  'real/dcat-belgium-ldes.trig',
  'real/bibliographica.nq',
];
/** A width that no file here has, so that every indented line needs an edit. */
const options = { tabSize: 5, insertSpaces: true };

export async function benchmarkFormatting(): Promise<string> {
  const rows = [await compare('Sensor data', sensorText({ triples: 50_000, format: 'turtle' }), 'turtle')];
  for (const file of withoutData ? [] : PUBLISHED)
    rows.push(await compare(path.basename(file), readData(file), formatOfFile(file) ?? 'turtle'));
  const header = ['Data', 'MB', 'n3 parse', 'Formatting', 'Ratio', 'First request', 'Ratio'];
  return `## Formatting\n\n${markdownTable(header, rows)}`;
}

function compare(name: string, text: string, format: Format): Promise<string[]> {
  return Session.with(SERVER, null, async (session) => {
    const [bare, ours]: number[][] = [[], []];
    await session.open(text, format).savings;
    for (let round = 0; round < ROUNDS; round++) {
      // A new version, so that no round gets the answer of the one before.
      await session.type(0, ' ').savings;
      const { answer, milliseconds } = await session.request<TextEdit[]>('textDocument/formatting', { options });
      if (answer.length === 0) throw new Error(`${name} was not formatted.`);
      ours.push(milliseconds);
      const start = performance.now();
      new Parser({ baseIRI: 'http://example.org/a/b/c/d' }).parse(text);
      bare.push(performance.now() - start);
    }
    const peer = median(bare);
    return [
      name,
      (Buffer.byteLength(text) / 1e6).toFixed(1),
      `${Math.round(peer)} ms`,
      ...[median(ours), ours[0]].flatMap((time) => [`${Math.round(time)} ms`, (time / peer).toFixed(2)]),
    ];
  });
}
