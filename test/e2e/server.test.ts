import { expect } from 'chai';
import { host } from '../host/e2e';
import { append, cleanUp, countTriples, hintsOf, openExample, run, until, untilHints } from './support';

const FIFTH_INSTANCE = ':c5 a :C ; :p1 :e1 ; :p2 :e2 ; :p3 :e3 ; :p4 :e7 .\n';

interface Child {
  spawnargs?: string[];
  kill(signal: string): void;
}

/** The tests share the extension's process, so the server is one of their own children. */
function serverProcesses() {
  const { process } = globalThis as unknown as { process: { _getActiveHandles(): Child[] } };
  return process._getActiveHandles().filter(({ spawnargs }) => spawnargs?.some((arg) => /dist.server\.js$/.test(arg)));
}

async function expectToCarryOnAfter(interruption: () => Promise<unknown>) {
  const document = await openExample('paper.ttl');
  await untilHints(document, 1);
  await interruption();
  await append(document, FIFTH_INSTANCE);
  await until(() => hintsOf(document.uri)[0]?.message.includes('saves 11 triples'));
  expect(hintsOf(document.uri)).to.have.length(1);
  expect(await run('factorizeAll')).to.equal(true);
  expect(countTriples(document)).to.equal(14);
}

describe('the server', () => {
  afterEach(cleanUp);

  it('restarts on command, also twice at once', () =>
    expectToCarryOnAfter(() => Promise.all([run('restartServer'), run('restartServer')])));

  (host === 'node' ? it : it.skip)('restarts after a crash', () =>
    expectToCarryOnAfter(async () => {
      const [crashed] = await until(() => serverProcesses().length === 1 && serverProcesses());
      crashed.kill('SIGKILL');
      await until(() => serverProcesses().some((child) => child !== crashed));
    }),
  );
});
