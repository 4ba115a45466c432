import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  createMessageConnection,
  type InitializeResult,
  type MessageConnection,
  type Position,
  TextDocumentSyncKind,
} from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { ClientCommand, type Status, StatusNotification } from '../../server/src/lsp/protocol';
import { root } from '../../test/host/install';

export const SERVER = path.join(root, 'dist/server.js');
const URI = 'file:///bench.ttl';
const CAPABILITIES = {
  textDocument: {
    codeAction: { dataSupport: true, resolveSupport: { properties: ['edit'] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};
/** The server holds a closed document until the pause before its search for slips is over. */
const LINGER_MILLISECONDS = 500;
/** Loaded into the server, to report what it holds after a full collection. Buffers are freed a moment later. */
const MEMORY_PROBE =
  'process.on("message", () => { gc(); setTimeout(() => { gc(); process.send(process.memoryUsage()); }, 100); })';

/** Milliseconds from sending a text or a change. Only our server tells savings. */
export interface Reaction {
  diagnostics: Promise<number>;
  savings: Promise<Status & { milliseconds: number }>;
}

/** A language server in its own process, with one document. */
export class Session {
  document = TextDocument.create(URI, 'turtle', 0, '');
  private isIncremental = false;
  private onDiagnostics: ((version?: number) => void) | undefined;
  private onStatus: ((status: Status) => void) | undefined;

  private constructor(
    private readonly child: ChildProcess,
    private readonly connection: MessageConnection,
  ) {
    connection.onNotification('textDocument/publishDiagnostics', ({ version }: { version?: number }) =>
      this.onDiagnostics?.(version),
    );
    connection.onNotification(StatusNotification, (status) => this.onStatus?.(status));
    connection.onRequest(() => null);
    connection.listen();
  }

  /** @param rootUri The workspace's folder. */
  static async with<T>(script: string, rootUri: string | null, use: (session: Session) => Promise<T>): Promise<T> {
    const session = await Session.start(script, rootUri);
    try {
      return await use(session);
    } finally {
      await session.stop();
    }
  }

  static async start(script: string, rootUri: string | null = null): Promise<Session> {
    const probe = `data:text/javascript,${encodeURIComponent(MEMORY_PROBE)}`;
    const child = spawn(process.execPath, ['--expose-gc', '--import', probe, script, '--stdio'], {
      stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
    });
    const session = new Session(child, createMessageConnection(child.stdout as Readable, child.stdin as Writable));
    const {
      capabilities: { textDocumentSync: sync },
    } = await session.connection.sendRequest<InitializeResult>('initialize', {
      processId: process.pid,
      rootUri,
      capabilities: CAPABILITIES,
      initializationOptions: { clientCommands: Object.values(ClientCommand) },
    });
    session.isIncremental = (typeof sync === 'object' ? sync.change : sync) === TextDocumentSyncKind.Incremental;
    await session.connection.sendNotification('initialized', {});
    return session;
  }

  open(text: string, languageId = 'turtle'): Reaction {
    this.document = TextDocument.create(URI, languageId, this.document.version + 1, text);
    return this.send('didOpen', {
      textDocument: { uri: URI, languageId, version: this.document.version, text },
    });
  }

  type(offset: number, text: string, deleted = 0): Reaction {
    return this.change([
      { range: { start: this.document.positionAt(offset), end: this.document.positionAt(offset + deleted) }, text },
    ]);
  }

  change(changes: { range: { start: Position; end: Position }; text: string }[]): Reaction {
    const { version } = TextDocument.update(this.document, changes, this.document.version + 1);
    const contentChanges = this.isIncremental ? changes : [{ text: this.document.getText() }];
    return this.send('didChange', { textDocument: { uri: URI, version }, contentChanges });
  }

  async close(): Promise<void> {
    await this.send('didClose', { textDocument: { uri: URI } }).diagnostics;
    await sleep(LINGER_MILLISECONDS);
  }

  /** The answer to a request about the document, and how long it took. */
  async request<T>(method: string, params: object = {}): Promise<{ answer: T; milliseconds: number }> {
    const start = performance.now();
    const answer = await this.connection.sendRequest<T>(method, { uri: URI, textDocument: { uri: URI }, ...params });
    return { answer, milliseconds: performance.now() - start };
  }

  /** The heap and the buffers that are still in use, in megabytes. */
  async memory(): Promise<number> {
    this.child.send('memory');
    const [{ heapUsed, external }] = (await once(this.child, 'message')) as [NodeJS.MemoryUsage];
    return (heapUsed + external) / 2 ** 20;
  }

  async stop(): Promise<void> {
    this.connection.dispose();
    this.child.kill();
    await once(this.child, 'exit');
  }

  private send(method: string, params: object): Reaction {
    const { version } = this.document;
    const start = performance.now();
    const diagnostics = new Promise<number>((resolve) => {
      this.onDiagnostics = (published = version) => published === version && resolve(performance.now() - start);
    });
    const savings = new Promise<Awaited<Reaction['savings']>>((resolve) => {
      this.onStatus = (status) =>
        status.version === version &&
        status.state !== 'busy' &&
        resolve({ ...status, milliseconds: performance.now() - start });
    });
    void this.connection.sendNotification(`textDocument/${method}`, params);
    return { diagnostics, savings };
  }
}
