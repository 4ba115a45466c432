import { firstWhere } from '../base/sort';
import type { Span, TextSource } from '../base/text';
import type { Work } from '../base/work';
import type { Format } from './format';
import { InvalidStatements } from './invalid';
import { Layout, type TripleSpans } from './layout';
import { LARGE_STATEMENT_TRIPLES } from './limits';
import { NamesInUse } from './mentions';
import { plainDeclaration } from './plain/declaration';
import { plainTokens } from './plain/tokens';
import { listProblems } from './problems/listing';
import { isError, type SyntaxProblem } from './problems/problem';
import type { ReadOptions, RoomCheck, Start } from './read-options';
import { openGraphTerm, Reader } from './reader';
import { Scope } from './terms/scope';
import { StatementParser } from './n3/statement-parser';
import { StatementKind, type Tables, type Triples } from './tables';
import { type TermId, Terms } from './terms/terms';
import type { Token } from './token';

const CACHED_LAYOUTS = 8;
/** A shorter plain statement is tokenized about as quickly as it is looked up. */
const CACHED_PLAIN_LENGTH = 512;

/**
 * A parsed text. Triples are held as integers; their spans are not held at all, but found on
 * demand by parsing their statement again.
 */
export class ParsedDocument<Text extends TextSource = TextSource> {
  private layouts: { statement: number; layout: Layout }[] = [];
  /** The triples of a statement are often asked about in a row. */
  private lastShort: { statement: number; layout: Layout } | undefined;
  private tokenizer: StatementParser | undefined;
  private tokens: Token[] = [];
  private names: NamesInUse | undefined;
  private listing: { problems: SyntaxProblem[]; errors: SyntaxProblem[] } | undefined;

  constructor(
    public text: Text,
    readonly format: Format,
    readonly terms: Terms,
    readonly rootScope: Scope,
    readonly tables: Tables,
    readonly requireRoom?: RoomCheck,
    /** Present if invalid statements were set aside, and so have no triples. */
    readonly invalid?: InvalidStatements,
  ) {}

  get triples(): Triples {
    return this.tables.triples;
  }

  get statementCount(): number {
    return this.tables.statementCount;
  }

  /** In the order of the text. Where invalid statements were set aside, only the first ones. */
  get problems(): SyntaxProblem[] {
    return this.listed().problems;
  }

  /** The problems that make a statement invalid. */
  get errors(): SyntaxProblem[] {
    return this.listed().errors;
  }

  /** With those that are not listed. */
  get errorCount(): number {
    const { errors, invalid, doubt } = this;
    const isWhole = errors.length === 1 && (doubt?.code === 'other-format' || doubt?.code === 'notation3');
    return isWhole ? 1 : Math.max(errors.length, invalid?.errorCount ?? 0);
  }

  /** The first error after which the text cannot be trusted, even if invalid statements are set aside. */
  get doubt(): SyntaxProblem | undefined {
    return this.errors.find(({ leavesDoubt }) => leavesDoubt);
  }

  /** The statements with an error that were set aside. */
  get invalidCount(): number {
    return this.invalid?.count ?? 0;
  }

  /** The prefixes and labels in the statements that were set aside. */
  get namesInInvalid(): NamesInUse {
    return (this.names ??= new NamesInUse(this));
  }

  /** The statement that holds or follows the offset; `statementCount` after the last one. */
  statementAt(offset: number): number {
    return this.tables.ends.firstAbove(offset);
  }

  statementOf(triple: number): number {
    // So it is in N-Triples.
    const isOwnStatement = triple < this.statementCount && this.tables.triplesBefore(triple) === triple;
    if (isOwnStatement && this.tables.triplesBefore(triple + 1) > triple) return triple;
    return firstWhere(this.statementCount, (statement) => this.tables.triplesBefore(statement + 1) > triple);
  }

  kindOf(statement: number): StatementKind {
    return this.tables.kinds.get(statement);
  }

  /** With the white space and comments before the statement. */
  extentOf(statement: number): Span {
    return { start: this.tables.ends.before(statement), end: this.tables.ends.data[statement] };
  }

  /** The indexes of the statement's triples. */
  triplesOf(statement: number): Span {
    return { start: this.tables.triplesBefore(statement), end: this.tables.triplesBefore(statement + 1) };
  }

  /** The scope in which the statement is read; for `statementCount`, the one at the end of the text. */
  scopeOf(statement: number): Scope {
    return this.rootScope.withId(this.tables.scopes.before(statement));
  }

  startOf(statement: number): Start {
    const { ends, openGraphs } = this.tables;
    const follows = statement > 0 ? this.kindOf(statement - 1) : undefined;
    return {
      offset: ends.before(statement),
      scope: this.scopeOf(statement),
      openGraph: openGraphs.before(statement),
      follows,
    };
  }

  /** For a broken statement, the layout of what precedes the error. */
  layoutOf(statement: number): Layout {
    if (this.lastShort?.statement === statement) return this.lastShort.layout;
    const cached = this.layouts.find((entry) => entry.statement === statement);
    if (cached) return cached.layout;
    const extent = this.extentOf(statement);
    const { start, end } = this.triplesOf(statement);
    if (end - start >= LARGE_STATEMENT_TRIPLES) this.requireRoom?.(end - start, extent.start);
    const text = this.textOf(extent);
    const kind = this.kindOf(statement);
    const plain =
      kind === StatementKind.Triples
        ? plainTokens(text, extent.start, this.scopeOf(statement))
        : kind === StatementKind.Directive && plainDeclaration(`${text}\n`, 0, extent.start);
    const layout = new Layout(plain || this.tokenize(statement, text));
    if (plain && text.length < CACHED_PLAIN_LENGTH) return (this.lastShort = { statement, layout }).layout;
    // The shortest layout is the cheapest to find again.
    if (this.layouts.length === CACHED_LAYOUTS)
      this.layouts.sort((a, b) => b.layout.tokens.length - a.layout.tokens.length).splice(CACHED_LAYOUTS / 2);
    this.layouts.push({ statement, layout });
    return layout;
  }

  spansOf(triple: number): TripleSpans {
    const statement = this.statementOf(triple);
    return this.layoutOf(statement).spansOf(triple - this.triplesOf(statement).start);
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** For the one who has brought the tables up to date with a new text. */
  replaceText(text: Text): void {
    this.text = text;
    this.layouts = [];
    this.tokenizer = this.listing = this.lastShort = undefined;
  }

  private listed(): { problems: SyntaxProblem[]; errors: SyntaxProblem[] } {
    if (this.listing) return this.listing;
    const problems = listProblems(this.text, this.format, this.tables);
    return (this.listing = { problems, errors: problems.filter(isError) });
  }

  private tokenize(statement: number, text: string): Token[] {
    const { offset, scope, openGraph } = this.startOf(statement);
    const context = { scope, graph: openGraphTerm(openGraph) };
    const ignore = (): void => undefined;
    this.tokenizer ??= new StatementParser(this.format, context, {
      anonymous: ignore,
      quad: ignore,
      problem: ignore,
      statement: (tokens) => {
        this.tokens = tokens;
        return true;
      },
    });
    this.tokenizer.context = context;
    this.tokens = [];
    const failure = this.tokenizer.parse(`${text}\n`, offset, false);
    return this.tokens.length > 0 ? this.tokens : (failure?.tokens ?? this.tokenizer.pendingTokens);
  }
}

export interface ParseOptions extends ReadOptions {
  /** Those of another document, so that both number their terms alike. */
  terms?: Terms;
}

export function* parse<Text extends TextSource>(
  text: Text,
  format: Format,
  options: ParseOptions = {},
): Work<ParsedDocument<Text>> {
  const { terms = new Terms() } = options;
  const scope = Scope.root();
  const tables = yield* new Reader(
    text,
    terms,
    format,
    { offset: 0, scope, openGraph: 0 },
    { ...options, isWhole: true },
  ).read();
  return new ParsedDocument(text, format, terms, scope, tables, options.requireRoom, options.invalid);
}

/** The same text, statements and terms with the invalid statements set aside. Triples are numbered anew. */
export function* keepingInvalid<Text extends TextSource>(document: ParsedDocument<Text>): Work<ParsedDocument<Text>> {
  if (document.invalid || document.errors.length === 0) return document;
  const { text, format, terms, tables, requireRoom } = document;
  const anonymous = (index: number): TermId => tables.anonymous.view()[index] ?? terms.newAnonymous();
  return yield* parse(text, format, { terms, anonymous, requireRoom, invalid: new InvalidStatements(true) });
}
