// The second thread during detection. It answers each problem that has not been withdrawn with its solution.
import { workerData } from 'node:worker_threads';
import { finish } from '../../base/work';
import { solve } from '../../engine/solver';
import type { SolverReply, SolverSetup, SolverTask } from './solver-thread';

const { port, claims } = workerData as SolverSetup;

port.on('message', ({ index, problem, seed }: SolverTask) => {
  if (Atomics.exchange(claims, index, 1) !== 0) return;
  const solving = solve(problem, function* () {
    yield;
    return seed;
  });
  port.postMessage({ index, solution: finish(solving) } satisfies SolverReply);
});
