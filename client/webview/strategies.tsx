import type { VNode } from 'preact';
import type { ClassDetails, Savings } from '../../server/src/lsp/protocol';
import { Comparison } from './comparison';
import { listProperties } from './properties';

type Strategy = Savings['strategy'];

const STRATEGIES: { strategy: Strategy; name: string; title: string }[] = [
  { strategy: 'best', name: 'best', title: 'Each group of instances gets the pairs that suit it' },
  { strategy: 'gfsp', name: 'G.FSP', title: "The paper's greedy search for one property set for the class" },
  { strategy: 'efsp', name: 'E.FSP', title: "The paper's exhaustive search for one property set for the class" },
];

/** Nothing if no strategy finds anything, which the class's summary says already. */
export function Strategies({ details, inUse }: { details: ClassDetails; inUse: Strategy }): VNode | null {
  if (STRATEGIES.every(({ strategy }) => details.strategies[strategy].members === 0)) return null;
  const rows = STRATEGIES.map(({ strategy, name, title }) => {
    const outcome = details.strategies[strategy];
    const chosen = strategy === 'best' ? 'its own pairs for each group' : listProperties(outcome.properties, details);
    const heading = (
      <>
        <span title={title}>{name}</span> {strategy === inUse && <span class="tag">in use</span>}
        <span class="detail" title={chosen}>
          {outcome.members > 0 ? chosen : 'finds nothing that pays'}
        </span>
      </>
    );
    return { key: strategy, heading, outcome };
  });
  return (
    <>
      <h3>Strategies</h3>
      <Comparison subject="Strategy" label="Strategies" rows={rows} />
    </>
  );
}
