// :alice a :Person .   :bob :knows :alice .   …   :carol :knows :alcie .
import { forEachIndex, type Work } from '../base/work';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { ANY_CLASS, type Census, FREQUENT } from './census';
import { Neighbourhood } from './spelling';
import { addTo } from './tally';

/** Of a property's uses, at least this share must lead to something that the file describes. */
const DESCRIBED_SHARE = 0.75;
const TERMS_PER_STEP = 256;

/** By an IRI that leads nowhere, the one described subject that is a typing slip away from it. */
export function* mistypedReferences(census: Census): Work<Map<TermId, TermId>> {
  const { graph, described } = census;
  const { terms } = graph;
  const dangling = yield* danglingReferences(census);
  const near = new Map<TermId, TermId[]>();
  if (dangling.length > 0) {
    const typed = new Neighbourhood<TermId>();
    const add = (at: number): void => typed.add(0, terms.iriOf(dangling[at]), dangling[at]);
    yield* forEachIndex(dangling.length, add, undefined, TERMS_PER_STEP);
    const compare = (subject: TermId): void => {
      if (!described[subject] || terms.kind(subject) !== TermKind.Iri) return;
      for (const term of typed.slipsOf(0, terms.iriOf(subject))) addTo(near, term, subject);
    };
    yield* forEachIndex(described.length, compare, undefined, TERMS_PER_STEP);
  }
  return new Map([...near].flatMap(([term, subjects]) => (subjects.length === 1 ? [[term, subjects[0]]] : [])));
}

/** The IRIs that occur once, as the value of a property whose values are mostly described. */
function* danglingReferences({ graph, pairs, holders, described, mentions }: Census): Work<TermId[]> {
  const uses = new Map<TermId, { all: number; described: number }>();
  yield* forEachIndex(pairs.size, (pair) => {
    const use = uses.get(pairs.firstAt(pair)) ?? { all: 0, described: 0 };
    uses.set(pairs.firstAt(pair), use);
    use.all += pairs.at(pair);
    if (described[pairs.secondAt(pair)]) use.described += pairs.at(pair);
  });
  const dangling: TermId[] = [];
  yield* forEachIndex(pairs.size, (pair) => {
    const [use, term] = [uses.get(pairs.firstAt(pair)), pairs.secondAt(pair)];
    if (!use || use.described < Math.max(FREQUENT, DESCRIBED_SHARE * use.all) || mentions[term] > 1) return;
    if (graph.terms.kind(term) === TermKind.Iri && holders.of(ANY_CLASS, term) === 0) dangling.push(term);
  });
  return dangling;
}
