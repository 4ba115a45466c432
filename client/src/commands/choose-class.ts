import { type QuickPickItem, type TextDocument, window } from 'vscode';
import {
  type Classes,
  ClassesRequest,
  type EditParams,
  isRefused,
  SavingsRequest,
} from '../../../server/src/lsp/protocol';
import { fileName, visibleEditorOf } from '../documents';
import { inform, showNotices, showRefusal, withProgress } from '../messages';
import type { SavingsPanels } from '../panel/panels';
import type { Server } from '../server';
import { counted, describeEffect, describeSaving, withoutIcons } from '../shared/words';

type ClassSummary = Classes['classes'][number];

interface Purpose {
  title: string;
  none: string;
  /** Classes are offered by this, if it is positive. */
  weight: (summary: ClassSummary) => number;
  describe: (summary: ClassSummary) => string;
}

const PURPOSES: Record<EditParams['action'], Purpose> = {
  factorize: {
    title: 'Factorize Class',
    none: 'No class in this file is worth factorizing.',
    weight: ({ saved }) => saved,
    describe: ({ saved, instances, queries }) =>
      [describeSaving(saved), counted(instances, 'instance'), ...(queries ? [describeEffect(queries)] : [])].join(
        ' · ',
      ),
  },
  expand: {
    title: 'Expand Class',
    none: 'No class in this file is factorized.',
    weight: ({ factorized }) => factorized,
    describe: ({ factorized }) => counted(factorized, 'factorized instance'),
  },
};

/** The IRI of the class that is named (by IRI or prefixed name), or else is under the cursor, or else is picked. */
export async function chooseClass(
  { server, panels }: { server: Server; panels: SavingsPanels },
  document: TextDocument,
  action: EditParams['action'],
  named?: string,
): Promise<string | undefined> {
  const cursor = visibleEditorOf(document)?.selection.active;
  const position = cursor && { line: cursor.line, character: cursor.character };
  const answer = await withProgress(`Analyzing ${fileName(document.uri)}`, (token) =>
    server.request(ClassesRequest, { uri: document.uri.toString(), position }, token),
  );
  if (!answer) return undefined;
  if (isRefused(answer)) {
    showRefusal(document, answer);
    return undefined;
  }
  if (named !== undefined) {
    const found = answer.classes.find((summary) => summary.class === named || summary.name === named);
    if (!found) inform(`${fileName(document.uri)} has no instance of ${named}.`);
    return found?.class;
  }
  const purpose = PURPOSES[action];
  const offered = answer.classes.filter((summary) => purpose.weight(summary) > 0);
  const underCursor = answer.atPosition.find((iri) => offered.some((summary) => summary.class === iri));
  if (underCursor !== undefined) return underCursor;
  if (offered.length === 0) {
    showNotices([purpose.none, ...(action === 'factorize' ? await whyNothing(server, document) : [])]);
    return undefined;
  }
  await panels.settleFocus();
  return pick(offered, purpose);
}

async function whyNothing(server: Server, { uri }: TextDocument): Promise<string[]> {
  const answer = await withProgress(`Analyzing ${fileName(uri)}`, (token) =>
    server.request(SavingsRequest, { uri: uri.toString() }, token),
  );
  return answer && !isRefused(answer) ? answer.notices : [];
}

async function pick(classes: ClassSummary[], { title, weight, describe }: Purpose): Promise<string | undefined> {
  const items = classes
    .toSorted((a, b) => weight(b) - weight(a))
    .map((summary): QuickPickItem & { iri: string } => ({
      label: withoutIcons(summary.name),
      description: describe(summary),
      iri: summary.class,
    }));
  return (await window.showQuickPick(items, { title, placeHolder: 'Choose a class' }))?.iri;
}
