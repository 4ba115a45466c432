import { DiagnosticSeverity } from 'vscode-languageserver';
import type { Work } from '../../base/work';
import { anchorOfSlip, describeSlip, findSlips, type Slip, spanOfSlip } from '../../engine/slips';
import type { Graph } from '../../graph/graph';
import { StatementKind } from '../../syntax/tables';
import { isUndeclared } from '../lookup/cursor';
import { ClientCommand } from '../protocol';
import { isNotation3 } from '../session/analysis';
import type { Client } from '../session/client';
import { Memo } from '../session/memo';
import type { Snapshot } from '../session/snapshot';
import { andMore, type Finding } from './diagnostics';

export const PATTERN_OUTLIER = 'pattern-outlier';

export interface SlipFinding extends Finding {
  slip: Slip;
}

const MAX_SLIPS = 500;
/** VS Code marks the start of a hint, and shows its message at only this many offsets. */
const SHOWN_OF_A_HINT = 4;
const SEVERITIES = {
  hint: DiagnosticSeverity.Hint,
  information: DiagnosticSeverity.Information,
  warning: DiagnosticSeverity.Warning,
};

/** A graph serves all versions of a document that have the same triples and settings. */
const searches = new WeakMap<Graph, Memo>();
const searched = new WeakSet<Graph>();

export function areSlipsKnown({ graph }: Snapshot): boolean {
  return searched.has(graph);
}

export function slipFindings(snapshot: Snapshot): Work<SlipFinding[]> {
  return snapshot.memo.get(slipFindings, function* () {
    const { settings, parsed, graph, names } = snapshot;
    const { severity } = settings.slips;
    if (severity === 'off' || isNotation3(parsed)) return [];
    const memo = searches.get(graph) ?? new Memo();
    searches.set(graph, memo);
    const slips = yield* memo.get(findSlips, findSlips.bind(undefined, graph, settings.slips));
    searched.add(graph);
    const findings: SlipFinding[] = [];
    for (const slip of slips.slice(0, MAX_SLIPS)) {
      yield;
      if (isDueToSyntax(snapshot, slip)) continue;
      const message = describeSlip(graph, names, slip);
      findings.push({
        ...spanOfSlip(graph, slip),
        code: PATTERN_OUTLIER,
        severity: SEVERITIES[severity],
        message,
        slip,
      });
    }
    if (findings.length > 0) findings[findings.length - 1].message += andMore(slips.length - MAX_SLIPS, 'more slip');
    return findings;
  });
}

/** For a hover, which starts no search, and repeats no message that the editor shows there itself. */
export function* hintedSlipsAt(snapshot: Snapshot, client: Client, offset: number): Work<SlipFinding[]> {
  if (snapshot.settings.slips.severity !== 'hint' || !areSlipsKnown(snapshot)) return [];
  const shown = client.implements(ClientCommand.ignoreSlips) ? SHOWN_OF_A_HINT : 0;
  return (yield* slipFindings(snapshot)).filter(({ start, end }) => start + shown <= offset && offset <= end);
}

/** What a syntax error hides or distorts has its diagnostic already. */
function isDueToSyntax({ parsed, graph }: Snapshot, slip: Slip): boolean {
  if (parsed.errors.length === 0) return false;
  const terms = Object.entries(slip).filter(([field]) => ['class', 'predicate', 'object', 'meant'].includes(field));
  if (terms.some(([, term]) => isUndeclared(parsed.terms.key(term as number)))) return true;
  const isMissing = slip.kind === 'missing-property';
  const triples = isMissing ? [...graph.molecules.of(slip.node)] : [anchorOfSlip(graph, slip)];
  const isFlawed = (statement: number): boolean => {
    if (statement < 0 || statement >= parsed.statementCount) return false;
    const { start, end } = parsed.extentOf(statement);
    return (
      parsed.kindOf(statement) === StatementKind.Broken ||
      parsed.errors.some((error) => start <= error.start && error.start < end)
    );
  };
  // A description may go on in the next statement, as in N-Triples or after a stray dot.
  return [...new Set(triples.map((triple) => parsed.statementOf(triple)))].some(
    (statement) => isFlawed(statement) || (isMissing && (isFlawed(statement - 1) || isFlawed(statement + 1))),
  );
}
