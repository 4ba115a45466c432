import {
  type CancellationToken,
  type DidChangeTextDocumentParams,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentItem,
} from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import type { Edit } from '../../base/text';
import { Cancelled, type Work } from '../../base/work';
import type { Files } from '../files/files';
import { reachableFiles } from '../files/reachable';
import { keyOfUri } from '../files/uris';
import { OpenQueries } from '../queries/open-queries';
import { FileIndex } from '../workspace/file-index';
import { type Client, withoutLinks } from './client';
import { Configuration } from './configuration';
import { OpenDocument, TooLarge } from './open-document';
import { isQueryFile, type Keeping, LANGUAGE_IDS, QUERY_LANGUAGE_ID, type Refused } from '../protocol';
import { Publisher } from './publisher';
import type { JobOptions, Scheduler } from './scheduler';
import type { Snapshot } from './snapshot';

export type Feature<T> = (snapshot: Snapshot) => Work<T>;

export const CHANGED_MEANWHILE = 'The document has changed in the meantime, so nothing was rewritten. Try again.';

export interface AskOptions extends JobOptions {
  token?: CancellationToken;
  /** Whether an edit of the document gives a refusal. By default the work starts over on the new text. */
  thisVersionOnly?: boolean;
}

const EXPECTED_MILLISECONDS = 60_000;

/** The open documents and the files around them, and the one way in which features get to read a document. */
export class Workspace {
  readonly configuration: Configuration;
  readonly index: FileIndex;
  readonly queries = new OpenQueries(this);
  /** Verified edits to closed files, which the client will open to apply them. */
  private readonly expected = new Map<string, { text: string; edits: Edit[] }>();
  private expectation: ReturnType<typeof setTimeout> | undefined;
  private readonly documents = new Map<string, { document: OpenDocument; publisher: Publisher }>();

  constructor(
    readonly client: Client,
    readonly scheduler: Scheduler,
    disk?: Files,
  ) {
    this.configuration = new Configuration(client);
    this.index = new FileIndex(reachableFiles(client, disk), client, scheduler, this.configuration);
    this.index.onChange = () => this.queries.reconsider();
  }

  /** Of the RDF documents. */
  get openUris(): string[] {
    return [...this.documents.keys()];
  }

  versionOf(uri: string): number | undefined {
    return this.openUris.flatMap((open) =>
      keyOfUri(open) === keyOfUri(uri) ? (this.documents.get(open)?.document.text.version ?? []) : [],
    )[0];
  }

  async textIfTooLarge(uri: string): Promise<string | undefined> {
    const document = this.documents.get(uri)?.document;
    return document?.revision.snapshot.then(
      () => undefined,
      (error: unknown) => (error instanceof TooLarge ? document.text.getText() : undefined),
    );
  }

  /** Has these edits checked like any others, if their files are opened soon. */
  expect(files: { uri: string; text: string; edits: Edit[] }[]): void {
    clearTimeout(this.expectation);
    this.expected.clear();
    for (const file of files) this.expected.set(keyOfUri(file.uri), file);
    if (files.length > 0) this.expectation = setTimeout(() => this.expected.clear(), EXPECTED_MILLISECONDS);
    this.expectation?.unref?.();
  }

  isOpen(uri: string): boolean {
    return this.documents.has(uri);
  }

  open(item: TextDocumentItem): void {
    this.scheduler.noteActivity();
    if (isQuery(item)) return this.queries.open(item);
    this.documents.get(item.uri)?.document.close();
    const settings = this.configuration.settingsFor(item.uri);
    const document = new OpenDocument(item, settings, this.scheduler, this.client, () => this.queries.known());
    const expected = this.expected.get(keyOfUri(item.uri));
    this.expected.delete(keyOfUri(item.uri));
    if (expected?.text === item.text) document.watch.offer(expected.edits, true);
    this.queries.reconsider({ isTyping: true });
    const publisher = new Publisher(document, this.client);
    this.documents.set(item.uri, { document, publisher });
    publisher.update();
  }

  change(params: DidChangeTextDocumentParams): void {
    const {
      textDocument: { uri, version },
      contentChanges,
    } = params;
    this.scheduler.noteActivity();
    if (this.queries.get(uri)) return this.queries.change(params);
    this.queries.reconsider({ isTyping: true });
    const entry = this.documents.get(uri);
    entry?.publisher.follow(entry.document.change(contentChanges, version));
    entry?.publisher.update();
  }

  close(uri: string): void {
    const entry = this.documents.get(uri);
    this.documents.delete(uri);
    entry?.document.close();
    entry?.publisher.clear();
    this.queries.close(uri);
    this.queries.reconsider({ isTyping: true });
    if (!this.client.watchesFiles) this.index.touch(uri);
    // The runtime keeps the last text that a regular expression matched, which may be the whole document.
    /^/.exec('');
  }

  /** Drops all work, and sends nothing more. */
  shutDown(): void {
    for (const { document } of this.documents.values()) document.close();
    this.documents.clear();
    this.queries.shutDown();
    this.index.stop();
  }

  /** The client says that it has applied these edits. */
  confirm(uri: string, offer: string): void {
    (this.documents.get(uri)?.document ?? this.queries.get(uri))?.watch.confirm(offer);
  }

  reconfigure(): void {
    this.index.reconfigure();
    for (const [uri, { document, publisher }] of this.documents) {
      document.configure(this.configuration.settingsFor(uri));
      publisher.update();
    }
    this.queries.reconsider();
  }

  /** For LSP's own requests: null if the document cannot be read, an error if it changes or the feature refuses. */
  async answer<T>(
    { textDocument: { uri } }: { textDocument: { uri: string } },
    token: CancellationToken,
    feature: Feature<T>,
    options: JobOptions = {},
  ): Promise<T | null> {
    let hasStarted = false;
    const started: Feature<T> = (snapshot) => {
      hasStarted = true;
      return feature(snapshot);
    };
    const outcome = await this.attempt(uri, started, { ...options, token, thisVersionOnly: true });
    if ('value' in outcome) return outcome.value;
    if (outcome.refused === CHANGED_MEANWHILE)
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
    if (hasStarted && this.isOpen(uri))
      throw new ResponseError(LSPErrorCodes.RequestFailed, withoutLinks(outcome.refused));
    return null;
  }

  /** For our own requests and commands, where a refusal is an answer. */
  async ask<T>(uri: string, feature: Feature<T>, options: AskOptions = {}): Promise<T | Refused> {
    const outcome = await this.attempt(uri, feature, options);
    return 'value' in outcome ? outcome.value : outcome;
  }

  private async attempt<T>(uri: string, feature: Feature<T>, options: AskOptions): Promise<{ value: T } | Refused> {
    const isCancelled = (): boolean => options.token?.isCancellationRequested || (options.isCancelled?.() ?? false);
    const document = this.documents.get(uri)?.document;
    while (document && !document.isClosed) {
      const { revision, text } = document;
      try {
        return { value: await revision.run(feature, { ...options, isCancelled }) };
      } catch (error) {
        if (isCancelled()) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
        if (error instanceof TooLarge) return { refused: error.message };
        if (error instanceof Refusal) {
          const place = error.offset === undefined ? undefined : text.positionAt(error.offset);
          return { refused: error.message, range: place && { start: place, end: place } };
        }
        if (!(error instanceof Cancelled)) {
          this.client.logFault(error);
          throw error;
        }
        if (options.thisVersionOnly && text.version !== revision.version) return { refused: CHANGED_MEANWHILE };
      }
    }
    return { refused: 'The document is not open.' };
  }
}

/** An editor may give one language id to all the files that it sends us. */
function isQuery({ uri, languageId }: TextDocumentItem): boolean {
  if (isQueryFile(uri)) return true;
  return !LANGUAGE_IDS.includes(languageId) && String(languageId).includes(QUERY_LANGUAGE_ID);
}

/** The feature on the valid statements alone, if that is asked for and the invalid ones leave them in no doubt. */
export function keeping<T>({ keepInvalid }: Keeping, feature: Feature<T>): Feature<T> {
  return function* (snapshot) {
    return yield* feature(keepInvalid === true && snapshot.mayKeepInvalid ? yield* snapshot.validPart() : snapshot);
  };
}

/** A refusal as a message, which cannot point. */
export function withPlace({ refused, range }: Refused): string {
  return range ? `${refused} (line ${range.start.line + 1}, column ${range.start.character + 1})` : refused;
}
