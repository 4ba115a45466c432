import { ConfigurationTarget, type TextDocument, window, workspace } from 'vscode';
import type { AffectedQueries } from '../../../server/src/lsp/protocol';
import { SETTINGS_SECTION } from '../../../server/src/lsp/settings';
import { fileName } from '../documents';
import { inform } from '../messages';
import { describeEffect, describeRemedy, formatCount } from '../shared/words';

const SETTING = 'queries.confirm';
const MAX_LISTED = 8;
const [GO, ALWAYS] = ['Factorize', "Factorize and Don't Ask Again"];

/** Whether to go on with a factorization after which these queries lose rows. */
export async function confirmDespite({ uri }: TextDocument, queries: AffectedQueries): Promise<boolean> {
  const settings = workspace.getConfiguration(SETTINGS_SECTION, uri);
  const message = `Factorizing ${fileName(uri)} ${describeEffect(queries)}.`;
  // A program that runs the command cannot answer a question.
  if (!settings.get(SETTING)) {
    inform(`${message} ${describeRemedy(queries)}`, {
      'Ask First Next Time': () => settings.update(SETTING, true, ConfigurationTarget.Global),
    });
    return true;
  }
  const detail = [
    paragraph('These can then lose rows until rewritten by the quick fix:', queries.affected),
    paragraph(
      'These are rewritten already. One that was made for the present data must then be made anew:',
      queries.rewritten,
    ),
  ];
  const answer = await window.showWarningMessage(
    message,
    { modal: true, detail: detail.filter(Boolean).join('\n\n') },
    GO,
    ALWAYS,
  );
  if (answer === ALWAYS) await settings.update(SETTING, false, ConfigurationTarget.Global);
  return answer !== undefined;
}

function paragraph(lead: string, paths: string[]): string {
  const rest = paths.length > MAX_LISTED ? [`and ${formatCount(paths.length - MAX_LISTED)} more`] : [];
  return paths.length > 0 ? [lead, ...paths.slice(0, MAX_LISTED), ...rest].join('\n') : '';
}
