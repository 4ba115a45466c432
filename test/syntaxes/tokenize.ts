import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import manifest from '../../package.json';

export const { languages, grammars } = manifest.contributes;

export const readJson = (file: string) =>
  JSON.parse(readFileSync(path.join(import.meta.dirname, '../..', file), 'utf8'));

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => readJson(grammars.find(({ scopeName }) => scopeName === scope)?.path ?? scope),
});

/** The tokens that are not bare white space, each as its text and its innermost scope less the grammar's name. */
export async function tokenize(language: string, text: string) {
  const grammar = await registry.loadGrammar(grammars.find((entry) => entry.language === language)?.scopeName ?? '');
  if (!grammar) throw new Error(`No grammar for ${language}`);
  let state = textmate.INITIAL;
  return text.split(/\r\n|\r|\n/).flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        text: line.slice(startIndex, endIndex),
        scope: scopes[scopes.length - 1].replace(/\.\w+$/, ''),
      }))
      .filter((token) => token.scope !== 'source' || token.text.trim() !== '');
  });
}
