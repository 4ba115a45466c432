import type { Scope } from './scope';
import type { TermId } from './terms';

/**
 * A way past n3 for the most common statements, several times quicker. It accepts nothing that n3
 * would reject or read otherwise, and leaves everything else to n3. A property test holds it to that.
 */
export interface Shortcut {
  /** @param text Well-formed UTF-16. */
  load(text: string): void;
  /**
   * Adds the triples of the statement after `start`, and returns where it ends. Returns -1 if it is
   * not plain or not whole; some of its triples may then have been added.
   */
  read(start: number, scope: Scope, graph: TermId): number;
}

export const NONE = -1;
