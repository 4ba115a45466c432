// Figures in words, for the extension and the panel's page alike.
import type { AffectedQueries, Change } from '../../../server/src/lsp/protocol';

const whole = new Intl.NumberFormat('en-US');
const MAX_NAMED_QUERIES = 3;
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB'];

export function formatCount(count: number): string {
  return whole.format(count || 0).replace('-', '−');
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** To three digits: "11.1 kB". */
export function formatBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const unit = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), BYTE_UNITS.length - 1);
  return `${rounded / 1000 ** unit} ${BYTE_UNITS[unit]}`;
}

/** "−40", "+3", "0". */
export function signed(difference: number, format = formatCount): string {
  return difference === 0 ? '0' : `${difference < 0 ? '−' : '+'}${format(Math.abs(difference))}`;
}

/** The size of a change, without its sign. A change is never rounded away. */
export function percentOf({ before, after }: Change): string {
  if (before === after || before === 0) return '0%';
  const percent = (100 * Math.abs(after - before)) / before;
  return percent < 0.1 ? '<0.1%' : `${Number(percent.toFixed(1))}%`;
}

/** "saves 8 triples", "adds 1 triple". */
export function describeSaving(saved: number): string {
  return saved === 0 ? 'saves nothing' : `${saved > 0 ? 'saves' : 'adds'} ${counted(Math.abs(saved), 'triple')}`;
}

/** "20 → 12 triples (−40%)" */
export function describeTriples(change: Change): string {
  const { before, after } = change;
  const percent = before === after ? '' : ` (${after < before ? '−' : '+'}${percentOf(change)})`;
  return `${formatCount(before)} → ${counted(after, 'triple')}${percent}`;
}

/** "affects 2 of the workspace's 5 queries" */
export function describeEffect({ affected, rewritten, total }: AffectedQueries): string {
  const count = affected.length || rewritten.length;
  const verb = affected.length > 0 ? 'affects' : 'may affect';
  if (total === 1) return `${verb} the workspace's only query`;
  return `${verb} ${formatCount(count)} of the workspace's ${counted(total, 'query', 'queries')}`;
}

/** Names the queries that `describeEffect` counts. */
export function describeRemedy({ affected, rewritten }: AffectedQueries): string {
  const paths = affected.length > 0 ? affected : rewritten;
  const more = paths.length > MAX_NAMED_QUERIES ? ` and ${formatCount(paths.length - MAX_NAMED_QUERIES)} more` : '';
  const names = paths.slice(0, MAX_NAMED_QUERIES).join(', ') + more;
  return affected.length > 0
    ? `${names} can then lose rows until rewritten by the quick fix.`
    : `${names}: rewritten already. One that was made for the present data must then be made anew.`;
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The first of our settings that a message names. */
export function settingIn(message: string): string | undefined {
  return /\brdfFactorizer\.\w+/.exec(message)?.[0];
}

/** A notification turns `[text](command:…)` into a link, and has no escape for it. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** A pick list turns `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}
