import { type ExtensionContext, Uri } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/browser';
import { activateWith } from './extension';

export { deactivate } from './extension';

// The DOM's types are kept out of this project, which is otherwise checked against Node's.
declare const Worker: new (url: string) => { terminate(): void };

export function activate(context: ExtensionContext): void {
  const script = Uri.joinPath(context.extensionUri, 'dist/web/server.js').toString(true);
  activateWith(context, (id, name, options) => {
    const worker = new Worker(script);
    return { client: new LanguageClient(id, name, worker, options), release: () => worker.terminate() };
  });
}
