// Opening and typing beside another build of the server, which EDITOR_BASELINE names. Ratios to the peer cannot
// compare two builds: they move with what the machine charges for fresh memory.
import { readData } from '../../test/support/public-data';
import { markdownTable, median } from '../measure';
import { SERVER, Session } from './session';
import { type KeystrokeTimes, QUDT_SITES, typing } from './typing';

const ROUNDS = 16;
const KEYSTROKES = 5;
const GOAL = 1.1;

type Times = KeystrokeTimes & { open: number[] };

const ROWS: Record<keyof Times, string> = {
  open: 'Open to factorization hints',
  syntax: 'Keystroke to syntax diagnostics',
  layout: 'Keystroke to savings: layout only',
  unchanged: 'Keystroke to savings: the graph changes, the savings do not',
  changed: 'Keystroke to savings: the savings change',
};

function round(script: string, text: string): Promise<Times> {
  return Session.with(script, null, async (session) => {
    const { milliseconds, saved } = await session.open(text).savings;
    return { open: [milliseconds], ...(await typing(session, QUDT_SITES, saved, KEYSTROKES)) };
  });
}

export async function benchmarkEditorBaseline(): Promise<string> {
  const baseline = process.env.EDITOR_BASELINE;
  if (!baseline) throw new Error('Set EDITOR_BASELINE to the dist/server.js of the build to compare with.');
  const text = readData('real/qudt-units.ttl');
  const builds = [SERVER, baseline].map((script) => ({ script, rounds: [] as Times[] }));
  for (let count = 0; count < ROUNDS; count++)
    for (const { script, rounds } of count % 2 ? builds.toReversed() : builds) rounds.push(await round(script, text));
  const rows = Object.entries(ROWS).map(([key, name]) => {
    const [own, other] = builds.map(({ rounds }) => median(rounds.flatMap((times) => times[key as keyof Times])));
    const goal = `${GOAL}${own / other <= GOAL ? '' : ' (missed)'}`;
    return [name, `${own.toFixed(1)} ms`, `${other.toFixed(1)} ms`, (own / other).toFixed(2), goal];
  });
  return [
    '## Editor baseline',
    `Medians over ${ROUNDS} fresh processes of each build, in turns.`,
    markdownTable(['qudt-units.ttl', 'This build', 'Baseline', 'Ratio', 'Goal'], rows),
  ].join('\n\n');
}
