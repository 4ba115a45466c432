import type * as Tree from '@traqula/rules-sparql-1-2';
import type { Edit, Span } from '../../base/text';
import { Block, type Surroundings } from './write/block';
import { searchedBy } from './extensions';
import { isJoined } from './groups';
import { asWritten, withComments, type Layout, type Line } from './write/layout';
import { isInvented, isNullable, keyOf, SIDES, variablesOf, type Atom, type Path } from './model';
import type { Names } from './names';
import { affectsPath } from './paths';
import type { Scope } from './scope';
import { spanOf, type Source } from './source';
import { spareSubjects } from './plan/stand-ins';
import { atomsOf, spanOfAll, StatementReader, type Statement } from './statements';
import { seesAllVariables } from './tree';

export interface RewrittenRun {
  edits: Edit[];
  /** Whether it now binds variables of ours. */
  leaks: boolean;
  /** The variables that it binds to something other than a surrogate. */
  checked: string[];
  /** The variables that each of its rows has for the surrogates of members. */
  surrogates?: ReadonlyMap<string, string>;
}

/** Turns runs of basic graph patterns into edits, and leaves as written what it can. */
export class Runs {
  /** How many of the runs so far now start with a path. */
  pathStarts = 0;
  private readonly reader: StatementReader;
  private readonly statements = new Map<Tree.PatternBgp, Statement[]>();
  private readonly moved = new Set<Tree.Pattern>();
  private readonly seesAllVariables: boolean;

  constructor(
    private readonly source: Source,
    root: Tree.Query,
    names: Names,
    private readonly layout: Layout,
  ) {
    this.reader = new StatementReader(source, names);
    this.seesAllVariables = seesAllVariables(root);
  }

  /** Those that give the group its rows. */
  atomsIn(patterns: Tree.Pattern[]): Atom[] {
    return patterns.flatMap((pattern) => {
      if (pattern.subType === 'bgp') return atomsOf(this.read(pattern));
      return 'patterns' in pattern && pattern.subType !== 'minus' ? this.atomsIn(pattern.patterns) : [];
    });
  }

  rewrite(
    run: Tree.PatternBgp[],
    group: Tree.Pattern[],
    outer: Scope,
    before: Omit<Surroundings, 'spare' | 'counted'>,
  ): RewrittenRun {
    const blocks = run.map((pattern) => this.read(pattern));
    const statements = blocks.flat();
    const searches = this.searchesOf(atomsOf(statements), group, outer.names);
    const atoms = [...atomsOf(statements), ...searches.values()];
    const moved = [...searches.keys()].map((span) => this.layout.remove(span));
    const data = atoms.filter(({ extension }) => !extension);
    const checked = data.flatMap((atom) =>
      SIDES.filter((side) => atom[side].kind === 'variable').map((side) => keyOf(atom[side])),
    );
    const mayChange = data.some((atom) => {
      const isFree = SIDES.every((side) => atom[side].kind === 'variable');
      return affectsPath(atom, outer.storage) || (isFree && isNullable(atom.path));
    });
    if (!mayChange && !outer.distinct && !before.followsPath) return { edits: [], leaks: false, checked };

    const hasCompany = group.some((pattern) => isJoined(pattern) && !run.some((own) => own === pattern));
    const scope = {
      ...outer,
      isRepeated:
        outer.isRepeated ||
        (hasCompany && !atoms.some((atom) => variablesOf(atom).some((name) => before.known.has(name)))),
    };
    const unseen = spareSubjects(atoms, (name) => this.isConfined(name, statements));
    const [spare, counted] = scope.counted ? [new Set<string>(), unseen] : [unseen, undefined];
    const surroundings = { ...before, spare, counted };
    if (atoms.some(({ extension }) => extension === 'function')) {
      this.attachComments(blocks);
      const { lines, leaks } = aroundFunctions(atoms, scope, surroundings);
      return { edits: [...this.replaceAll(blocks, lines), ...moved], leaks, checked };
    }

    const block = new Block(atoms, scope, surroundings);
    if (block.startsWithPath) this.pathStarts++;
    const edits: Edit[] = [];
    // Statements that share a line are laid out together, as one of them may grow to several.
    const isCramped = statements.length > 1 && this.layout.isInOneLine(spanOfAll(statements));
    if (!isCramped && block.keepsPlaces(statements.map((statement) => statement.atoms))) {
      for (const statement of statements) {
        // A label must not end up in two basic graph patterns, and DISTINCT must see every blank node.
        const force =
          this.reader.hasLabel(statement) || (scope.distinct !== undefined && statement.atoms.some(isInvented));
        this.layout.attachComments(statement, statement.atoms);
        const lines = block.write(statement.atoms, force);
        if (lines) edits.push(this.layout.replace(statement, lines));
      }
    } else if (block.changesAny || scope.distinct) {
      this.attachComments(blocks);
      edits.push(...this.replaceAll(blocks, block.writeAll()), ...moved);
    }
    return { edits, leaks: block.leaks, checked, surrogates: block.surrogates };
  }

  private read(pattern: Tree.PatternBgp): Statement[] {
    const statements = this.statements.get(pattern) ?? this.reader.read(pattern);
    this.statements.set(pattern, statements);
    return statements;
  }

  /** Virtuoso wants `FILTER (bif:contains(?text, …))` beside the pattern that binds the text, so it goes where that does. */
  private searchesOf(atoms: Atom[], group: Tree.Pattern[], names: Names): Map<Span, Atom> {
    const searches = new Map<Span, Atom>();
    for (const filter of group.filter((pattern) => pattern.subType === 'filter')) {
      const name = searchedBy(filter, names);
      const text = atoms.find(({ object }) => keyOf(object) === name)?.object;
      if (!text || this.moved.has(filter)) continue;
      this.moved.add(filter);
      const { start, end } = spanOf(filter);
      const next = this.source.tokens[this.source.indexAt(end)];
      const path: Path = { kind: 'iri', text: this.source.slice({ start, end }) };
      const atom: Atom = { subject: text, path, object: text, offset: start, extension: 'search', isFilter: true };
      searches.set({ start, end: next.text === '.' ? next.end : end }, atom);
    }
    return searches;
  }

  private attachComments(blocks: Statement[][]): void {
    for (const statements of blocks) this.layout.attachComments(spanOfAll(statements), atomsOf(statements));
  }

  /** The filters between the blocks stay, and so come to stand after them all. */
  private replaceAll([first, ...others]: Statement[][], lines: Line[]): Edit[] {
    return [
      this.layout.replace(spanOfAll(first), lines),
      ...others.map((other) => this.layout.remove(spanOfAll(other))),
    ];
  }

  /** Whether nothing but the statements and `COUNT(?name)` can see what a variable, or the blank node that it stands for, is bound to. */
  private isConfined(name: string, statements: Statement[]): boolean {
    const label = this.reader.labelOf(name);
    const spellings = label ? [label] : [name, `$${name.slice(1)}`];
    const { tokens } = this.source;
    const isCount = (at: number): boolean =>
      [-2, -1, 1]
        .map((step) => tokens[at + step]?.text)
        .join('')
        .toUpperCase() === 'COUNT()';
    const uses = tokens.filter(({ text }, at) => spellings.includes(text) && !isCount(at));
    if (!label && uses.length > 0 && this.seesAllVariables) return false;
    return uses.every((use) => statements.some(({ start, end }) => use.start >= start && use.end <= end));
  }
}

/** A property function takes its arguments from what stands before it, so nothing moves past one. */
function aroundFunctions(atoms: Atom[], scope: Scope, surroundings: Surroundings): { lines: Line[]; leaks: boolean } {
  const [lines, known]: [Line[], Set<string>] = [[], new Set(surroundings.known)];
  let leaks = false;
  for (let start = 0, end; start < atoms.length; start = end) {
    const isFunction = atoms[start].extension === 'function';
    end = atoms.findIndex(({ extension }, index) => index > start && (extension === 'function') !== isFunction);
    const part = atoms.slice(start, (end = end < 0 ? atoms.length : end));
    if (isFunction) {
      lines.push(...part.flatMap((atom) => withComments(atom, [asWritten(atom)])));
      leaks ||= part.some(isInvented);
    } else {
      const block = new Block(part, scope, {
        ...surroundings,
        known: new Set(known),
        spare: new Set(),
        counted: undefined,
      });
      lines.push(...block.writeAll());
      leaks ||= block.leaks;
    }
    for (const name of part.flatMap(variablesOf)) known.add(name);
  }
  return { lines, leaks };
}
