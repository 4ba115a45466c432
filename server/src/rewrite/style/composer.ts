import type { TextSource } from '../../base/text';
import type { Graph } from '../../graph/graph';
import type { ParsedDocument } from '../../syntax/document';
import { isLineBased } from '../../syntax/format';
import type { Entry, PropertyList } from '../../syntax/layout';
import { StatementKind } from '../../syntax/tables';
import type { Scope } from '../../syntax/terms/scope';
import type { TermId } from '../../syntax/terms/terms';
import { inColumns } from './columns';
import { hasLineBreak, lastBreak } from './gaps';
import { Habits } from './habits';
import { fitting, joinPairs, type Joints } from './joints';
import type { NewPair } from '../patch';
import { Speller } from './speller';
import { StatementText } from './statement-text';
import { breakBefore, commaOf, endingOf, gapLike, leadOf, realigned, semicolonOf } from './style';

const DEFAULT_INDENT = '    ';
const SAMPLE_LENGTH = 1 << 18;

interface ModelSemicolon {
  text: string | undefined;
  /** The column of its statement's first predicate. */
  width: number;
  /** Whether its indentation does not follow that column. */
  isEven: boolean;
}

function firstLineBreak(text: TextSource, within: number): string | undefined {
  const match = /\r\n|\r|\n/.exec(text.slice(0, Math.min(text.length, within + 1)));
  return match && match.index < within ? match[0] : undefined;
}

/** Writes new text in the style of the text around it. */
export class Composer {
  readonly lineBreak: string;
  readonly speller: Speller;
  private declared: { prefix: string; namespace: string; from?: Scope; to?: Scope } | undefined;
  private readonly document: ParsedDocument;
  private readonly habits: Habits;
  private lastList: { list: PropertyList; semicolon: string | undefined } | undefined;
  private lastChecked: { source: StatementText; isInColumns: boolean } | undefined;
  private readonly modelSemicolons = new Map<number, ModelSemicolon>();

  constructor(graph: Graph, labels: ReadonlyMap<TermId, string>) {
    const document = (this.document = graph.document);
    this.speller = new Speller(document, labels);
    this.lineBreak = firstLineBreak(document.text, 1 << 10) ?? firstLineBreak(document.text, SAMPLE_LENGTH) ?? '\n';
    this.habits = new Habits(graph, this.lineBreak);
  }

  /** For all text that is composed from now on. */
  declare(prefix: string, namespace: string): void {
    this.declared = { prefix, namespace };
  }

  /** The scope in which new text is read: the statement's own, plus any prefix that the rewrite declares. */
  scopeFor({ scope }: { scope: Scope }): Scope {
    const { declared } = this;
    if (!declared) return scope;
    if (declared.from !== scope || !declared.to) declared.to = scope.withPrefix(declared.prefix, declared.namespace);
    declared.from = scope;
    return declared.to;
  }

  /** Pairs to stand beside the entry, or in its place. */
  pairs(source: StatementText, entry: Entry, pairs: NewPair[]): string {
    const scope = this.scopeFor(source);
    return joinPairs(
      pairs.map((pair) => this.speller.pair(pair, scope)),
      {
        verbs: pairs.length > 1 ? this.verbJoint(source, entry.list, pairs[0].model) : '',
        objects: () => this.habits.comma,
        gap: (verb) => gapLike(source, entry.verb, verb),
        isNested: entry.list.nested,
        isRealigned: this.isInColumns(source),
      },
    );
  }

  objects(source: StatementText, pairs: NewPair[]): string[] {
    const scope = this.scopeFor(source);
    return pairs.map((pair) => this.speller.pair(pair, scope).object);
  }

  /** What joins these objects in the entry's place. Undefined if the file would repeat the predicate. */
  commaFor(source: StatementText, entry: Entry, pairs: NewPair[]): string | undefined {
    const own = commaOf(source, entry);
    if (own || isLineBased(this.document.format)) return own;
    const scope = this.scopeFor(source);
    const isModel = ({ model }: NewPair): boolean => model !== undefined && model !== source.firstTriple + entry.triple;
    const models = pairs.filter(isModel).map((pair) => this.speller.pair(pair, scope));
    const [model] = models.filter(({ comma }) => comma);
    const habit = this.habits.commaBeside(source, entry);
    if (!habit && source.word(entry.first) === '[') return undefined;
    const comma = model?.comma ?? (models.length > 1 ? undefined : habit);
    const place = { isNested: entry.list.nested, isRealigned: this.isInColumns(source) };
    return comma && (fitting(comma, model ?? {}, place) ?? ', ');
  }

  /**
   * Statements about a new subject, modelled on the list that `source` has for another.
   * @param place Where they will stand.
   */
  molecule(
    source: StatementText,
    list: PropertyList,
    { subject: term, pairs }: { subject: TermId; pairs: NewPair[] },
    place: { scope: Scope } = source,
  ): string {
    const scope = this.scopeFor(place);
    const [top] = source.layout.lists;
    const subject = this.speller.term(term, scope);
    const lead = leadOf(source, top);
    const ending = endingOf(source);
    const usesSemicolons = list.nested || commaOf(source, top.entries[0]) || this.isBrokenOff(source);
    const semicolon = semicolonOf(source, top) ?? (usesSemicolons ? this.defaultSemicolon(source) : undefined);
    const verbs =
      semicolon === undefined
        ? `${ending}${breakBefore(source, this.lineBreak)}${subject}${lead}`
        : realigned(semicolon, this.headWidth(source), this.headWidth(source, subject));
    const isRealigned = semicolon !== undefined && this.isInColumns(source);
    const joints: Joints = { verbs, objects: () => this.habits.comma, gap: () => ' ', isNested: false, isRealigned };
    const spelled = pairs.map((pair) => this.speller.pair(pair, scope));
    const text = `${subject}${lead}${joinPairs(spelled, joints)}${ending}`;
    return isRealigned ? this.realign(source, text) : text;
  }

  get hasColumns(): boolean {
    return this.habits.columns !== undefined;
  }

  /** What `verbJoint` borrows from this model for a statement of one pair, if that is the same for any subject. */
  evenSemicolonOf(model: number | undefined): string | undefined {
    const borrowed = model === undefined ? undefined : this.semicolonOfModel(model);
    return borrowed?.isEven ? borrowed.text : undefined;
  }

  /** Whether the file sets its statements in columns, and this one too. */
  isInColumns(source: StatementText): boolean {
    const { columns } = this.habits;
    if (!columns) return false;
    if (this.lastChecked?.source !== source)
      this.lastChecked = { source, isInColumns: this.habits.fits(source, columns) };
    return this.lastChecked.isInColumns;
  }

  /** Sets one new statement in the columns of `source`. */
  realign(source: StatementText, text: string): string {
    const { columns } = this.habits;
    return (columns && inColumns(text, columns, source.margin ?? 0, this.lineBreak)) ?? text;
  }

  /** The list's own semicolon; else the model's; else one statement a triple, as the file seems to have it. */
  verbJoint(source: StatementText, list: PropertyList, model: number | undefined): string {
    if (this.lastList?.list !== list) this.lastList = { list, semicolon: semicolonOf(source, list) };
    if (this.lastList.semicolon) return this.lastList.semicolon;
    const lead = leadOf(source, list);
    const isInColumns = this.isInColumns(source);
    if (list.nested || list.subject.first !== list.subject.last) {
      const sign = /^ ?;/.exec(semicolonOf(source, source.layout.lists[0]) ?? this.habits.semicolon ?? '')?.[0] ?? ' ;';
      if (isInColumns) return sign + this.lineBreak + DEFAULT_INDENT;
      if (hasLineBreak(lead)) return sign + (lastBreak(lead) ?? '');
      return this.habits.nestedSemicolon(source, list) ?? `${sign} `;
    }
    const borrowed = model === undefined ? undefined : this.semicolonOfModel(model);
    if (borrowed?.text) return realigned(borrowed.text, borrowed.width, this.headWidth(source) || borrowed.width);
    if (isInColumns || list.entries.length > 1) return hasLineBreak(lead) ? ` ;${lead}` : this.defaultSemicolon(source);
    return `${endingOf(source)}${breakBefore(source, this.lineBreak)}${source.word(0)}${lead}`;
  }

  /** Virtuoso ends a statement early to declare a prefix, so it shows no semicolon though the file has them. */
  private isBrokenOff({ statement }: StatementText): boolean {
    const { document } = this;
    return (
      statement + 1 < document.statementCount &&
      document.kindOf(statement + 1) === StatementKind.Directive &&
      this.habits.semicolon !== undefined
    );
  }

  private defaultSemicolon(source: StatementText): string {
    return this.habits.semicolon ?? ` ;${breakBefore(source, this.lineBreak)}${DEFAULT_INDENT}`;
  }

  /** The column of the first predicate, if it is on the subject's line. */
  private headWidth(source: StatementText, subject?: string): number {
    const [top] = source.layout.lists;
    const lead = leadOf(source, top);
    if (hasLineBreak(lead) || top.subject.first !== top.subject.last) return 0;
    return breakBefore(source, '').replace(/[\r\n]/g, '').length + (subject ?? source.word(0)).length + lead.length;
  }

  private semicolonOfModel(model: number): ModelSemicolon | undefined {
    if (isLineBased(this.document.format)) return undefined;
    const statement = this.document.statementOf(model);
    let known = this.modelSemicolons.get(statement);
    if (!known) {
      const source = new StatementText(this.document, statement);
      const [text, width] = [semicolonOf(source, source.layout.lists[0]), this.headWidth(source)];
      const isEven = text !== undefined && realigned(text, width, 0) === text;
      this.modelSemicolons.set(statement, (known = { text, width, isEven }));
    }
    return known;
  }
}
