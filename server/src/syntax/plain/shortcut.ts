import { type Format, isLineBased } from '../format';
import type { Scope } from '../scope';
import type { Triples } from '../tables';
import type { TermId, Terms } from '../terms';
import { NONE } from './characters';
import { PlainGrammar } from './grammar';
import { KeyWriter } from './key-writer';
import { Run } from './run';
import { Utf8Window } from './utf8-window';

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

  /**
   * Adds the triples of the statement after `start`, and returns where it ends; -1 if it is not plain
   * or not whole. It scans ahead, so after a success the next call must start at that end.
   */
  read(start: number, scope: Scope, graph: TermId): number {
    if (this.run.isDelivered) this.scan(start, scope);
    return this.run.isDelivered ? NONE : this.run.deliver(graph);
  }

  private scan(start: number, scope: Scope): void {
    const { window, run, grammar, format } = this;
    const isLine = isLineBased(format);
    const hasGraphs = format === 'nquads';
    run.reset(window.length);
    grammar.recent.clear();
    this.keys.namespaces.enter(scope);
    for (let at = window.byteOffset(start); ;) {
      at = isLine ? grammar.line(at, hasGraphs) : grammar.statement(at);
      if (at === NONE) break;
      run.endStatement(window.charOffset(at));
    }
    run.close();
  }
}
