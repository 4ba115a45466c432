// How to read the star that a join starts with: in one go, or in one branch for each way in which it is stored.
import { total, type Patterns, type Places, type Spread, type Star } from './star';

/** One branch: where it looks for each pattern, and which it reads first. */
export interface Entry {
  places: Places;
  first: number;
  /** Patterns that its surrogates do not hold, so that those that do are dropped before their members are read. */
  lacks: Patterns;
  /** Whether surrogates are taken away all at once, rather than tested row by row. */
  subtracts: boolean;
  subjects: number;
  cost: number;
}

export interface Estimates {
  /** The patterns that a store can be made to start with. */
  starts: Patterns;
  /** For each pattern, the share of its triples that have the given object. */
  selected: number[];
  /** The patterns with a constant object. */
  constants: Patterns;
  /** The patterns whose object a filter tests. */
  filtered: Patterns;
  /** The patterns that each branch repeats. */
  length: number;
  maySubtract: boolean;
}

/** Relative to one look-up in an index, as measured on Oxigraph and Jena. */
const COST = { scan: 0.4, filter: 0.8, path: 2.5, exists: 2, subtract: 0.2, parse: 25 };
const FILTER_PASSES = 0.3;
const MOST_BRANCHES = 4;
/** The search takes three times as long for each further pattern that it may split on. */
const MOST_SPLITS = 4;

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const costOf = (entries: Entry[]): number => sum(entries.map(({ cost }) => cost));

/** The cheapest branches that together find each match once, the largest first. None if nothing matches. */
export function entriesOf(star: Star, estimates: Estimates): Entry[] {
  const indexes = [...star.atoms.keys()];
  const within = (patterns: Patterns): number[] => indexes.filter((index) => (patterns >> index) & 1);
  const passing = (patterns: Patterns): number =>
    within(patterns).reduce(
      (share, index) => share * estimates.selected[index] * ((estimates.filtered >> index) & 1 ? FILTER_PASSES : 1),
      1,
    );
  // Jena would test a filter only after the MINUS.
  const maySubtract = estimates.maySubtract && estimates.filtered === 0;
  const typedSurrogates = star.matchesSurrogates && maySubtract ? star.typedSurrogates() : undefined;

  function entry(places: Places, first: number, lacks: Patterns): Entry {
    const bit = 1 << first;
    const [own, held, mixed] = [places.own & ~places.held, places.held & ~places.own, places.own & places.held];
    const holding = (patterns: Patterns): Spread[] => star.spreads.filter((one) => (one.held & patterns) === patterns);
    const subjects = total(star.matching(places), 'subjects');
    const owners = star.spreads.filter((spread) => spread.own & bit);
    // A store reads the pattern's triples wherever they are.
    const read = (total(owners, 'subjects') + total(holding(bit), 'surrogates')) * estimates.selected[first];
    const rows = read * (estimates.filtered & bit ? FILTER_PASSES : 1);
    let cost = COST.parse * estimates.length + read * (COST.scan + (estimates.filtered & bit ? COST.filter : 0));
    // The first look-up is made for every subject that is reached, the others only for those that go on to match.
    const lookUps = (reached: number, matches: number, plain: number): number => {
      const all =
        plain + COST.path * within(mixed).length + COST.filter * within(estimates.filtered & places.own & ~bit).length;
      const head = plain > 0 ? 1 : Math.min(all, COST.path);
      return reached * head + matches * (all - head);
    };
    let subtracts = false;
    if (held & bit) {
      const kept = holding(held).filter((spread) => !(spread.held & lacks));
      const reached = total(kept, 'subjects') * passing(held);
      cost += rows * COST.exists * within(lacks).length + rows * within(held).length + reached * COST.scan;
      cost += rows * COST.filter * within(estimates.filtered & held & ~bit).length;
      cost += lookUps(reached, subjects * passing(held), within(own).length);
    } else {
      const matches = subjects * passing(bit);
      cost += lookUps(rows, matches, within(own & ~bit).length + within(held).length + (held ? 1 : 0));
      if (star.needsGuard(places)) {
        const suspects = matches + total(holding(star.all), 'surrogates') * passing(bit);
        const subtraction = (typedSurrogates ?? Infinity) + COST.parse + suspects * COST.subtract;
        subtracts = subtraction < suspects * COST.exists;
        cost += subtracts ? subtraction : suspects * COST.exists;
      }
    }
    return { places, first, lacks, subtracts, subjects, cost };
  }

  function unsplit(places: Places): Entry[][] {
    const isEverHeld = star.matching(places).reduce((patterns, { held }) => patterns | held, 0);
    const lackable = within(places.own & ~isEverHeld).map((index) => 1 << index);
    return within(estimates.starts & (places.own ^ places.held)).flatMap((first) => {
      const isHeld = (places.held >> first) & 1;
      // A store would start at a constant rather than at a pattern without one, unless the constant ends a path.
      const onSurrogate = isHeld ? places.held & ~places.own : 0;
      const paths = (estimates.constants >> first) & 1 ? 0 : estimates.constants & ~onSurrogate;
      const wider = { own: places.own | paths, held: places.held | paths };
      const found = star.narrowed(wider);
      if (found.own !== places.own || found.held !== places.held) return [];
      return [0, ...(isHeld ? lackable : [])].map((lacks) => [entry(wider, first, lacks)]);
    });
  }

  const widest = star.narrowed(star.anywhere);
  const mixed = widest.own & widest.held;
  // One pattern that a store starts with unaided comes first, so that there always is a way.
  const surest = estimates.starts & estimates.constants || estimates.starts;
  const splittable = [...new Set([surest, estimates.filtered, star.all].flatMap((some) => within(some & mixed)))];
  const known = new Map<string, Entry[]>();
  function cheapest(asked: Places): Entry[] {
    const places = star.narrowed(asked);
    if ((places.own | places.held) === 0) return [];
    const key = `${places.own} ${places.held}`;
    let best = known.get(key);
    if (best) return best;
    const splits = splittable
      .slice(0, MOST_SPLITS)
      .filter((index) => ((places.own & places.held) >> index) & 1)
      .map((index) => [
        ...cheapest({ ...places, own: places.own & ~(1 << index) }),
        ...cheapest({ ...places, held: places.held & ~(1 << index) }),
      ]);
    const price = (entries: Entry[]): number => costOf(entries) * (entries.length > MOST_BRANCHES ? entries.length : 1);
    best = [...unsplit(places), ...splits].reduce((a, b) => (price(b) < price(a) ? b : a));
    known.set(key, best);
    return best;
  }
  return cheapest(widest).toSorted((a, b) => b.subjects - a.subjects);
}
