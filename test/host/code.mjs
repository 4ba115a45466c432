#!/usr/bin/env node
// The `vscodeExecutablePath` that @vscode/test-electron is given.
import { register } from 'tsx/esm/api';

register();
await import('./launcher.ts');
