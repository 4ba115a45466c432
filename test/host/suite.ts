// Runs mocha inside an extension host. Its browser build serves both hosts.
import 'mocha/mocha.js';
import { grep, host } from './e2e';

function report(runner: Mocha.Runner) {
  runner.on('pass', (test) => console.log(`  ok    ${test.fullTitle()}`));
  runner.on('pending', (test) => console.log(`  skip  ${test.fullTitle()}`));
  runner.on('fail', (test, error) => {
    const values = 'expected' in error ? `\n${JSON.stringify({ actual: error.actual, expected: error.expected })}` : '';
    console.log(`  FAIL  ${test.fullTitle()}\n${error.stack ?? error.message}${values}`);
  });
}

export async function runSuite(loadTests: () => void) {
  const actualHost = 'WorkerGlobalScope' in globalThis ? 'web' : 'node';
  if (actualHost !== host) throw new Error(`The tests for the ${host} host were started in the ${actualHost} host.`);

  const reporter = report as unknown as Mocha.ReporterConstructor;
  // The timeout guards against hangs only.
  const mocha = new Mocha({ ui: 'bdd', timeout: 120_000, grep, reporter });
  mocha.suite.emit('pre-require', globalThis, '', mocha);
  loadTests();
  const { stats } = await new Promise<Mocha.Runner>((resolve) => {
    const runner: Mocha.Runner = mocha.run(() => resolve(runner));
  });
  const summary = `${host} host: ${stats?.passes} passed, ${stats?.failures} failed, ${stats?.pending} skipped`;
  if (!stats?.tests || stats.failures > 0) throw new Error(summary);
  console.log(summary);
}
