import type { Position } from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import type { Work } from '../../base/work';
import {
  flawsOf,
  type ClassMetrics,
  type ClassSavings,
  measureBytesByClass,
  type Notice,
  reportOn,
} from '../../engine';
import { achievedByClass } from '../../engine/achieved';
import type { SyntaxProblem } from '../../syntax/problems/problem';
import { classesHeldBy } from '../../graph/untyped';
import type { TermId } from '../../syntax/terms/terms';
import { isNotation3ByDesign } from '../session/analysis';
import { classesAt } from '../lookup/classes';
import type { Change, Classes, ClassSummary, Savings, Sizes } from '../protocol';
import { affectedQueries } from '../queries/effect';
import { SETTINGS_SECTION } from '../settings';
import type { Snapshot } from '../session/snapshot';
import { shown } from '../lookup/wording';
import { achieved, factorizedSizes } from './achieved';

export function* listClasses(snapshot: Snapshot, position: Position | undefined): Work<Classes> {
  const analysis = yield* snapshot.analysis();
  const atPosition = position
    ? classesAt(snapshot, analysis, snapshot.offsetAt(position)).map((entry) => entry.class)
    : [];
  const queries = snapshot.queries();
  const classes = summaries(snapshot, analysis.classes).map((summary, index) => ({
    ...summary,
    queries: affectedQueries(queries, analysis.graph, analysis.classes[index].groups),
  }));
  return { version: snapshot.version, classes, atPosition };
}

export function* reportSavings(snapshot: Snapshot): Work<Savings> {
  const savings = yield* measured(snapshot);
  const { graph, plan } = yield* snapshot.analysis();
  return { ...savings, queries: affectedQueries(snapshot.queries(), graph, plan.groups) };
}

function measured(snapshot: Snapshot): Work<Savings> {
  return snapshot.memo.get(measured, function* () {
    const analysis = yield* snapshot.analysis();
    const { classes } = analysis;
    const { errors, invalidCount, doubt } = snapshot.parsed;
    if (isNotation3ByDesign(snapshot.parsed)) throw new Refusal(errors[0].message);
    const changes = yield* measureBytesByClass(analysis);
    const report = yield* reportOn(analysis, { before: snapshot.bytes, change: changes?.total }, classes);
    const factorized = yield* factorizedSizes(snapshot);
    const alreadySaved = factorized && achievedByClass(snapshot.graph, yield* achieved(snapshot), classes);
    const rows = summaries(snapshot, classes).map((summary, index) => ({
      ...summary,
      ...sizesOf(snapshot, report.classes[index], changes && (changes.byClass.get(classes[index].term) ?? 0)),
      alreadySaved: alreadySaved && (alreadySaved.get(classes[index].term) ?? 0),
    }));
    return {
      version: snapshot.version,
      strategy: snapshot.settings.strategy,
      syntaxErrors: snapshot.parsed.errorCount,
      invalidStatements: invalidCount > 0 && !flawsOf(analysis.graph).obstacle ? invalidCount : undefined,
      notices: doubt ? [doubtNotice(doubt)] : describeNotices(report.notices),
      total: {
        triples: { before: report.triplesBefore, after: report.triplesAfter },
        nodes: { before: report.nodesBefore, after: report.nodesAfter },
        bytes: bytesAfter(snapshot, changes?.total),
      },
      classes: rows,
      factorized,
    };
  });
}

export function sizesOf(snapshot: Snapshot, metrics: ClassMetrics, byteChange: number | undefined): Sizes {
  return {
    triples: { before: metrics.triplesBefore, after: metrics.triplesAfter },
    nodes: { before: metrics.nodesBefore, after: metrics.nodesAfter },
    bytes: bytesAfter(snapshot, byteChange),
  };
}

/** Without those that only repeat what the figures say. */
export function describeNotices(notices: Notice[]): string[] {
  return notices
    .filter(({ code }) => code !== 'empty' && code !== 'factorized')
    .map(({ message, option }) => (option ? `${message} Turn on the setting ${SETTINGS_SECTION}.${option}.` : message));
}

/** What is read of such a file says little about it, so nothing else is remarked. */
function doubtNotice({ code, message }: SyntaxProblem): string {
  return code === 'notation3' || code === 'other-format'
    ? message
    : `${message} This leaves the text after it in doubt.`;
}

function bytesAfter({ bytes }: Snapshot, change: number | undefined): Change | undefined {
  return change === undefined ? undefined : { before: bytes, after: bytes + change };
}

function summaries(snapshot: Snapshot, classes: ClassSavings[]): ClassSummary[] {
  const { graph } = snapshot;
  const linked = new Map<TermId, number>();
  for (const { node, links } of graph.surrogates)
    for (const type of classesHeldBy(graph, node)) linked.set(type, (linked.get(type) ?? 0) + links.length);
  return classes.map(({ term, class: iri, instances, members, surrogates, saved }) => ({
    class: iri,
    name: shown(snapshot, term, 200),
    instances,
    members,
    surrogates,
    saved,
    factorized: linked.get(term) ?? 0,
  }));
}
