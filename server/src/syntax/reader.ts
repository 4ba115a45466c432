import { Refusal } from '../base/refusal';
import { detached, type TextSource } from '../base/text';
import { formatCount } from '../base/words';
import type { Work } from '../base/work';
import { type Format, isLineBased } from './format';
import { LARGE_STATEMENT_TRIPLES, MAX_STATEMENT_LENGTH, MAX_TRIPLES } from './limits';
import { describeFailure } from './problems/messages/describe';
import { ParsedTerm } from './n3/terms';
import { plainDeclaration } from './plain/declaration';
import { Run } from './plain/run';
import { Scanner } from './plain/scanner';
import { isError, type SyntaxProblem } from './problems/problem';
import { recover, type Recovery, type Window } from './problems/recovery';
import type { ReadOptions, Start } from './read-options';
import { type Failure, type StatementListener, StatementParser } from './n3/statement-parser';
import { StatementKind, Tables } from './tables';
import { DEFAULT_GRAPH, type TermId, TermKind, type Terms } from './terms/terms';
import { isDirective, type Token } from './token';

/** Windows start small, because an edit seldom needs more than a statement or two. */
const FIRST_WINDOW = 1 << 10;
const FIRST_STRETCH = 1 << 9;
const FULL_WINDOW = 1 << 16;
const SAMPLE_LENGTH = 1 << 22;

/** The term of an entry in `Tables.openGraphs`. */
export function openGraphTerm(openGraph: number): ParsedTerm | undefined {
  if (openGraph === 0) return undefined;
  const term = new ParsedTerm(TermKind.Iri, '');
  term.interned = openGraph - 1;
  return term;
}

/** Reads a text into tables, a window at a time. It never fails on bad syntax: it notes a problem and goes on. */
export class Reader implements StatementListener {
  private readonly tables: Tables;
  private readonly parser: StatementParser;
  private readonly run: Run;
  private readonly scanner: Scanner | undefined;
  /** A statement that a window cuts in two is read again, and gets the same anonymous nodes. */
  private readonly allocated: TermId[] = [];
  private offset: number;
  private windowSize: number;
  private isStopped = false;
  private hasRecovered = false;
  /** While n3 reads what was left out between two runs that were scanned ahead. */
  private gapEnd = Infinity;

  constructor(
    private readonly text: TextSource,
    private readonly terms: Terms,
    format: Format,
    private readonly start: Start,
    private readonly options: ReadOptions,
  ) {
    this.tables = new Tables(text.length);
    this.parser = new StatementParser(format, { scope: start.scope, graph: openGraphTerm(start.openGraph) }, this);
    this.offset = start.offset;
    this.windowSize = options.isWhole ? FULL_WINDOW : FIRST_WINDOW;
    this.run = new Run(terms, this.tables.triples, () => this.newAnonymous());
    // The scanner knows nothing of labels that stand for other nodes.
    if (!options.labels?.size) this.scanner = new Scanner(format, this.run);
  }

  *read(): Work<Tables> {
    const { text } = this;
    let isReserved = false;
    while (!(this.readScannedAhead() ? this.isStopped : this.readNextWindow())) {
      this.checkTripleCount();
      const read = this.offset - this.start.offset;
      if (!isReserved && read > SAMPLE_LENGTH) {
        this.tables.reserve((1.25 * (text.length - this.start.offset)) / read);
        isReserved = true;
      }
      yield { phase: this.options.phase ?? 'Reading', fraction: this.offset / text.length };
    }
    return this.tables;
  }

  anonymous(term: ParsedTerm): void {
    term.interned = this.newAnonymous();
  }

  private newAnonymous(): TermId {
    const { anonymous, anonymousEnds, statementCount } = this.tables;
    const inStatement = anonymous.length - anonymousEnds.before(statementCount);
    const term = (this.allocated[inStatement] ??=
      this.options.anonymous?.(anonymous.length) ?? this.terms.newAnonymous());
    anonymous.push(term);
    return term;
  }

  quad([subject, predicate, object, graph]: readonly ParsedTerm[]): void {
    const inGraph = this.parser.context.graph ?? graph;
    this.tables.triples.push(this.idOf(subject), this.idOf(predicate), this.idOf(object), this.idOf(inGraph));
    const { triples, statementCount } = this.tables;
    if ((triples.count - this.tables.triplesBefore(statementCount)) % LARGE_STATEMENT_TRIPLES === 0)
      this.options.requireRoom?.(LARGE_STATEMENT_TRIPLES, this.offset);
  }

  problem(problem: SyntaxProblem, reach = problem.end): void {
    problem.message = detached(problem.message);
    problem.prefix &&= detached(problem.prefix);
    this.tables.problems.push(Object.assign(problem, { statement: this.tables.statementCount, reach }));
  }

  statement(tokens: Token[]): boolean {
    const last = tokens[tokens.length - 1];
    const isGraph = last.type === '{' || tokens.length === 1;
    const kind = isDirective(tokens[0])
      ? StatementKind.Directive
      : isGraph
        ? StatementKind.Graph
        : StatementKind.Triples;
    const problem = this.tables.problems.at(-1);
    // A missing prefix in the name of a graph.
    if (kind !== StatementKind.Triples && problem?.statement === this.tables.statementCount)
      problem.leavesDoubt = isError(problem);
    this.endStatement(last.end, kind, this.hasCommentAmong(tokens));
    return !this.isStopped && last.end < this.gapEnd;
  }

  private hasCommentAmong(tokens: Token[]): boolean {
    return tokens.some(({ start }, index) => {
      const gapStart = index === 0 ? this.offset : tokens[index - 1].end;
      return start - gapStart > 1 && this.text.slice(gapStart, start).includes('#');
    });
  }

  private endStatement(end: number, kind: StatementKind, hasComment: boolean, recovery?: Recovery): void {
    this.tables.endStatement(end, kind, this.parser.context.scope.id, this.openGraph, hasComment);
    this.options.invalid?.settle(this.tables, recovery);
    this.offset = end;
    if (this.allocated.length > 0) this.allocated.length = 0;
    this.isStopped = this.options.until?.(this.tables) ?? false;
  }

  private get openGraph(): number {
    const { graph } = this.parser.context;
    return graph ? this.idOf(graph) + 1 : 0;
  }

  private readScannedAhead(): boolean {
    const { offset, openGraph } = this;
    const start = { offset, scope: this.parser.context.scope, openGraph };
    const onGap = this.hasRecovered ? (end: number) => this.readGap(end) : undefined;
    if (this.scanner && this.options.scanAhead?.(start, this.run, onGap)) this.deliver(offset);
    return this.offset > offset;
  }

  private readGap(end: number): void {
    const { text, offset: origin } = this;
    this.gapEnd = end;
    this.readWindow({ text: text.slice(origin, Math.min(text.length, end + FIRST_STRETCH)), origin }, false);
    this.gapEnd = Infinity;
  }

  /** Returns whether reading has ended. */
  private readNextWindow(): boolean {
    const { text, scanner, windowSize, offset: origin } = this;
    const end = Math.min(text.length, origin + windowSize);
    const window = { text: text.slice(origin, end), origin };
    const isLast = end === text.length;
    const isCut = scanner && window.text.isWellFormed() && this.scanWindow(window, scanner);
    const isFinished = this.offset === origin && (isLast || !isCut) && this.readWindow(window, isLast);
    if (isFinished || this.isStopped) return true;
    if (this.offset === origin) this.windowSize *= 4;
    else this.windowSize = this.hasJustRecovered(origin) ? FIRST_WINDOW : Math.min(windowSize * 2, FULL_WINDOW);
    this.checkStatementLength(end - this.offset);
    return false;
  }

  /**
   * Reads the window's whole statements. n3 gets a stretch wherever the scanner fails, and a longer one if it
   * keeps failing. Returns true if it has stopped at a plain statement that the window cuts in two.
   */
  private scanWindow({ text, origin }: Window, scanner: Scanner): boolean {
    scanner.window.load(text);
    for (let stretch = FIRST_STRETCH; !this.isStopped;) {
      scanner.scan(this.offset - origin, this.parser.context.scope, this.openGraph !== 0);
      if (!this.run.isDelivered) stretch = FIRST_STRETCH;
      this.deliver(origin);
      if (this.readDeclarations({ text, origin })) continue;
      const { offset } = this;
      const limit = offset - origin + stretch;
      // The next window starts here, unless this one did.
      if (this.isStopped || scanner.needsMoreText || limit >= text.length) return scanner.needsMoreText;
      this.readWindow({ text: text.slice(offset - origin, limit), origin: offset }, false);
      stretch = this.hasJustRecovered(offset) ? FIRST_STRETCH : stretch * 4;
    }
    return false;
  }

  /** Returns whether there were any. */
  private readDeclarations({ text, origin }: Window): boolean {
    const { parser, offset } = this;
    if (isLineBased(parser.format) || parser.context.graph) return false;
    for (let tokens; !this.isStopped && (tokens = plainDeclaration(text, this.offset - origin, origin));) {
      const [, prefix, iri, dot] = tokens;
      parser.context = { scope: parser.context.scope.withPrefix(prefix.value, iri.iri), graph: undefined };
      this.endStatement(dot.end, StatementKind.Directive, false);
    }
    return this.offset > offset;
  }

  /** @param origin Where the text that was scanned starts. */
  private deliver(origin: number): void {
    const { run, parser } = this;
    const { triples } = this.tables;
    while (!run.isDelivered && !this.isStopped) {
      const { openGraph } = this;
      const { count } = triples;
      const end = run.deliver(openGraph);
      if (run.openGraph !== openGraph)
        parser.context = { scope: parser.context.scope, graph: openGraphTerm(run.openGraph) };
      const kind = triples.count > count ? StatementKind.Triples : StatementKind.Graph;
      this.endStatement(origin + end, kind, run.hasComment);
    }
  }

  /** Each error makes n3 start over, at a cost that grows with the text it is given. Errors come in swarms. */
  private hasJustRecovered(since: number): boolean {
    return this.offset > since && this.tables.kinds.before(this.tables.statementCount) === StatementKind.Broken;
  }

  /** Returns whether the text has been read to its end. */
  private readWindow(window: Window, isLast: boolean): boolean {
    const failure = this.parser.parse(window.text, window.origin, isLast);
    if (failure && this.skipBroken(window, failure, isLast))
      return failure.token?.type === 'eof' && failure.tokens.length === 0;
    // What follows the last whole statement is read again with the next window.
    const { tables, start } = this;
    tables.rollBack();
    const count = tables.statementCount;
    const scope = count === 0 ? start.scope : start.scope.withId(tables.scopes.before(count));
    this.parser.context = { scope, graph: this.parser.context.graph };
    return isLast;
  }

  /** Returns false if the window is too short to tell where the statement ends. */
  private skipBroken(window: Window, failure: Failure, isLast: boolean): boolean {
    const { parser, tables } = this;
    const recovery = recover(window, failure, parser.format, this.openGraph !== 0);
    if (!isLast && recovery.reach >= window.origin + window.text.length) return false;
    const firstDropped = failure.tokens.find((token) => token.start >= recovery.end) ?? failure.token;
    if (firstDropped) tables.truncateTriples(firstDropped.triplesBefore);
    while ((tables.problems.at(-1)?.start ?? -1) >= recovery.end) tables.problems.pop();
    const follows = tables.statementCount > 0 ? tables.kinds.before(tables.statementCount) : this.start.follows;
    const previous = follows === undefined ? undefined : { kind: follows, end: this.offset };
    const { format, context } = parser;
    const incident = { window, failure, recovery, format, scope: context.scope, previous, text: this.text };
    this.problem(describeFailure(incident, this.options.invalid?.isFull), recovery.reach);
    this.hasRecovered = true;
    if (recovery.brace)
      parser.context = { scope: parser.context.scope, graph: openGraphTerm(recovery.brace === '{' ? 1 : 0) };
    this.endStatement(recovery.end, StatementKind.Broken, true, recovery);
    return true;
  }

  private checkStatementLength(pendingLength: number): void {
    if (pendingLength >= MAX_STATEMENT_LENGTH) {
      const limit = formatCount(MAX_STATEMENT_LENGTH);
      throw new Refusal(
        `The statement after this place is longer than ${limit} characters. Is a string left open?`,
        this.offset,
      );
    }
  }

  private checkTripleCount(): void {
    if (this.tables.triples.count > MAX_TRIPLES)
      throw new Refusal(`The file has more than ${formatCount(MAX_TRIPLES)} triples. Split it.`);
  }

  private idOf(term: ParsedTerm): TermId {
    if (term.kind === TermKind.DefaultGraph) return DEFAULT_GRAPH;
    if (term.interned >= 0) return term.interned;
    if (term.kind === TermKind.Triple)
      return (term.interned = this.terms.triple(term.parts.slice(0, 3).map((part) => this.idOf(part))));
    const alias = term.kind === TermKind.Blank ? this.options.labels?.get(term.value) : undefined;
    return (term.interned = alias ?? this.terms.intern(term.key, term.kind));
  }
}
