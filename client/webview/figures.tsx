import type { VNode } from 'preact';
import type { Change, Sizes } from '../../server/src/lsp/protocol';
import { formatBytes, formatCount, percentOf, signed } from '../src/shared/words';

/** A class name. Colour only repeats what a sign or a word says. */
export function trend(difference: number): string {
  if (difference === 0) return 'same';
  return difference < 0 ? 'shrinks' : 'grows';
}

function share(part: number, whole: number): string {
  return `${whole > 0 ? (100 * part) / whole : 0}%`;
}

export function Bar({ value, largest, tone }: { value: number; largest: number; tone: string }): VNode {
  return (
    <span class="bar" aria-hidden="true">
      {value > 0 && <span class={tone} style={{ width: share(value, largest) }} />}
    </span>
  );
}

/** Triples saved, as a figure and a bar. */
export function Saving({ saved, largest }: { saved: number; largest: number }): VNode {
  return (
    <span class="charted">
      <span class={trend(-saved)}>{formatCount(saved)}</span>
      <Bar value={Math.abs(saved)} largest={largest} tone={trend(-saved)} />
    </span>
  );
}

export function Difference({ change, format }: { change?: Change; format?: (value: number) => string }): VNode {
  if (!change) return <span class="same">–</span>;
  const difference = change.after - change.before;
  return <span class={trend(difference)}>{signed(difference, format)}</span>;
}

interface TileProps {
  label: string;
  change: Change | undefined;
  format?: (value: number) => string;
}

function Tile({ label, change, format = formatCount }: TileProps): VNode {
  if (!change || change.before === change.after) {
    return (
      <div class="tile">
        <dt>{label}</dt>
        <dd class="verdict">{change ? format(change.before) : '–'}</dd>
        <dd class="amounts">{change ? 'no change' : 'cannot be rewritten'}</dd>
      </div>
    );
  }
  const { before, after } = change;
  const tone = trend(after - before);
  const largest = Math.max(before, after);
  return (
    <div class="tile">
      <dt>{label}</dt>
      <dd class={`verdict ${tone}`}>
        {percentOf(change)} <small>{after > before ? 'more' : 'fewer'}</small>
      </dd>
      <dd class="amounts" title={`${formatCount(before)} before, ${formatCount(after)} after`}>
        {format(before)} → <strong>{format(after)}</strong>
      </dd>
      <dd class="bars">
        <Bar value={before} largest={largest} tone="same" />
        <Bar value={after} largest={largest} tone={tone} />
      </dd>
    </div>
  );
}

export function SizeTiles({ sizes, small }: { sizes: Sizes; small?: boolean }): VNode {
  return (
    <dl class={small ? 'tiles small' : 'tiles'}>
      <Tile label="Triples" change={sizes.triples} />
      <Tile label="Nodes" change={sizes.nodes} />
      <Tile label={small ? 'Bytes of the file' : 'Bytes'} change={sizes.bytes} format={formatBytes} />
    </dl>
  );
}
