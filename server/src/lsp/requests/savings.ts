import type { Position } from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import type { Work } from '../../base/work';
import { CUT_SHORT_NOTICE, type Plan, withGroups } from '../../detect/plan';
import { addedNodes, byteChange, type ClassMetrics, classMetrics } from '../../report/metrics';
import type { ClassSavings } from '../../report/savings';
import type { TermId } from '../../syntax/terms';
import { isNotation3 } from '../analysis';
import { classesAt } from '../classes';
import type { Change, Classes, ClassSummary, Savings, Sizes } from '../protocol';
import type { Snapshot } from '../snapshot';
import { shown } from '../wording';

export function* listClasses(snapshot: Snapshot, position: Position | undefined): Work<Classes> {
  const analysis = yield* snapshot.analysis();
  const atPosition = position ? classesAt(snapshot, analysis, snapshot.offsetAt(position)).map((entry) => entry.class) : [];
  return { version: snapshot.version, classes: summaries(snapshot, analysis.classes), atPosition };
}

export function reportSavings(snapshot: Snapshot): Work<Savings> {
  return snapshot.memo.get(reportSavings, function* () {
    const { graph, plan, classes } = yield* snapshot.analysis();
    const { errors } = snapshot.parsed;
    const metrics = yield* classMetrics(graph, classes);
    const rows: Savings['classes'] = [];
    for (const [index, summary] of summaries(snapshot, classes).entries()) {
      rows.push({ ...summary, ...(yield* classSizes(snapshot, withGroups(plan, classes[index].groups), metrics[index])) });
    }
    const nodes = graph.countNodes();
    const savers = rows.filter(({ members }) => members > 0);
    return {
      version: snapshot.version,
      strategy: snapshot.settings.strategy,
      syntaxErrors: errors.length,
      notices: [...(plan.cutShort ? [CUT_SHORT_NOTICE] : []), ...(isNotation3(snapshot.parsed) ? [errors[0].message] : [])],
      total: {
        triples: { before: graph.tripleCount, after: graph.tripleCount - plan.saved },
        nodes: { before: nodes, after: nodes + addedNodes(plan) },
        bytes: savers.length === 1 ? savers[0].bytes : yield* bytesWith(snapshot, plan),
      },
      classes: rows,
    };
  });
}

/** @param plan The class's part of a plan. */
export function* classSizes(snapshot: Snapshot, plan: Plan, metrics: ClassMetrics): Work<Sizes> {
  return {
    triples: { before: metrics.triplesBefore, after: metrics.triplesAfter },
    nodes: { before: metrics.nodesBefore, after: metrics.nodesAfter },
    bytes: yield* bytesWith(snapshot, plan),
  };
}

/** Undefined if the file cannot be rewritten. */
function* bytesWith({ parsed, graph, bytes }: Snapshot, plan: Plan): Work<Change | undefined> {
  if (parsed.tables.problems.some(({ severity }) => severity !== 'warning')) return undefined;
  try {
    return { before: bytes, after: bytes + (plan.groups.length === 0 ? 0 : yield* byteChange(graph, plan)) };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function summaries(snapshot: Snapshot, classes: ClassSavings[]): ClassSummary[] {
  const { graph } = snapshot;
  const linked = new Map<TermId, number>();
  for (const { node, links } of graph.surrogates) for (const type of graph.typesOf(node)) linked.set(type, (linked.get(type) ?? 0) + links.length);
  return classes.map(({ term, class: iri, instances, members, surrogates, saved }) =>
    ({ class: iri, name: shown(snapshot, term, 200), instances, members, surrogates, saved, factorized: linked.get(term) ?? 0 }));
}
