import type { ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { activateWith } from './extension';

export { deactivate } from './extension';

export function activate(context: ExtensionContext): void {
  const module = context.asAbsolutePath('dist/server.js');
  activateWith(context, (id, name, options) => ({
    client: new LanguageClient(id, name, { module, transport: TransportKind.ipc }, options),
  }));
}
