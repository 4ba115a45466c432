import { PairTable } from '../base/pair-table';

/** The instances of a class, divided into star patterns: those with the same objects for some properties. */
export interface Stars {
  /** Each instance's star, numbered from 0 in order of first appearance. */
  starOf: Int32Array;
  /** The number of stars. It equals AMI, the sum of all instances' multiplicity inverses. */
  count: number;
}

/** The stars over no properties: all instances are alike. */
export function oneStar(instances: number): Stars {
  return { starOf: new Int32Array(instances), count: 1 };
}

/** The stars over the properties of both. */
export function combine(a: Stars, b: Stars): Stars {
  if (a.count === 1) return b;
  if (b.count === 1) return a;
  const size = a.starOf.length;
  const starOf = new Int32Array(size);
  if (a.count * b.count > 4 * size + 256) {
    const pairs = new PairTable();
    for (let at = 0; at < size; at++) starOf[at] = pairs.intern(a.starOf[at], b.starOf[at]);
    return { starOf, count: pairs.size };
  }
  const grid = new Int32Array(a.count * b.count);
  let count = 0;
  for (let at = 0; at < size; at++) starOf[at] = (grid[a.starOf[at] * b.count + b.starOf[at]] ||= ++count) - 1;
  return { starOf, count };
}

/** M: for each star, how many instances match it. */
export function multiplicities({ starOf, count }: Stars): Int32Array {
  const result = new Int32Array(count);
  for (const star of starOf) result[star]++;
  return result;
}

/** AMI as the paper defines it: MI = 1/M, summed over the instances. */
export function aggregateMultiplicityInverse(stars: Stars): number {
  const multiplicity = multiplicities(stars);
  // The exact sum is whole; the paper's ceiling would turn a rounding error into one star too many.
  return Math.round(stars.starOf.reduce((sum, star) => sum + 1 / multiplicity[star], 0));
}

/** What Formula 1 needs to know of a class: AM, and the size of S. */
export interface ClassShape {
  instances: number;
  properties: number;
}

/** #Edges(SP, C, G) for `chosen` properties that form `ami` stars. It leaves out the links. */
export function formula1({ instances, properties }: ClassShape, chosen: number, ami: number): number {
  return ami * (chosen + 1) + instances * (properties - chosen);
}

/** A property set, as indexes into the list that the algorithm was given. */
export interface Choice {
  chosen: number[];
  value: number;
  /** Set if not all properties could be considered. */
  cutShort?: boolean;
}
