// :lamp1 :watts 40 .   :lamp2 :watts 60 .   …   :lamp400 :watts "60" .
import { compareText } from '../base/sort';
import { forEachIndex, type Work } from '../base/work';
import type { TermId } from '../syntax/terms/terms';
import { ANY_CLASS, type Census, isNearlyAll } from './census';
import { type Form, viewsOf } from './forms';
import type { OddValue } from './slip';
import type { Subject } from './subjects';
import { addTo } from './tally';

const FEWEST_WITNESSES = 9;

type Norm = Pick<OddValue, 'usual' | 'count' | 'total'>;

export class OddValues {
  /** By usage, the forms that nearly all values have, but not all; the finest first. */
  private readonly norms = new Map<number, Norm[]>();

  private constructor(private readonly census: Census) {}

  static *of(census: Census): Work<OddValues> {
    const rule = new OddValues(census);
    const { valueForms } = census;
    const byUsage = new Map<number, number[]>();
    yield* forEachIndex(valueForms.size, (index) => addTo(byUsage, valueForms.firstAt(index), index));
    const usages = [...byUsage];
    yield* forEachIndex(usages.length, (at) => rule.noteNorms(...usages[at]));
    return rule;
  }

  check(subject: Subject): OddValue[] {
    const slips: OddValue[] = [];
    if (this.norms.size === 0) return slips;
    const { holders, forms } = this.census;
    subject.forEachProperty((predicate, start, end) => {
      const judges = this.judgesOf(subject, predicate);
      if (judges.length === 0) return;
      const objects = subject.objects.slice(start, end);
      const views = objects.map((object) => viewsOf(forms.names[forms.of(object)]));
      const reported = new Set<TermId>();
      for (const type of judges) {
        for (const norm of this.norms.get(holders.keys.find(type, predicate)) ?? []) {
          const fits = views.map((view) => view.includes(norm.usual));
          const hasUsual = fits.includes(true);
          objects.forEach((object, at) => {
            if (fits[at] || reported.has(object) || (hasUsual && isTranslation(views[at][0], norm.usual))) return;
            if (type === ANY_CLASS && this.isHabitOfClass(subject, predicate, object)) return;
            reported.add(object);
            slips.push({ kind: 'odd-value', node: subject.node, predicate, object, class: type, ...norm });
          });
        }
      }
    });
    return slips;
  }

  /** The classes that have a norm for the predicate, the largest first; then all subjects together. */
  private judgesOf({ classes }: Subject, predicate: TermId): TermId[] {
    const { holders, graph } = this.census;
    const hasNorm = (type: TermId): boolean => this.norms.has(holders.keys.find(type, predicate));
    const judges = classes.filter(hasNorm);
    judges.sort(
      (a, b) =>
        holders.of(b, predicate) - holders.of(a, predicate) || compareText(graph.terms.key(a), graph.terms.key(b)),
    );
    return hasNorm(ANY_CLASS) ? [...judges, ANY_CLASS] : judges;
  }

  /** A small class may use a property in a way of its own. */
  private isHabitOfClass({ classes }: Subject, predicate: TermId, object: TermId): boolean {
    const { holders, valueForms, forms } = this.census;
    return classes.some((type) => {
      const usage = holders.keys.find(type, predicate);
      return holders.at(usage) > 1 && valueForms.of(usage, forms.of(object)) >= holders.at(usage);
    });
  }

  private noteNorms(usage: number, indexes: number[]): void {
    if (indexes.length < 2) return;
    const { valueForms, forms } = this.census;
    const counts = new Map<Form, number>();
    const views = indexes.map((index) => viewsOf(forms.names[valueForms.secondAt(index)]));
    let total = 0;
    indexes.forEach((index, at) => {
      total += valueForms.at(index);
      for (const view of views[at]) counts.set(view, (counts.get(view) ?? 0) + valueForms.at(index));
    });
    // The forms that nearly all values have lie within each other, so the one with fewer values is the finer.
    const depthOf = (form: Form): number => views.find((view) => view.includes(form))?.indexOf(form) ?? 0;
    const norms = [...counts]
      .filter(([, count]) => count < total && isNearlyAll(count, total, FEWEST_WITNESSES))
      .sort(([a, first], [b, second]) => first - second || depthOf(a) - depthOf(b))
      .map(([usual, count]) => ({ usual, count, total }));
    if (norms.length > 0) this.norms.set(usage, norms);
  }
}

function isTranslation(form: Form, usual: Form): boolean {
  return form.startsWith('@') && usual.startsWith('@');
}
