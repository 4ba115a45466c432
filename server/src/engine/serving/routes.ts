/** `general` is right for any data. `checked` is made for what a glance at the store shows, and pays for two glances. */
export type Route = 'general' | 'checked';

interface Timings {
  /** The latest few, in milliseconds. */
  general: number[];
  checked: number[];
  checkedInARow: number;
}

const REMEMBERED_SHAPES = 2000;
const SAMPLES = 3;
/** One slow answer may be a hiccup. */
const LEAST_SAMPLES = 2;
/** Below this, glances cost more than they can gain. */
export const SLOW_MILLISECONDS = 25;
/** The data may have changed, or the store was only busy. */
const RETRY_GENERAL_AFTER = 32;
/** Queries that run together share their glances, which pay once the general route would take as long as this many. */
const CROWD_GLANCES = 4;

/** Remembers which route is quicker for each shape of query. Both are exact, so a wrong choice costs only time. */
export class Routes {
  private readonly timings = new Map<string, Timings>();
  /** What the queries under way would take on the general route, in milliseconds. */
  private backlog = 0;

  async underWay<T>(shape: string, work: () => Promise<T>): Promise<T> {
    const general = this.timings.get(shape)?.general ?? [];
    const expected = general.length > 0 ? Math.round(Math.min(...general)) : 0;
    this.backlog += expected;
    try {
      return await work();
    } finally {
      this.backlog -= expected;
    }
  }

  /** @param glanceTime Undefined if the store does not answer glances. */
  choose(shape: string, glanceTime: number | undefined): Route {
    const { general = [], checked = [], checkedInARow = 0 } = this.timings.get(shape) ?? {};
    if (glanceTime === undefined || general.length < LEAST_SAMPLES || checkedInARow >= RETRY_GENERAL_AFTER) {
      return 'general';
    }
    const alone = checked.length < LEAST_SAMPLES ? 2 * glanceTime : Math.min(...checked);
    const expected = this.backlog > CROWD_GLANCES * glanceTime ? 0 : alone;
    return Math.min(...general) > Math.max(SLOW_MILLISECONDS, expected) ? 'checked' : 'general';
  }

  note(shape: string, route: Route, milliseconds: number): void {
    const timings = this.timings.get(shape) ?? { general: [], checked: [], checkedInARow: 0 };
    timings[route] = [...timings[route], milliseconds].slice(-SAMPLES);
    timings.checkedInARow = route === 'checked' ? timings.checkedInARow + 1 : 0;
    this.timings.delete(shape);
    this.timings.set(shape, timings);
    if (this.timings.size > REMEMBERED_SHAPES) this.timings.delete(this.timings.keys().next().value as string);
  }

  /** The general query was given up, and would have taken at least this long. */
  noteOvertaken(shape: string, milliseconds: number): void {
    for (let sample = 0; sample < SAMPLES; sample++) this.note(shape, 'general', milliseconds);
  }
}

/** Equal for queries that differ only in numbers and strings, as those of one dashboard panel do. */
export function shapeOf(query: string): string {
  const shape = query.replace(/"[^"\n]*"|\d+/g, '');
  let hash = 0x811c9dc5;
  for (let index = 0; index < shape.length; index++) hash = Math.imul(hash ^ shape.charCodeAt(index), 0x01000193);
  return `${shape.length} ${hash}`;
}
