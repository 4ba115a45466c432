import { Uri, type Webview } from 'vscode';

/** Loads the panel's page. It holds no text of the user's, and may load nothing but its own script and style. */
export function loadPage(webview: Webview, extensionUri: Uri): void {
  const folder = Uri.joinPath(extensionUri, 'dist/webview');
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Savings</title>
    <link rel="stylesheet" href="${asset('main.css')}">
  </head>
  <body><script nonce="${nonce}" src="${asset('main.js')}"></script></body>
</html>`;
}
