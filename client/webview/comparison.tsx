import type { ComponentChildren, VNode } from 'preact';
import type { Outcome } from '../../server/src/lsp/protocol';
import { formatCount } from '../src/shared/words';
import { Saving } from './figures';

export const FORMULA_1 =
  "The paper's Formula 1, where less is better. It leaves out the links, so it is no count of triples.";

interface Props {
  /** The heading of the first column. */
  subject: string;
  label: string;
  rows: { key: string; heading: ComponentChildren; outcome: Outcome }[];
}

/** Ways to factorize one class, side by side. */
export function Comparison({ subject, label, rows }: Props): VNode {
  const largest = Math.max(...rows.map(({ outcome }) => Math.abs(outcome.saved)));
  return (
    <table class="comparison" aria-label={label}>
      <thead>
        <tr>
          <th scope="col" class="name">
            {subject}
          </th>
          <th scope="col" class="surrogates">
            Surrogates
          </th>
          <th scope="col" class="saved">
            Triples saved
          </th>
          <th scope="col" class="formula" title={FORMULA_1}>
            Formula 1
          </th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ key, heading, outcome: { surrogates, saved, formula1 } }) => (
          <tr key={key}>
            <th scope="row" class="name">
              {heading}
            </th>
            <td class="surrogates">{formatCount(surrogates)}</td>
            <td class="saved">
              <Saving saved={saved} largest={largest} />
            </td>
            <td class="formula">{formula1 === undefined ? '–' : formatCount(formula1)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
