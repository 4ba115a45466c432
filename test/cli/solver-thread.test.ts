import { buildSync } from 'esbuild';
import { expect, test, vi } from 'vitest';
import { noise } from '../../bench/sensor-data';
import { SolverThread } from '../../server/src/cli/scan/solver-thread';
import { inFolder } from '../support/cli';
import { planned } from '../support/engine';

/** Classes with so many combinations that their optimum cannot be proven. */
const TEXT = `@prefix : <e:> .\n${Array.from({ length: 1500 }, (_, entity) => {
  const pairs = [2, 3, 3, 4, 4, 5, 6].map(
    (values, index) => `:p${index} :v${Math.floor(noise(index, entity) * values)}`,
  );
  return `:s${entity} a :C${entity % 5} ; ${pairs.join(' ; ')} .\n`;
}).join('')}`;

const groupsOf = (options = {}) =>
  planned(TEXT, options).plan.groups.map(({ members, pairs }) => `${members} ${JSON.stringify(pairs)}`);
let alone: string[] | undefined;

test('the plan is the same whichever thread solves a class', () => {
  const outfile = inFolder().at('worker.js');
  buildSync({ entryPoints: ['server/src/cli/scan/solver-worker.ts'], bundle: true, platform: 'node', outfile });
  const thread = new SolverThread(outfile);
  const take = thread.take.bind(thread);
  // Waiting for each answer keeps this thread from being first.
  const taking = vi.spyOn(thread, 'take').mockImplementation((problem, seed) => {
    const errand = take(problem, seed);
    const pause = new Int32Array(new SharedArrayBuffer(4));
    for (let tries = 0; !errand.solution() && tries < 3000; tries++) Atomics.wait(pause, 0, 0, 10);
    expect(errand.solution()).toBeDefined();
    return errand;
  });
  vi.spyOn(thread, 'wants').mockReturnValue(true).mockReturnValueOnce(true).mockReturnValueOnce(false);
  const hireAssistant = vi.fn().mockReturnValueOnce(thread);
  expect(groupsOf({ hireAssistant })).toEqual((alone ??= groupsOf()));
  expect(taking.mock.calls.length).toBeGreaterThan(1);
});

test('a thread that fails costs nothing but time', () => {
  const hireAssistant = vi.fn(() => new SolverThread(inFolder().at('missing.js')));
  expect(groupsOf({ hireAssistant })).toEqual((alone ??= groupsOf()));
  expect(hireAssistant).toHaveBeenCalled();
});
