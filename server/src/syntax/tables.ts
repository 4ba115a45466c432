import { Column, intColumn } from '../base/column';
import type { SyntaxProblem } from './problems/problem';
import type { TermId } from './terms/terms';

/** Every occurrence of a triple, in the order of the text. A triple is known by its index here. */
export class Triples {
  readonly subjects = intColumn();
  readonly predicates = intColumn();
  readonly objects = intColumn();
  readonly graphs = intColumn();
  readonly columns = [this.subjects, this.predicates, this.objects, this.graphs];

  get count(): number {
    return this.subjects.length;
  }

  push(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    const { subjects, predicates, objects, graphs } = this;
    const at = subjects.length;
    // The columns grow alike. Writing them here spares each the checks that `push` makes for any kind of array.
    if (at === subjects.data.length) for (const column of this.columns) column.grow();
    subjects.data[at] = subject;
    predicates.data[at] = predicate;
    objects.data[at] = object;
    subjects.isBlank = predicates.isBlank = objects.isBlank = false;
    if (graph !== 0) graphs.set(at, graph);
    subjects.length = predicates.length = objects.length = graphs.length = at + 1;
  }
}

export enum StatementKind {
  Triples,
  Directive,
  /** The opening of a graph, or a closing brace alone. */
  Graph,
  Broken,
}

export interface StatementProblem extends SyntaxProblem {
  statement: number;
  /** An edit before this offset may change how the statement is read. */
  reach: number;
  /** How many later problems with the same cause were only counted. */
  repeats?: number;
}

/** All that reading a text yields. A statement runs from the end of the one before, so it owns the comments above it. */
export class Tables {
  readonly triples = new Triples();
  /** The anonymous blank nodes, in the order of the text. */
  readonly anonymous = intColumn();
  problems: StatementProblem[] = [];

  // One entry per statement, each describing the state at its end.
  readonly ends: Column<Uint32Array | Float64Array>;
  /** Triples minus statements so far. In N-Triples that stays zero, and takes no memory. */
  private readonly extraTriples = intColumn();
  readonly anonymousEnds = intColumn();
  readonly scopes = intColumn();
  /** The term of the graph whose braces are open, plus one; 0 outside braces. */
  readonly openGraphs = intColumn();
  readonly kinds = intColumn();
  /** 1 if a comment stands in or before the statement, or if it is broken. Without comments this takes no memory. */
  readonly commented = intColumn();
  private readonly perStatement = [
    this.extraTriples,
    this.anonymousEnds,
    this.scopes,
    this.openGraphs,
    this.kinds,
    this.commented,
  ];

  constructor(textLength: number) {
    this.ends = new Column<Uint32Array | Float64Array>(textLength < 2 ** 32 ? Uint32Array : Float64Array);
  }

  get statementCount(): number {
    return this.ends.length;
  }

  /** The index of the statement's first triple; for `statementCount`, the number of triples. */
  triplesBefore(statement: number): number {
    return statement + this.extraTriples.before(statement);
  }

  endStatement(end: number, kind: StatementKind, scope: number, openGraph: number, hasComment: boolean): void {
    this.ends.push(end);
    this.extraTriples.push(this.triples.count - this.statementCount);
    this.anonymousEnds.push(this.anonymous.length);
    this.scopes.push(scope);
    this.openGraphs.push(openGraph);
    this.kinds.push(kind);
    this.commented.push(hasComment ? 1 : 0);
  }

  /** Drops the triples of the statement being read, but for the first `kept`. */
  truncateTriples(kept: number): void {
    const count = Math.min(this.triples.count, this.triplesBefore(this.statementCount) + kept);
    for (const column of this.triples.columns) column.truncate(count);
  }

  /** Marks the last statements as broken, and drops their triples. */
  setAsideFrom(first: number): void {
    const count = this.triplesBefore(first);
    for (const column of this.triples.columns) column.truncate(count);
    for (let statement = first; statement < this.statementCount; statement++) {
      this.extraTriples.set(statement, count - (statement + 1));
      this.kinds.set(statement, StatementKind.Broken);
    }
  }

  /** Forgets the statement being read. */
  rollBack(): void {
    this.truncateTriples(0);
    this.anonymous.truncate(this.anonymousEnds.before(this.statementCount));
    while (this.problems.at(-1)?.statement === this.statementCount) this.problems.pop();
  }

  /** Growing a column holds it twice for a moment, which is best done while it is small. */
  reserve(factor: number): void {
    for (const column of [this.ends, ...this.perStatement, ...this.triples.columns])
      column.reserve(Math.ceil(column.length * factor));
  }

  /** Puts the statements of `read` in the place of those from `first` to `end`; the later text has moved by `shift`. */
  splice(first: number, end: number, read: Tables, shift: number): void {
    const after = first + read.statementCount;
    const [from, to] = [this.triplesBefore(first), this.triplesBefore(end)];
    this.triples.columns.forEach((column, index) => column.splice(from, to, read.triples.columns[index]));
    this.anonymous.splice(this.anonymousEnds.before(first), this.anonymousEnds.before(end), read.anonymous);
    for (const [sums, readSums] of [
      [this.extraTriples, read.extraTriples],
      [this.anonymousEnds, read.anonymousEnds],
    ]) {
      readSums.add(sums.before(first), 0);
      sums.add((readSums.length > 0 ? readSums.before(readSums.length) : sums.before(first)) - sums.before(end), end);
    }
    this.perStatement.forEach((column, index) => column.splice(first, end, read.perStatement[index]));
    this.ends.splice(first, end, read.ends);
    this.ends.add(shift, after);
    this.problems = [
      ...this.problems.filter(({ statement }) => statement < first),
      ...read.problems.map((problem) => ({ ...problem, statement: problem.statement + first })),
      ...this.problems
        .filter(({ statement }) => statement >= end)
        .map((problem) => ({
          ...problem,
          start: problem.start + shift,
          end: problem.end + shift,
          reach: problem.reach + shift,
          statement: problem.statement + after - end,
        })),
    ];
  }
}
