import { describe, expect, it } from 'vitest';
import type { CodeAction, CompletionList, Hover, MarkupContent, TextEdit } from 'vscode-languageserver';
import { CURSOR, type File, OLD, opened, PLAIN, RICH, type Setup } from '../lsp/editor';
import { factorized } from '../support/engine';
import { lamp, lamps, PREFIXES, times } from './support';

const slipsOf = (file: File) =>
  file.publications.at(-1)?.diagnostics.filter(({ code }) => code === 'pattern-outlier') ?? [];
const untilSlips = (file: File, count: number) =>
  file.editor.until(() => slipsOf(file).length === count && slipsOf(file));
const TYPO = lamps(lamp(':yellow', ':yelow'));

/** As an editor asks that still shows a slip of an earlier version. */
const fixesAt = async (file: File, needle: string) => {
  const range = { start: file.at(needle).position, end: file.position };
  const diagnostics = [{ range, message: '', code: 'pattern-outlier' }];
  const actions = await file.request<CodeAction[]>('codeAction', { range, context: { diagnostics } });
  return actions.filter((action) => action.diagnostics?.[0].code === 'pattern-outlier').map(({ title }) => title);
};

describe('pattern-outlier', () => {
  it('is a hint that follows the savings, and stays in place while typing', async () => {
    const file = await opened(TYPO);
    const [slip] = await untilSlips(file, 1);
    expect([file.textOf(slip), slip.severity]).toEqual([':yelow', 4]);
    expect(file.publications[0].diagnostics.map(({ code }) => code)).not.toContain('pattern-outlier');
    const seen = file.publications.length;
    file.replace(':lamp0', '\n\n:lamp0');
    await file.settled();
    for (const { diagnostics } of file.publications.slice(seen))
      expect(diagnostics.filter(({ code }) => code === slip.code).map((it) => file.textOf(it))).toEqual([':yelow']);
    expect(file.publications.length).toBeGreaterThan(seen);
  });

  it('gives its evidence in the hover, as text', async () => {
    const hoverAt = async (text: string, needle: string, setup: Setup) => {
      const file = await opened(text, setup);
      await untilSlips(file, 1);
      return ((await file.at(needle).request<Hover | null>('hover'))?.contents as MarkupContent | undefined)?.value;
    };
    expect(await hoverAt(TYPO, ':yelow', PLAIN)).toMatch(/^:yelow occurs only here.*\n\n<.*yelow>$/);
    const markup = lamps(lamp(':yellow', '"see [a](b)"'));
    expect(await hoverAt(markup, '[a]', RICH)).toContain(String.raw`see \[a\]\(b\)`);
    // VS Code shows the diagnostic itself there.
    expect(await hoverAt(markup, '"see', RICH)).toBeUndefined();
  });

  it.each([RICH, PLAIN, OLD])('is fixed, and then goes', async (setup) => {
    const file = await opened(TYPO, setup);
    await untilSlips(file, 1);
    expect(await file.at(':yelow').perform(/^Change :yelow to :yellow$/)).toBe(lamps(lamp()));
    await untilSlips(file, 0);
    expect(file.editor.messages).toEqual([]);
  });

  it('marks what is inherited on the link, and says that its fix detaches', async () => {
    const twin = (name: string) => `:${name} a :Lamp ; rdfs:label "Twin"@en ; :watts "60" ; :colour :blue .\n`;
    const file = await opened(factorized(lamps(twin('a') + twin('b'), 200)));
    expect((await untilSlips(file, 2)).map((slip) => file.textOf(slip))).toEqual(
      Array(2).fill(expect.stringMatching(/^fsp:Lamp-/)),
    );
    expect(await fixesAt(file, ':b fsp')).toEqual([
      'Detach from surrogate, and change "60" to 60 for this subject only',
      'Ignore slips in the property :watts',
      'Ignore slips in the class :Lamp',
    ]);
  });

  it('obeys its settings', async () => {
    const file = await opened(TYPO, { ...RICH, settings: { slips: { severity: 'warning' } } });
    expect((await untilSlips(file, 1))[0].severity).toBe(2);
    for (const slips of [{ severity: 'off' }, { ignoredClasses: [':Lamp'] }, { ignoredProperties: [':colour'] }]) {
      await file.editor.configure({ slips });
      expect(await fixesAt(file, ':yelow')).toEqual([]);
      await file.editor.configure({});
      expect(await fixesAt(file, ':yelow')).toHaveLength(3);
    }
  });

  it('is ignored for the session where the editor cannot keep that', async () => {
    const file = await opened(TYPO, PLAIN);
    await untilSlips(file, 1);
    await file.editor.execute((await file.at(':yelow').action(/property :colour in this session/)).command);
    await untilSlips(file, 0);
    expect(await fixesAt(file, ':yelow')).toEqual([]);
  });

  it('leaves alone what a syntax error explains', async () => {
    const file = await opened(
      lamps(`${lamp(':yellow', ':yelow')}:x :y :z .\n:new a :Lamp ; rdfs:label "New"@en ; :wat`),
    );
    expect((await untilSlips(file, 1)).map((slip) => file.textOf(slip))).toEqual([':yelow']);
  });
});

describe('completion after a class', () => {
  const SNIPPETS: Setup = {
    capabilities: {
      textDocument: {
        completion: { completionItem: { snippetSupport: true, insertTextModeSupport: { valueSet: [1, 2] } } },
      },
    },
  };
  const proposals = async (text: string, setup = SNIPPETS) => {
    const { items } = await (await opened(text, setup)).request<CompletionList>('completion');
    const usual = items.filter(({ detail }) => detail?.includes(' of :'));
    expect(items.slice(0, usual.length)).toEqual(usual);
    expect(new Set(items.map(({ label }) => label)).size).toBe(items.length);
    return usual.map(({ textEdit, detail }) => `${(textEdit as TextEdit).newText} (${detail?.split(' instances')[0]})`);
  };
  const PROPERTIES = ['rdfs:label (30 of 30)', ':watts (30 of 30)', ':colour (30 of 30)'];

  it('offers its usual properties, then its commonest stars', async () => {
    expect(await proposals(lamps(`:new a :Lamp ;\n\t${CURSOR}`))).toEqual([
      ...PROPERTIES,
      'rdfs:label ${1} ;\n\t:watts ${2:60} ;\n\t:colour ${3::yellow} (20 of 30)',
      'rdfs:label ${1} ;\n\t:watts ${2:40} ;\n\t:colour ${3::yellow} (10 of 30)',
    ]);
  });

  it('leaves values open that recur, but not together', async () => {
    const readings = times(16, (n) => `:r${n} a :Reading ; :station :s${n % 2} ; :hour ${n >> 1} .`);
    expect((await proposals(`${PREFIXES}${readings}:new a :Reading ; ${CURSOR}`)).slice(2)).toEqual([
      ':station ${1::s0} ; :hour ${2} (8 of 16)',
      ':station ${1::s1} ; :hour ${2} (8 of 16)',
    ]);
  });

  it('gives plain text to a client without snippets', async () => {
    expect(await proposals(lamps(`:new a :Lamp ;\n\t${CURSOR}`), {})).toEqual([
      ...PROPERTIES,
      ':watts 60 ; :colour :yellow (20 of 30)',
      ':watts 40 ; :colour :yellow (10 of 30)',
    ]);
  });

  it('leaves out what the subject has, before the cursor or after it, and follows the word', async () => {
    const rest = [':colour (30 of 30)', ':colour ${1::yellow} (30 of 30)'];
    expect(await proposals(lamps(`:new a :Lamp ; :watts 1 ; ${CURSOR} rdfs:label "x" .`))).toEqual(rest);
    expect(await proposals(lamps(`:room :has [ a :Lamp ; :watts 1 ; rdfs:label "x" ; :col${CURSOR}`))).toEqual(rest);
    expect(await proposals(lamps(`:new a :Lamp ; :part [ :id 1 ; ${CURSOR}`))).toEqual([]);
  });

  it('sees through surrogates', async () => {
    const text = factorized(lamps(''));
    expect((await proposals(`${text}:new a :Lamp ; ${CURSOR}`)).map((it) => it.slice(-10))).toContain('(20 of 30)');
    expect(await proposals(`${text}:new ${text.match(/fsp:instanceOf \S+/)} ; ${CURSOR}`)).toEqual([PROPERTIES[0]]);
  });

  it("keeps the file's text out of the snippet's syntax", async () => {
    const text = PREFIXES + times(4, (n) => `:s${n} a :C ; :cost\\$ "\${1:x} $HOME \\\\" .`);
    expect((await proposals(`${text}:new a :C ; ${CURSOR}`))[1]).toBe(
      '<http://example.org/cost\\$> ${1:"\\${1:x\\} \\$HOME \\\\\\\\"} (4 of 4)',
    );
  });

  it('samples a large class, whose instances may take turns', async () => {
    const text = PREFIXES + times(10_000, (n) => `:s${n} a :C ; :side ${n % 2} .`);
    expect((await proposals(`${text}:new a :C ; ${CURSOR}`)).slice(1).sort()).toEqual(
      [0, 1].map((side) => expect.stringMatching(`^:side ...:${side}. .2,[45]\\d\\d of 5,000 sampled.$`)),
    );
  });

  it('works where another extension provides the basics', async () => {
    const setup = { settings: { languageBasics: false } };
    expect(await proposals(lamps(`:new a :Lamp ; ${CURSOR}`), setup)).toHaveLength(5);
  });
});
