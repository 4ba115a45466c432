import { availableParallelism } from 'node:os';
import path from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Assistant, Errand, Problem, Solution } from '../../engine/solver';

export interface SolverSetup {
  port: MessagePort;
  /** By task: set to 1 by the thread that begins it. */
  claims: Uint8Array;
}

export interface SolverReply {
  index: number;
  solution: Solution;
}

export interface SolverTask {
  index: number;
  problem: Problem;
  seed: Int32Array[];
}

const MOST_TASKS = 1 << 16;
/** In row items. A smaller problem is solved sooner than it is sent. */
const SMALLEST_PROBLEM = 200;
/** With fewer triples, detection is over before a second thread has warmed up. */
const WORTHWHILE_TRIPLES = 200_000;

/** Solves classes on a second thread, in the order in which it takes them. */
export class SolverThread implements Assistant {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly claims = new Uint8Array(new SharedArrayBuffer(MOST_TASKS));
  private readonly solutions = new Map<number, Solution>();
  private taken = 0;

  constructor(script = path.join(__dirname, 'solver-worker.js')) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const workerData: SolverSetup = { port: port2, claims: this.claims };
    this.worker = new Worker(script, { workerData, transferList: [port2] });
    // Its problems stay unsolved, and so fall to the caller.
    this.worker.on('error', () => undefined);
    this.worker.unref();
  }

  wants(problem: Problem): boolean {
    return problem.items.length >= SMALLEST_PROBLEM && this.taken < MOST_TASKS;
  }

  take(problem: Problem, seed: Int32Array[]): Errand {
    const index = this.taken++;
    this.port.postMessage({ index, problem, seed } satisfies SolverTask);
    return {
      solution: () => this.received().get(index),
      withdraw: () => Atomics.exchange(this.claims, index, 1) === 0,
    };
  }

  dismiss(): void {
    this.port.close();
    void this.worker.terminate();
  }

  private received(): Map<number, Solution> {
    for (let reply; (reply = receiveMessageOnPort(this.port));) {
      const { index, solution } = reply.message as SolverReply;
      this.solutions.set(index, solution);
    }
    return this.solutions;
  }
}

/** For `Assistance`. */
export function hireSolverThread(triples: number): Assistant | undefined {
  return triples >= WORTHWHILE_TRIPLES && availableParallelism() > 1 ? new SolverThread() : undefined;
}
