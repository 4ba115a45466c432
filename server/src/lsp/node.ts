// The entry for Node. It serves as soon as it is loaded, over what the arguments name: --node-ipc or --stdio.
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './server';

const namesTransport = process.argv.some((argument) => /^--(node-ipc|stdio|pipe|socket)\b/.test(argument));
serve(namesTransport ? createConnection() : createConnection(process.stdin, process.stdout), (resume) =>
  setImmediate(resume),
);
