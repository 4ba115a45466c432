import { type Format, isLineBased } from '../format';
import type { Scope } from '../scope';
import type { Triples } from '../tables';
import type { TermId, Terms } from '../terms';
import { NONE } from './characters';
import { Place, PlainGrammar } from './grammar';
import { KeyWriter } from './key-writer';
import { Braces, Run } from './run';
import { Utf8Window } from './utf8-window';

/** In bytes; longer than most names. */
const NEAR_END = 256;

/**
 * A way past n3 for the most common statements, several times quicker. It accepts nothing that n3
 * would reject or read otherwise, and leaves everything else to n3. Property tests hold it to that.
 */
export class Shortcut {
  private readonly window = new Utf8Window();
  private readonly run: Run;
  private readonly keys: KeyWriter;
  private readonly grammar: PlainGrammar;

  constructor(
    private readonly format: Format,
    terms: Terms,
    triples: Triples,
    newAnonymous: () => TermId,
  ) {
    this.run = new Run(terms, triples, newAnonymous);
    this.keys = new KeyWriter(this.window, this.run.batch, !isLineBased(format));
    this.grammar = new PlainGrammar(this.window, this.keys, this.run);
  }

  /** @param text Well-formed UTF-16. */
  load(text: string): void {
    this.window.load(text);
    this.run.reset(this.window.length);
  }

  /** After the statement that was read last; as in `Tables.openGraphs`. */
  get openGraph(): number {
    return this.run.openGraph;
  }

  /** Whether the statement that could not be read is plain up to where the text ends, or nearly. */
  get needsMoreText(): boolean {
    return this.window.length - this.keys.reach < NEAR_END;
  }

  /**
   * Adds the triples of the statement after `start`, and returns where it ends; -1 if it is not plain
   * or not whole. It scans ahead, so after a success the next call must start at that end.
   */
  read(start: number, scope: Scope, openGraph: number): number {
    if (this.run.isDelivered) this.scan(start, scope, openGraph !== 0);
    return this.run.isDelivered ? NONE : this.run.deliver(openGraph);
  }

  private scan(start: number, scope: Scope, isInGraph: boolean): void {
    const { window, run, grammar, keys, format } = this;
    const isLine = isLineBased(format);
    let place = format !== 'trig' ? Place.WithoutGraphs : isInGraph ? Place.InGraph : Place.BetweenGraphs;
    run.reset(window.length);
    grammar.recent.clear();
    keys.namespaces.enter(scope);
    for (let at = window.byteOffset(start); ;) {
      keys.reach = at;
      at = isLine ? grammar.line(at, format === 'nquads') : grammar.statement(at, place);
      if (at === NONE) break;
      run.endStatement(window.charOffset(at), grammar.braces);
      if (grammar.braces !== Braces.Unchanged)
        place = grammar.braces === Braces.Closed ? Place.BetweenGraphs : Place.InGraph;
    }
    run.close();
  }
}
