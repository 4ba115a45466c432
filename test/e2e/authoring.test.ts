// That the server's features arrive in the editor. Their details are tested through LSP.
import { expect } from 'chai';
import * as vscode from 'vscode';
import {
  append,
  cleanUp,
  configure,
  countTriples,
  openExample,
  openText,
  read,
  positionOf,
  run,
  undoOnce,
  until,
  untilHints,
  WEATHER,
  wholeRange,
} from './support';

const provided = async <T>(provider: string, ...args: unknown[]) =>
  (await vscode.commands.executeCommand<T[]>(`vscode.execute${provider}Provider`, ...args)) ?? [];

const execute = (command?: vscode.Command) =>
  command && vscode.commands.executeCommand(command.command, ...(command.arguments ?? []));

const lens = ({ uri }: vscode.TextDocument, title: RegExp) =>
  until(async () =>
    (await provided<vscode.CodeLens>('CodeLens', uri, 100)).find(({ command }) => title.test(command?.title ?? '')),
  );

const inlayHints = (document: vscode.TextDocument) =>
  provided<vscode.InlayHint>('InlayHint', document.uri, wholeRange(document));

const findAction = ({ uri }: vscode.TextDocument, range: vscode.Range, title: RegExp, resolved = 100) =>
  until(async () =>
    (await provided<vscode.CodeAction>('CodeAction', uri, range, undefined, resolved)).find((action) =>
      title.test(action.title),
    ),
  );

async function apply({ edit, command }: vscode.CodeAction) {
  if (edit) await vscode.workspace.applyEdit(edit);
  await execute(command);
}

const runAction = async (...args: Parameters<typeof findAction>) => apply(await findAction(...args));

async function factorizedPaper() {
  const document = await openExample('paper.ttl');
  await run('factorizeAll');
  return document;
}

describe('authoring', () => {
  afterEach(cleanUp);

  it('shows a hint in plain words, inlay hints, and a syntax error as it is typed', async () => {
    const document = await openExample('paper.ttl');
    const [{ message, severity }] = await untilHints(document, 1);
    expect(message).to.include('saves 8 triples');
    expect(severity).to.equal(vscode.DiagnosticSeverity.Information);
    await until(async () => (await inlayHints(document)).length > 0);
    await append(document, ':c5 a .\n');
    const error = await until(() =>
      vscode.languages.getDiagnostics(document.uri).find((found) => found.severity === vscode.DiagnosticSeverity.Error),
    );
    expect(document.lineAt(error.range.start).text).to.equal(':c5 a .');
  });

  it('factorizes from a code lens and from a quick fix', async () => {
    const document = await openExample('paper.ttl');
    await execute((await lens(document, /Factorize/)).command);
    expect(countTriples(document)).to.equal(12);
    await undoOnce(document);
    const [hint] = await untilHints(document, 1);
    await runAction(document, hint.range, /^Factorize/);
    expect(countTriples(document)).to.equal(12);
  });

  it('applies a quick fix on a large file only to the version that it was computed for', async () => {
    const document = await openText('large.ttl', `${await read('examples/paper.ttl')}${'# filler\n'.repeat(20_000)}`);
    const [hint] = await untilHints(document, 1);
    const stale = await findAction(document, hint.range, /^Factorize/);
    await append(document, '# typed since\n');
    await apply(stale);
    expect(countTriples(document)).to.equal(20);
    await runAction(document, hint.range, /^Factorize/);
    expect(countTriples(document)).to.equal(12);
  });

  it('applies a quick fix on a large file when the editor drops the command that resolving gave it', async () => {
    const document = await openText('dropped.ttl', `${await read('examples/paper.ttl')}${'# filler\n'.repeat(20_000)}`);
    const [hint] = await untilHints(document, 1);
    const listed = await findAction(document, hint.range, /^Factorize/, 0);
    await findAction(document, hint.range, /^Factorize/, 1);
    await apply(listed);
    expect(countTriples(document)).to.equal(12);
  });

  it('ignores a class from a quick fix, beside those that are ignored already', async () => {
    await configure('ignoredClasses', [':WindReading']);
    const document = await openExample('weather.ttl');
    const hint = (await untilHints(document, 2)).filter(({ message }) => message.includes('RainReading'))[0];
    await runAction(document, hint.range, /^Ignore/);
    await untilHints(document, 1);
    const ignored = vscode.workspace.getConfiguration('rdfFactorizer').inspect('ignoredClasses')?.workspaceValue;
    expect(ignored).to.deep.equal([':WindReading', `${WEATHER}RainReading`]);
  });

  it('switches each kind of hint off', async () => {
    const document = await openExample('paper.ttl');
    await untilHints(document, 1);
    await configure('hints.diagnostics', false);
    await untilHints(document, 0);
    await until(async () => (await inlayHints(document)).length > 0);
    await configure('hints.inlayHints', false);
    await until(async () => (await inlayHints(document)).length === 0);
    await lens(document, /Factorize/);
    await configure('hints.codeLens', false);
    await until(async () => (await provided('CodeLens', document.uri)).length === 0);
  });

  it('explains a link, and leads from it to the surrogate and back', async () => {
    const document = await factorizedPaper();
    const link = positionOf(document, 'fsp:C-');
    const hover = await until(async () => (await provided<vscode.Hover>('Hover', document.uri, link))[0]);
    expect(hover.contents.map((part) => (part as vscode.MarkdownString).value).join()).to.include(':p2');
    const [target] = await provided<vscode.Location & vscode.LocationLink>('Definition', document.uri, link);
    expect(document.lineAt((target.range ?? target.targetRange).start).text).to.match(/^fsp:C-\w+ a :C/);

    const { command } = await lens(document, /4 members/);
    expect(command?.command).to.equal('rdfFactorizer.showReferences');
    expect(await execute(command)).not.to.equal(false);
  });

  it('detaches an entity from its surrogate', async () => {
    const document = await factorizedPaper();
    const link = positionOf(document, 'fsp:instanceOf');
    await runAction(document, new vscode.Range(link, link), /^Detach/);
    expect(countTriples(document)).to.equal(12 + 3);
  });

  it('has an outline, unless the basics are switched off', async () => {
    const document = await openExample('paper.ttl');
    await until(async () => (await provided('DocumentSymbol', document.uri)).length > 0);
    await configure('languageBasics', false);
    // The editor keeps the outline of a version, so a new one is needed.
    await until(async () => {
      await append(document, '\n');
      return (await provided('DocumentSymbol', document.uri)).length === 0;
    });
    expect(await untilHints(document, 1)).to.have.length(1);
  });
});
