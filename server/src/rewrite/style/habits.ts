import type { Graph } from '../../graph/graph';
import { isLineBased } from '../../syntax/format';
import type { Entry, PropertyList } from '../../syntax/layout';
import { StatementKind } from '../../syntax/tables';
import { type Columns, inColumns } from './columns';
import { hasLineBreak, lastBreak } from './gaps';
import { StatementText } from './statement-text';
import { commaOf, leadOf, semicolonOf } from './style';

const SAMPLED_STATEMENTS = 200;
const SAMPLED_SURROGATES = 10;
const LONGEST_SAMPLE = 1 << 14;
const FARTHEST_LINE_START = 64;
/** The share of statements with several lines that must be in columns. */
const LEAST_SHARE = 0.6;
/** A short subject and an ordinary indentation line up by chance. */
const UNUSUAL_INDENT = /[\r\n](?!(?: {2}| {4}| {8})\S) +\S/;
/** Jena has two spaces or more before an object, or a line break and a deep indentation. */
const WIDE_GAP = /[^ \r\n] {2}|[\r\n] {8}/;

/** How the statements of a sample part their pairs. */
interface Separators {
  semicolon: string | undefined;
  comma: string | undefined;
  /** By the predicate's spelling. */
  commas: Map<string, Tally>;
  /** By the indentation of the line on which the bracket opens. */
  nestedSemicolons: Map<string, Tally>;
}

/**
 * What a file does as a rule, for where the statement at hand does not show it. The sample is tokenized only
 * when that is needed, since in a small file it costs as much as the rewrite.
 */
export class Habits {
  readonly columns: Columns | undefined;
  private readonly statements: number[];
  private tokenized: StatementText[] | undefined;
  private found: Separators | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly lineBreak: string,
  ) {
    const { document } = graph;
    this.statements = isLineBased(document.format) ? [] : sampleOf(graph);
    const texts = this.statements.map((statement) => document.textOf(document.extentOf(statement)));
    const signs = { jena: WIDE_GAP, hanging: UNUSUAL_INDENT };
    this.columns = (['jena', 'hanging'] as const).find(
      (columns) => texts.some((text) => signs[columns].test(text)) && this.isKeptBy(this.sample, columns),
    );
  }

  /** Of the lists of subjects. */
  get semicolon(): string | undefined {
    return this.separators.semicolon;
  }

  /** Between two objects. Undefined if the file repeats the predicate instead. */
  get comma(): string | undefined {
    return this.separators.comma;
  }

  /** For a list in brackets that starts on their line. */
  nestedSemicolon(source: StatementText, list: PropertyList): string | undefined {
    const { nestedSemicolons } = this.separators;
    return nestedSemicolons.size > 0 ? nestedSemicolons.get(indentOf(source, list))?.commonest : undefined;
  }

  /** Whether the statement is spaced exactly so. */
  fits(source: StatementText, columns: Columns): boolean {
    const { margin, body } = source;
    return margin !== undefined && inColumns(body, columns, margin, this.lineBreak) === body;
  }

  /** Between the entry's object and another of its predicate. Undefined if the file repeats that predicate. */
  commaBeside(source: StatementText, entry: Entry): string | undefined {
    return (this.separators.commas.get(commaKey(source, entry))?.commonest ?? this.comma) || undefined;
  }

  private get sample(): StatementText[] {
    return (this.tokenized ??= this.statements.map((statement) => new StatementText(this.graph.document, statement)));
  }

  private get separators(): Separators {
    return (this.found ??= separatorsOf(this.sample));
  }

  private isKeptBy(sample: StatementText[], columns: Columns): boolean {
    const telling = sample.filter(({ body }) => hasLineBreak(body));
    const fitting: StatementText[] = [];
    for (const [index, source] of telling.entries()) {
      if (this.fits(source, columns)) fitting.push(source);
      else if (fitting.length + telling.length - index - 1 < LEAST_SHARE * telling.length) return false;
    }
    return fitting.some(({ body }) => columns === 'jena' || UNUSUAL_INDENT.test(body));
  }
}

function separatorsOf(sample: StatementText[]): Separators {
  const [semicolons, allCommas] = [new Tally(), new Tally()];
  const [commas, nestedSemicolons] = [new Map<string, Tally>(), new Map<string, Tally>()];
  for (const source of sample) {
    for (const list of source.layout.lists) {
      const semicolon = semicolonOf(source, list);
      if (semicolon && !list.nested) semicolons.add(semicolon);
      else if (semicolon && !hasLineBreak(leadOf(source, list)))
        tallyIn(nestedSemicolons, indentOf(source, list)).add(semicolon);
      noteCommas(source, list, commas, allCommas);
    }
  }
  const comma = (allCommas.commonest ?? ', ') || undefined;
  return { semicolon: semicolons.commonest, comma, commas, nestedSemicolons };
}

/** A repeated predicate counts as the empty comma, even in the next statement. */
function noteCommas(
  source: StatementText,
  { entries, nested }: PropertyList,
  byKey: Map<string, Tally>,
  inFile: Tally,
): void {
  const { subjects, predicates } = source.document.triples;
  for (const entry of entries) {
    const before = entries[entry.index - 1] as Entry | undefined;
    const triple = source.firstTriple + entry.triple;
    const previous = before ? source.firstTriple + before.triple : triple - 1;
    if ([subjects, predicates].some(({ data }) => data[previous] !== data[triple])) continue;
    const comma = before?.verb === entry.verb ? (commaOf(source, entry) ?? '') : '';
    if (nested && hasLineBreak(comma)) continue;
    const key = commaKey(source, entry);
    tallyIn(byKey, key).add(comma);
    if (key !== '[') inFile.add(comma);
  }
}

/** Of the line on which the list's bracket opens. */
function indentOf(source: StatementText, { subject }: PropertyList): string {
  let indent: string | undefined;
  for (let token = subject.first; !indent && token >= Math.max(0, subject.first - FARTHEST_LINE_START); token--)
    indent = lastBreak(source.gapBefore(token));
  return indent ?? '';
}

function tallyIn(tallies: Map<string, Tally>, key: string): Tally {
  const tally = tallies.get(key) ?? new Tally();
  tallies.set(key, tally);
  return tally;
}

function sampleOf({ document, surrogates, molecules }: Graph): number[] {
  // The golden ratio spreads the sample without falling in step with the file.
  const { statementCount } = document;
  const chosen = Array.from({ length: Math.min(statementCount, SAMPLED_STATEMENTS) }, (_, index) =>
    statementCount <= SAMPLED_STATEMENTS ? index : Math.floor(((index * 0.618034) % 1) * statementCount),
  );
  // Members may have shrunk to one line each.
  for (const { node } of surrogates.slice(0, SAMPLED_SURROGATES))
    if (node >= 0) chosen.push(document.statementOf(molecules.firstTriple(node)));
  return [...new Set(Int32Array.from(chosen).sort())].filter((statement) => {
    const { start, end } = document.extentOf(statement);
    return document.kindOf(statement) === StatementKind.Triples && end - start <= LONGEST_SAMPLE;
  });
}

/** Jena repeats the predicate for `[ ]` only. */
function commaKey(source: StatementText, { verb, first }: Entry): string {
  return source.word(first) === '[' ? '[' : source.word(verb);
}

class Tally {
  commonest: string | undefined;
  private readonly counts = new Map<string | undefined, number>();

  add(text: string): void {
    const count = (this.counts.get(text) ?? 0) + 1;
    this.counts.set(text, count);
    if (count > (this.counts.get(this.commonest) ?? 0)) this.commonest = text;
  }
}
