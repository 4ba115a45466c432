import { type CancellationToken, EventEmitter, type LogOutputChannel, Uri } from 'vscode';
import {
  type BaseLanguageClient,
  type CodeAction,
  CodeActionRequest,
  CodeActionResolveRequest,
  type LanguageClientOptions,
  type RequestParam,
  type RequestType,
  RevealOutputChannelOn,
  State,
} from 'vscode-languageclient';
import {
  ClientCommand,
  type InitializationOptions,
  LANGUAGE_IDS,
  type Status,
  StatusNotification,
} from '../../server/src/lsp/protocol';
import { SETTINGS_SECTION } from '../../server/src/lsp/settings';
import { isSnapshot } from './documents';
import { asResolved, withStandIn } from './edits/code-actions';
import { keepingPlaces } from './edits/formatting';
import { PRODUCT } from './messages';
import { serveFiles } from './workspace/files';
import { QueryErrors, serveQueries } from './workspace/queries';
import { checkedRename } from './workspace/rename';

export interface Connection {
  client: BaseLanguageClient;
  /** Frees what the client does not free when it stops. */
  release?: () => void;
}

export type Launcher = (id: string, name: string, options: LanguageClientOptions) => Connection;

/** A document selector cannot exclude a scheme, so messages about snapshots are held back instead. */
function concernsSnapshot(params: unknown): boolean {
  const uri = (params as { textDocument?: { uri?: string } } | undefined)?.textDocument?.uri;
  return uri !== undefined && isSnapshot(Uri.parse(uri));
}

function adapted(method: string, result: unknown): unknown {
  if (method === CodeActionRequest.method) return (result as CodeAction[] | null)?.map(withStandIn);
  return method === CodeActionResolveRequest.method ? asResolved(result as CodeAction) : result;
}

function clientOptions(outputChannel: LogOutputChannel, queryErrors: QueryErrors): LanguageClientOptions {
  return {
    documentSelector: LANGUAGE_IDS.map((language) => ({ language })),
    synchronize: { configurationSection: SETTINGS_SECTION },
    initializationOptions: {
      clientCommands: Object.values(ClientCommand),
      providesFiles: true,
    } satisfies InitializationOptions,
    outputChannel,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    middleware: {
      // One that has its command already needs no trip to the server, during which VS Code could forget that command.
      resolveCodeAction: (action, token, next) => (action.command?.arguments?.length ? action : next(action, token)),
      provideRenameEdits: (document, position, name, token, next) =>
        checkedRename(document, () => next(document, position, name, token)),
      provideDocumentFormattingEdits: async (document, options, token, next) =>
        keepingPlaces(document, await next(document, options, token)),
      provideDocumentRangeFormattingEdits: async (document, range, options, token, next) =>
        keepingPlaces(document, await next(document, range, options, token)),
      handleDiagnostics: (uri, diagnostics, next) => queryErrors.handle(uri, diagnostics, next),
      sendNotification: async (type, next, params) => (concernsSnapshot(params) ? undefined : next(type, params)),
      sendRequest: async (type, params, token, next) => {
        if (concernsSnapshot(params)) return null as never;
        const result = await next(type, params, token);
        return adapted(typeof type === 'string' ? type : type.method, result) as typeof result;
      },
    },
  };
}

/** The language server. Its client starts it again after a crash, unless it keeps crashing. */
export class Server {
  private readonly statusEmitter = new EventEmitter<Status>();
  private readonly stateEmitter = new EventEmitter<void>();
  readonly onStatus = this.statusEmitter.event;
  readonly onStateChange = this.stateEmitter.event;
  private connection: Promise<Connection>;
  private state = State.Starting;

  constructor(
    private readonly launch: Launcher,
    private readonly output: LogOutputChannel,
  ) {
    this.connection = this.start();
  }

  get isDown(): boolean {
    return this.state === State.Stopped || this.state === State.StartFailed;
  }

  async request<P, R>(type: RequestType<P, R, void>, params: RequestParam<P>, token?: CancellationToken): Promise<R> {
    const { client } = await this.connection;
    if (this.isDown) throw new Error(`The server is not running. Run "${PRODUCT}: Restart Server".`);
    return client.sendRequest(type, params, token);
  }

  async restart(): Promise<void> {
    this.connection = this.stop().then(() => this.start());
    await this.connection;
  }

  async stop(): Promise<void> {
    const { client, release } = await this.connection;
    // Fails if the server hangs or is gone already. Either way its process is ended.
    await client.dispose().catch((error: unknown) => this.output.warn(String(error)));
    release?.();
  }

  private async start(): Promise<Connection> {
    const queryErrors = new QueryErrors();
    const { client, release } = this.launch(SETTINGS_SECTION, PRODUCT, clientOptions(this.output, queryErrors));
    serveFiles(client);
    client.onNotification(StatusNotification, (status) => this.statusEmitter.fire(status));
    client.onDidChangeState(({ newState }) => {
      this.state = newState;
      this.output.info(`Server: ${State[newState]}`);
      this.stateEmitter.fire();
      if (newState === State.Running)
        void client.start().then(
          () => serveQueries(client),
          () => undefined,
        );
    });
    // The client tells the user of a failure itself.
    await client.start().catch((error: unknown) => this.output.error(String(error)));
    return {
      client,
      release: () => {
        queryErrors.dispose();
        release?.();
      },
    };
  }
}
