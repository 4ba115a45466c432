// Usage: npm run test:e2e -- [--host node|web] [--grep PATTERN]
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { downloadAndUnzipVSCode, runTests, TestRunFailedError } from '@vscode/test-electron';
import { build, type Plugin } from 'esbuild';
import { cacheFolder, hostIsSupported, root } from './install';
import { createWorkspace, scratchFolder } from './scratch';

const HOSTS = ['node', 'web'];

/** Mocha's browser build would otherwise take the bundle's `module.exports` for its own. */
const isolatedMocha: Plugin = {
  name: 'isolated-mocha',
  setup: (bundler) =>
    bundler.onLoad({ filter: /[\\/]mocha[\\/]mocha\.js$/ }, (file) => ({
      contents: `(function (module, exports, define) {${readFileSync(file.path, 'utf8')}\n}).call(globalThis);`,
    })),
};

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

/** Bundles for the browser in either host, so that a Node API in a test fails at once. */
async function bundleTests(files: string[], host: string, grep?: string) {
  // Within the extension's folder, or the tests would get the API of an unknown extension.
  const outfile = path.join(root, 'out', `e2e-${host}-${process.pid}.js`);
  const requires = files.map((file) => `require(${JSON.stringify(`../e2e/${file}`)});`).join('');
  await build({
    stdin: {
      contents: `import { runSuite } from './suite'; export const run = () => runSuite(() => { ${requires} });`,
      resolveDir: import.meta.dirname,
    },
    outfile,
    bundle: true,
    format: 'cjs',
    platform: 'browser',
    external: ['vscode'],
    define: { E2E_RUN: JSON.stringify({ host, grep, withoutData: !process.env.RDF_FACTORIZER_DATA }) },
    plugins: [isolatedMocha],
    logLevel: 'error',
  });
  return outfile;
}

async function passes(host: string, extensionTestsPath: string) {
  const scratch = scratchFolder();
  const profile = [`--user-data-dir=${scratch}/user`, `--extensions-dir=${scratch}/extensions`];
  try {
    await runTests({
      vscodeExecutablePath: hostIsSupported
        ? path.join(import.meta.dirname, 'code.mjs')
        : await downloadAndUnzipVSCode({ cachePath: cacheFolder }),
      extensionDevelopmentPath: root,
      extensionTestsPath,
      launchArgs: [createWorkspace(scratch), ...profile, ...(host === 'web' ? ['--extensionDevelopmentKind=web'] : [])],
    });
    return true;
  } catch (error) {
    if (error instanceof TestRunFailedError) return false;
    throw error;
  } finally {
    rmSync(extensionTestsPath);
  }
}

const { values } = parseArgs({ options: { host: { type: 'string' }, grep: { type: 'string' } } });
if (values.host && !HOSTS.includes(values.host)) fail(`--host is one of: ${HOSTS.join(', ')}`);
const folder = path.join(root, 'test/e2e');
const files = (existsSync(folder) ? readdirSync(folder) : []).filter((file) => file.endsWith('.test.ts')).sort();
if (files.length === 0) fail('There are no tests in test/e2e.');

for (const host of values.host ? [values.host] : HOSTS) {
  console.log(`\nEnd-to-end tests in the ${host} extension host`);
  if (!(await passes(host, await bundleTests(files, host, values.grep)))) process.exitCode = 1;
}
