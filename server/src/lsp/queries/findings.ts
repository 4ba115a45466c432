import { DiagnosticSeverity } from 'vscode-languageserver';
import { Refusal } from '../../base/refusal';
import { type Footprint, type loadQueryRewriter, mergeFootprints, type QueryOutline } from '../../engine/query';
import type { Finding } from '../features/diagnostics';
import type { Settings } from '../settings';
import { affects, type Held, listed } from './effect';
import type { Kept } from './kept-original';

export const AFFECTED_PATTERN = 'affected-pattern';
export const STALE_REWRITE = 'stale-rewrite';

export interface FactorizedFile {
  path: string;
  footprint: Footprint;
  held: Held;
}

const MAX_WARNINGS = 100;

export function syntaxFinding(text: string, { message, offset = 0 }: Refusal): Finding {
  const length = /^[^\s]{0,40}/u.exec(text.slice(offset))?.[0].length ?? 0;
  return { start: offset, end: offset + length, code: 'syntax', severity: DiagnosticSeverity.Error, message };
}

/** One for each pattern that looks for what surrogates hold. */
export function patternFindings({ patterns, isUpdate, isRewritten }: QueryOutline, files: FactorizedFile[]): Finding[] {
  if (isRewritten) return [];
  const advice = isUpdate ? 'Expand the data before this update.' : 'Rewrite the query, or expand the data.';
  return patterns
    .flatMap((pattern) => {
      const paths = files.flatMap(({ path, held }) => (affects(held, pattern) ? path : []));
      if (paths.length === 0) return [];
      const effect = pattern.predicates
        ? `surrogates hold triples that this pattern looks for, so it can miss their members.`
        : `this also matches links and surrogates, and misses what members inherit.`;
      const { start, end } = pattern;
      const message = `In ${listed(paths)}, ${effect} ${advice}`;
      return { start, end, code: AFFECTED_PATTERN, severity: DiagnosticSeverity.Warning, message };
    })
    .slice(0, MAX_WARNINGS);
}

export function staleFinding({ patterns: [first] }: QueryOutline): Finding {
  const message =
    'This query was rewritten for other data, or edited since, so it can give wrong rows. Restore the original, and rewrite that if needed.';
  const { start = 0, end = 0 } = first ?? {};
  return { start, end, code: STALE_REWRITE, severity: DiagnosticSeverity.Warning, message };
}

/** Undefined if one is unknown, or if the files cannot be loaded together. Then a rewrite must assume anything. */
export function mergedIfKnown(footprints: (Footprint | undefined)[]): Footprint | undefined {
  try {
    return footprints.every((footprint) => footprint !== undefined) ? mergeFootprints(footprints) : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Whether rewriting the original for this data gives the text, but for white space. */
export function rewritesTo(
  rewriter: Awaited<ReturnType<typeof loadQueryRewriter>>,
  { original, rewritten }: Kept,
  { namespace, incoming }: Settings,
  footprint: Footprint | undefined,
): boolean {
  const words = (text: string): string => text.trim().replace(/\s+/g, ' ');
  try {
    return words(rewriter.rewriteQuery(original, { namespace, incoming, footprint })) === words(rewritten);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
