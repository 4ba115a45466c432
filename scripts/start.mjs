// `npm start`: opens an editor with the extension on an example, on a fresh clone too.
import { ensurePackages } from './project.mjs';

ensurePackages();
const { register } = await import('tsx/esm/api');
register();
await import('../test/host/start.ts');
