// npm runs this after `npm install`, before `npm pack`, and in its own clone when installing from a git URL.
import { ensurePackages } from './project.mjs';

// With --global, npm leaves that clone without the packages that the build needs.
ensurePackages();
await import('./build.mjs');
