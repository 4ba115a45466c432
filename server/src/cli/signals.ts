import { constants } from 'node:os';
import { clearProgress } from './progress';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function leave(signal: (typeof SIGNALS)[number]): void {
  clearProgress();
  process.exit(128 + constants.signals[signal]);
}

/** Leaving through exit() removes unfinished files. */
export function exitOnSignals(): void {
  for (const signal of SIGNALS) process.on(signal, leave);
}

/** No listener runs during work that never yields, so this lets signals kill. No file may be unfinished. */
export function interruptibly<T>(work: () => T): T {
  for (const signal of SIGNALS) process.off(signal, leave);
  try {
    return work();
  } finally {
    exitOnSignals();
  }
}
