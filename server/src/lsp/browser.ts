// The entry for a web worker.
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser';
import { serve } from './server';

const worker = globalThis as unknown as ConstructorParameters<typeof BrowserMessageReader>[0];

// Browsers delay repeated timers by 4 ms, but not messages.
const { port1, port2 } = new MessageChannel();
const waiting: (() => void)[] = [];
Object.assign(port1, { onmessage: () => waiting.shift()?.() });

serve(createConnection(new BrowserMessageReader(worker), new BrowserMessageWriter(worker)), (resume) => {
  waiting.push(resume);
  port2.postMessage(0);
});
