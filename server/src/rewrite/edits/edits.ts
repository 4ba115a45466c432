import { applyEdits, type Edit } from '../../base/text';
import { forEachIndex, type Work } from '../../base/work';
import type { Graph } from '../../graph/graph';
import type { ParsedDocument } from '../../syntax/document';
import { isLineBased } from '../../syntax/format';
import { StatementKind } from '../../syntax/tables';
import { skipTrivia } from '../../syntax/token';
import { Composer } from '../style/composer';
import { EditStream } from './edit-stream';
import { flatten } from './flatten';
import { LineEditor } from './line-edits';
import { ListEditor } from './list-edits';
import { blankLinesOf, hasBlankLine, hasLineBreak } from '../style/gaps';
import { Fate, type NewMolecule, type Patch } from '../patch';
import { type Declaration, declarePrefix, obsoleteDeclarations } from './prefix';
import { editStatement } from './statement-edits';
import { StatementText } from '../style/statement-text';
import { breakBefore } from '../style/style';
import type { TokenEdits } from './token-edits';

/** New molecules that wait for the statement they are to follow. */
interface Waiting {
  text: string;
  after: number;
  /** What goes before each. */
  gap: string;
}

const STATEMENTS_PER_STEP = 256;

/** Turns a patch into text edits, passed on in ascending order. They are not verified yet. */
export function* writeEdits(graph: Graph, patch: Patch, emit: (edit: Edit) => void): Work<void> {
  yield* new EditWriter(graph, patch, emit).write();
}

class EditWriter {
  private readonly document: ParsedDocument;
  private readonly composer: Composer;
  private readonly stream: EditStream;
  private readonly lines: LineEditor | undefined;
  private readonly lists: ListEditor | undefined;
  /** New molecules in the order of the text, and how many have been composed. */
  private readonly molecules: NewMolecule[];
  private composed = 0;
  private waiting: Waiting | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly patch: Patch,
    emit: (edit: Edit) => void,
  ) {
    this.document = graph.document;
    this.composer = new Composer(graph, patch.labels);
    this.stream = new EditStream(this.document.text, emit);
    if (isLineBased(this.document.format)) this.lines = new LineEditor(this.document, this.composer.speller);
    else if (!this.composer.hasColumns) this.lists = new ListEditor(this.document, patch, this.composer);
    this.molecules = patch.molecules.toSorted((a, b) => a.beside - b.beside);
  }

  *write(): Work<void> {
    const { document, graph, patch } = this;
    const declaration = patch.prefix === 'declare' ? declarePrefix(graph) : undefined;
    const obsolete = patch.prefix === 'drop' ? obsoleteDeclarations(graph, patch) : new Set();
    const visit = (statement: number): void => {
      if (document.kindOf(statement) === StatementKind.Broken) this.stream.flush(true);
      if (obsolete.size > 0 && obsolete.has(statement)) this.erase(statement);
      else this.edit(statement);
      if (statement === this.waiting?.after) this.insertWaiting();
      if (statement === declaration?.after.statement) this.declare(declaration);
    };
    yield* forEachIndex(document.statementCount, visit, 'Rewriting', STATEMENTS_PER_STEP);
    this.stream.flush();
  }

  private declare({ after, prefix, text }: Declaration): void {
    const { composer } = this;
    this.stream.insertAfter(this.document.extentOf(after.statement).end, breakBefore(after, composer.lineBreak) + text);
    composer.declare(prefix, this.graph.namespace);
  }

  private edit(statement: number): void {
    const { document, patch } = this;
    const fate = this.fateOf(statement);
    const isLabelled = patch.labels.size > 0 && this.isLabelled(statement);
    if (fate === Fate.Kept && !isLabelled) return;
    if (fate === Fate.Removed && isLineBased(document.format)) return this.erase(statement);
    if (this.lines && !isLabelled && this.editLine(statement, this.lines)) return;
    if (this.lists && !isLabelled && this.editList(statement, this.lists)) return;
    const source = new StatementText(document, statement);
    if (isLabelled) {
      const text = flatten(source, patch, this.composer);
      if (text === undefined) this.erase(statement, source);
      else this.stream.add({ ...source.layout.spanOf({ first: 0, last: source.lastOwn }), text });
      return;
    }
    const edits = editStatement(source, patch, this.composer);
    this.composeMolecules(source);
    if (!edits) return this.erase(statement, source);
    if (this.waiting?.after !== statement) this.endBareReifier(source, edits);
    if (this.composer.isInColumns(source)) this.emitRealigned(source, edits);
    else edits.emit((edit) => this.stream.add(edit));
  }

  /** Returns false, with nothing done, where the line needs its tokens. */
  private editLine(statement: number, lines: LineEditor): boolean {
    const line = lines.lineOf(statement);
    const edit = line && lines.replace(line, this.patch.replacementOf(line.triple));
    if (!line || !edit) return false;
    const molecule = this.molecules.at(this.composed);
    if (molecule && molecule.beside <= line.triple) {
      const text = lines.molecule(line, molecule);
      if (!text) return false;
      this.waiting ??= this.placeAfter(statement, line.lineBreak, false);
      this.waiting.text += this.waiting.gap + text;
      this.composed++;
    }
    this.stream.add(edit);
    return true;
  }

  /** Returns false, with nothing done, where the statement needs its tokens, as the model of a new molecule does. */
  private editList(statement: number, lists: ListEditor): boolean {
    const { molecules, composed, document } = this;
    if (composed < molecules.length && molecules[composed].beside < document.triplesOf(statement).end) return false;
    const edits = lists.edit(statement);
    for (const edit of edits ?? []) this.stream.add(edit);
    return edits !== undefined;
  }

  /** A predicate that comes or goes can move the columns of the whole statement. */
  private emitRealigned(source: StatementText, edits: TokenEdits): void {
    const { start, end } = source.layout.spanOf({ first: 0, last: source.lastOwn });
    const all: Edit[] = [];
    edits.emit((edit) => all.push(edit));
    if (all.some((edit) => edit.end > end)) return all.forEach((edit) => this.stream.add(edit));
    const within = all.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
    this.stream.add({ start, end, text: this.composer.realign(source, applyEdits(source.body, within)) });
  }

  /** `<< s p o >>` may stand alone before a graph's brace, but Oxigraph reads it only with a dot. */
  private endBareReifier({ layout, tokens }: StatementText, edits: TokenEdits): void {
    const { last } = layout.lists[0].subject;
    if (tokens[last].type !== '>>' || tokens[edits.deleted.indexOf(0, last + 1)].type !== '}') return;
    this.stream.add({ start: tokens[last].end, end: tokens[last].end, text: ' .' });
  }

  /** `Kept` or `Removed` if that is the fate of all its triples. */
  private fateOf(statement: number): Fate {
    const { fates } = this.patch;
    const { start, end } = this.document.triplesOf(statement);
    for (let triple = start + 1; triple < end; triple++) if (fates[triple] !== fates[start]) return Fate.Replaced;
    return start === end ? Fate.Kept : fates[start];
  }

  private isLabelled(statement: number): boolean {
    const { anonymous, anonymousEnds } = this.document.tables;
    const first = anonymousEnds.before(statement);
    return first < anonymousEnds.data[statement] && this.patch.labels.has(anonymous.data[first]);
  }

  private erase(statement: number, known?: StatementText): void {
    const { document, stream } = this;
    if (isLineBased(document.format) && statement > 0) {
      // A line has no comments inside, so it need not be parsed again.
      const { start, end } = document.extentOf(statement);
      return stream.erase(start, this.leadOf(statement), [], end);
    }
    const source = known ?? new StatementText(document, statement);
    const gaps = source.tokens.slice(0, source.lastOwn + 1).map((_, token) => source.gapBefore(token));
    stream.erase(source.origin, gaps[0], gaps.slice(1), source.tokens[source.lastOwn].end);
  }

  private composeMolecules(source: StatementText): void {
    const { document, composer, molecules } = this;
    const { end } = document.triplesOf(source.statement);
    for (; this.composed < molecules.length && molecules[this.composed].beside < end; this.composed++) {
      const molecule = molecules[this.composed];
      const list = source.layout.entryOf(molecule.beside - source.firstTriple)?.list ?? source.layout.lists[0];
      this.waiting ??= this.placeAfter(
        source.statement,
        breakBefore(source, composer.lineBreak),
        hasLineBreak(source.body),
      );
      const place = { scope: document.scopeOf(this.waiting.after + 1) };
      this.waiting.text += this.waiting.gap + composer.molecule(source, list, molecule, place);
    }
  }

  /** A surrogate should not cut in between statements that go on about the same subject, even after a prefix. */
  private placeAfter(model: number, lineStart: string, hasManyLines: boolean): Waiting {
    const { document, composer } = this;
    const { subjects, graphs } = document.triples;
    const own = document.triplesOf(model).end - 1;
    const goesOn = (statement: number): boolean => {
      const triple = document.triplesOf(statement).end - 1;
      return (
        statement < document.statementCount &&
        document.kindOf(statement) === StatementKind.Triples &&
        document.tables.openGraphs.before(statement) === document.tables.openGraphs.before(model) &&
        subjects.data[triple] === subjects.data[own] &&
        graphs.get(triple) === graphs.get(own)
      );
    };
    let after = model;
    let next = after + 1;
    for (let resumed = this.skipPrefixes(next); goesOn(resumed); resumed = this.skipPrefixes((next = resumed + 1))) {
      if (this.fateOf(resumed) !== Fate.Removed) after = resumed;
      else if (resumed > next) after = resumed - 1;
    }

    // Where the line goes on with another statement, the surrogate goes on that line too.
    const space = this.followsTriples(after + 1) ? this.leadOf(after + 1) : undefined;
    if (space && !hasLineBreak(space) && !isLineBased(document.format)) return { text: '', after, gap: ' ' };

    // A blank line, if the file sets its subjects apart with one.
    const neighbour = [next, model].find((statement) => this.followsTriples(statement));
    const lead = neighbour === undefined ? this.leadNear(next) : this.leadOf(neighbour);
    const isSpaced = lead === undefined ? hasManyLines : hasBlankLine(lead);
    const blankLines = isSpaced ? (blankLinesOf(lead ?? '') ?? composer.lineBreak) : '';
    return { text: '', after, gap: blankLines + lineStart };
  }

  /** Where prefixes are declared between subjects, what stands before the next one. */
  private leadNear(statement: number): string | undefined {
    return this.skipPrefixes(statement) > statement ? this.leadOf(statement) : undefined;
  }

  /** The first statement from this one on that declares no new prefix. */
  private skipPrefixes(from: number): number {
    const { document } = this;
    const declaresPrefix = (statement: number): boolean => {
      if (statement >= document.statementCount || document.kindOf(statement) !== StatementKind.Directive) return false;
      const [before, after] = [document.scopeOf(statement), document.scopeOf(statement + 1)];
      return after.parent === before && after.declared !== undefined && after.declared.shadowed === undefined;
    };
    let statement = from;
    while (declaresPrefix(statement)) statement++;
    return statement;
  }

  /** Whether this statement and the one before it are both triples, in the same braces if any. */
  private followsTriples(statement: number): boolean {
    const { document } = this;
    const { openGraphs } = document.tables;
    return (
      statement > 0 &&
      statement < document.statementCount &&
      document.kindOf(statement) === StatementKind.Triples &&
      document.kindOf(statement - 1) === StatementKind.Triples &&
      openGraphs.before(statement) === openGraphs.before(statement - 1)
    );
  }

  private leadOf(statement: number): string {
    const text = this.document.textOf(this.document.extentOf(statement));
    return text.slice(0, skipTrivia(text, 0));
  }

  private insertWaiting(): void {
    const { document, waiting } = this;
    if (!waiting) return;
    this.waiting = undefined;
    const { end } = document.extentOf(waiting.after);
    if (document.text.slice(end - 1, end) !== '}') return this.stream.insertAfter(end, waiting.text);
    // The graph's brace ends the statement, and the surrogate belongs inside.
    const source = new StatementText(document, waiting.after);
    const gap = source.gapBefore(source.lastOwn + 1);
    this.stream.insertBeforeBrace(end - 1 - gap.length, ` .${waiting.text.replace(/\s*\.$/, '')}`);
  }
}
