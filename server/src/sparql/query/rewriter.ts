import type * as Tree from '@traqula/rules-sparql-1-2';
import { Refusal } from '../../base/refusal';
import { applyEdits, type Edit } from '../../base/text';
import { XSD } from '../../base/vocabulary';
import { distinctRows } from './write/block';
import { isSearch } from './extensions';
import { boundBy, filteredIn, hasDistinctRows, isJoined, mayLeaveUnbound, withRuns } from './groups';
import { Layout } from './write/layout';
import type { Names } from './names';
import { hasDistinctValues, numberBranches, numberRows } from './numbering';
import { Runs } from './runs';
import { mayRepeat, type Scope } from './scope';
import { inserting, spanOf, writtenAt, type Source } from './source';
import type { Storage } from './storage';
import {
  aggregatesOf,
  countsRows,
  equatedIn,
  existsIn,
  expressionsOf,
  find,
  isShortConstruct,
  tellsRowsApart,
  variablesInScope,
  wildcardOf,
} from './tree';

/** What the patterns before a group have bound. */
interface Bindings {
  /**
   * To something other than a surrogate. A row of the group that binds one to a surrogate joins with nothing there,
   * so it needs no guard.
   */
  checked: ReadonlySet<string>;
  /** To anything, as far as a store is likely to pass it on. */
  known: ReadonlySet<string>;
  /** The variables that the filters of the groups around it test. */
  filtered?: ReadonlySet<string>;
  /** For members, the variables of their surrogates. */
  surrogates?: ReadonlyMap<string, string>;
}

const NOTHING: Bindings = { checked: new Set(), known: new Set() };

/**
 * Walks a query and replaces each basic graph pattern by one that has the same rows on the factorized data.
 * The methods return whether the part they rewrote now binds variables of ours.
 */
export class Rewriter {
  private readonly edits: Edit[] = [];
  private readonly layout: Layout;
  private readonly runs: Runs;
  private readonly alwaysCounted: boolean;

  constructor(
    private readonly source: Source,
    private readonly root: Tree.Query,
    private readonly names: Names,
    private readonly storage: Storage,
  ) {
    this.layout = new Layout(source);
    this.runs = new Runs(source, root, names, this.layout);
    const isPure = (name: Tree.TermIri): boolean => names.resolve(name)?.startsWith(XSD) || isSearch(name, names);
    this.alwaysCounted = tellsRowsApart(root, isPure);
  }

  /** @param defaults How many graphs are named to make up the default graph. */
  rewrite(defaults: number, alternatives: Scope['alternatives']): string {
    const { root, names, storage } = this;
    const graph = defaults === 0 ? 'default' : defaults === 1 ? 'one' : 'merge';
    // A template's blank nodes are new for every row.
    const isBlank = (node: Tree.Sparql12Nodes): boolean => node.type === 'term' && node.subType === 'blankNode';
    const counted = root.subType === 'construct' ? find(root.template, isBlank).length > 0 : root.subType !== 'ask';
    const columnless = wildcardOf(root) !== undefined && variablesInScope(root).length === 0;
    const equated = new Set(equatedIn(root));
    this.query(root, { names, storage, counted, columnless, graph, equated, alternatives, isRepeated: false });
    if (this.edits.length === 0) return this.source.text;
    if (root.subType === 'construct' && isShortConstruct(root)) this.spellOutTemplate(root);
    this.declareLink();
    return applyEdits(
      this.source.text,
      this.edits.sort((a, b) => a.start - b.start || a.end - b.end),
    );
  }

  private query(query: Tree.Query, outer: Scope): boolean {
    if (!query.where) return false;
    const counted = this.alwaysCounted || countsRows(query, outer.counted);
    const known = new Set(boundBy(query.values ? [query.values] : []));
    const scope = { ...outer, counted, isRepeated: known.size > 0 };
    const leaks = this.closedGroup(query.where, scope, { ...NOTHING, known }, query !== this.root || known.size > 0);
    this.exists(expressionsOf(query), outer, { ...NOTHING, known: new Set(boundBy(query.where.patterns)) });
    if (!leaks) return false;

    const wildcard = wildcardOf(query);
    const comparesRows = aggregatesOf(query).some(
      ({ distinct, expression }) => distinct && expression[0].type === 'wildcard',
    );
    if (!wildcard && !comparesRows) return false;
    const variables = variablesInScope(query).join(' ');
    if (!variables && wildcard && query === this.root) {
      const cause = 'SELECT * without variables would show those that rewriting adds';
      throw new Refusal(`${cause}. Use ASK or COUNT(*), or name a variable.`, spanOf(wildcard).start);
    }
    const projection = variables || this.names.fresh('none');
    if (wildcard) {
      this.edits.push(this.source.replacing(spanOf(wildcard), projection));
      return !variables;
    }
    const { start, end } = spanOf(query.where);
    this.insert(start, `{ SELECT ${projection} WHERE `);
    this.insert(end, ' }');
    return false;
  }

  /**
   * A group whose filters see nothing outside it. If triples may be stored twice, one DISTINCT around it all is far
   * quicker than one around each part, which would keep the store from looking one part up from another.
   */
  private closedGroup(
    group: Tree.PatternGroup | Tree.PatternGraph,
    scope: Scope,
    before: Bindings,
    isJoined = true,
  ): boolean {
    const patterns = group.subType === 'graph' ? [group] : group.patterns;
    const isWrapped =
      scope.counted &&
      !scope.distinct &&
      !this.alwaysCounted &&
      scope.graph !== 'each' &&
      writtenAt(group) &&
      !(patterns.length === 1 && patterns[0].subType === 'union' && !isJoined) &&
      hasDistinctRows(patterns, this.names) &&
      this.runs.atomsIn(patterns).some((atom) => mayRepeat(atom, scope)) &&
      boundBy(patterns).length > 0;
    if (!isWrapped && group.subType === 'group') return this.group(patterns, scope, before);
    if (!isWrapped && group.subType === 'graph') {
      const graph = group.name.subType === 'variable' ? 'each' : 'one';
      return this.group(group.patterns, { ...scope, graph }, { ...before, checked: new Set() });
    }
    const own = new Set(boundBy(patterns));
    const distinct = new Set(own);
    const { start, end } = spanOf(group);
    const opening = { start, end: start, text: '' };
    this.edits.push(opening);
    this.group(patterns, { ...scope, distinct, isRepeated: false }, { ...before, known: new Set() });
    const { open, close } = distinctRows([...distinct], isJoined, mayLeaveUnbound(patterns));
    const isBraced = group.subType === 'group';
    opening.text = isBraced ? `${open} ` : `${open} { `;
    this.insert(end, isBraced ? ` ${close}` : ` } ${close}`);
    return distinct.size > own.size;
  }

  private group(patterns: Tree.Pattern[], outer: Scope, before: Bindings): boolean {
    // Within a DISTINCT of ours, Virtuoso needs the subqueries beside a UNION to compile the query at all.
    const hasUnion = !outer.distinct && patterns.some(({ subType }) => subType === 'union');
    const scope = { ...outer, meetsUnion: outer.meetsUnion || hasUnion };
    const parts = withRuns(patterns);
    /** Bound by the patterns so far. Only these carry into OPTIONAL, MINUS and EXISTS. */
    const bound = new Set<string>();
    // Stores start at VALUES, wherever it is written.
    const known = new Set([...before.known, ...boundBy(patterns.filter(({ subType }) => subType === 'values'))]);
    const joined = parts.filter((part) => Array.isArray(part) || isJoined(part));
    const repeated = { ...scope, isRepeated: true };
    const given = new Set<string>();
    const filtered = new Set([...(before.filtered ?? []), ...filteredIn(patterns)]);
    let followsPath = false;
    let surrogates: Bindings['surrogates'];

    const visit = (part: (typeof parts)[number]): boolean => {
      const all = { checked: new Set([...before.checked, ...bound]), known: new Set(known), filtered };
      const inner = joined.length > 1 ? repeated : scope;
      if (Array.isArray(part)) {
        const isFirst = !scope.isRepeated && part === joined[0];
        const rewritten = this.runs.rewrite(part, patterns, scope, { ...before, ...all, given, followsPath, isFirst });
        this.edits.push(...rewritten.edits);
        for (const name of rewritten.checked) bound.add(name);
        surrogates ??= rewritten.surrogates;
        return rewritten.leaks;
      }
      switch (part.subType) {
        case 'group':
        case 'graph':
          return this.closedGroup(part, inner, all);
        case 'union':
          if (scope.distinct) this.tellApart(scope.distinct, 'branch', (variable) => numberBranches(part, variable));
          return part.patterns
            .map((branch) => this.closedGroup(branch, { ...inner, meetsUnion: true }, all))
            .includes(true);
        case 'values':
          if (scope.distinct && !hasDistinctValues(part, this.names))
            this.tellApart(scope.distinct, 'row', (variable) => numberRows(part, variable, this.source));
          return false;
        case 'optional': {
          // Plain patterns can go on from the surrogate that a row has found. Anything else needs the member itself.
          const isPlain = part.patterns.every(({ subType }) => subType === 'bgp' || subType === 'filter');
          return this.group(part.patterns, repeated, {
            known: all.known,
            checked: bound,
            ...(isPlain && { surrogates }),
          });
        }
        case 'select':
          return this.query(part, scope);
        case 'minus':
          this.group(
            part.patterns,
            { ...this.uncounted(scope), isSubtracted: true, isRepeated: false },
            { ...NOTHING, checked: bound },
          );
          return false;
        case 'filter':
          this.exists(part.expression, scope, { checked: bound, known: new Set([...known, ...boundBy(patterns)]) });
          return false;
        case 'bind':
          this.exists(part.expression, scope, { checked: bound, known });
          return false;
        default: // SERVICE asks another store, whose data is not the factorized one.
          return false;
      }
    };
    let leaks = false;
    for (const part of parts) {
      const { pathStarts } = this.runs;
      leaks = visit(part) || leaks;
      followsPath ||= joined.includes(part) && this.runs.pathStarts > pathStarts;
      if (!Array.isArray(part) && part.subType === 'values') for (const name of boundBy([part])) given.add(name);
      for (const name of boundBy([part].flat())) known.add(name);
    }
    return leaks;
  }

  /** Adds the variable that the edits bind to a DISTINCT of ours. */
  private tellApart(distinct: Set<string>, name: string, numbering: (variable: string) => Edit[]): void {
    const variable = this.names.fresh(name);
    distinct.add(variable);
    for (const edit of numbering(variable)) this.edits.push(edit);
  }

  private exists(part: unknown, scope: Scope, before: Bindings): void {
    for (const { args } of existsIn(part))
      this.group(args.patterns, { ...this.uncounted(scope), isTest: true, isRepeated: true }, before);
  }

  private uncounted(scope: Scope): Scope {
    return { ...scope, counted: this.alwaysCounted, distinct: undefined, columnless: false };
  }

  /** `CONSTRUCT WHERE { … }` uses its pattern as its template, which must stay as it was. */
  private spellOutTemplate(query: Tree.QueryConstruct): void {
    const { tokens } = this.source;
    const keyword = tokens.find(({ text }) => /^construct$/i.test(text));
    const open = tokens.find(({ text }) => text === '{');
    const close = tokens.slice(this.source.indexAt(spanOf(query.template).end)).find(({ text }) => text === '}');
    if (keyword && open && close) this.insert(keyword.end, ` ${this.source.text.slice(open.start, close.end)}`);
  }

  private declareLink(): void {
    const { declaration } = this.names;
    if (!declaration) return;
    const { source, layout } = this;
    const last = this.root.context.at(-1);
    const { start } = source.tokens[last ? source.indexAt(spanOf(last).end) : 0];
    const lineEnd = last ? source.slice({ start: spanOf(last).end, end: start }).search(/[\r\n]/) : -1;
    if (last && lineEnd >= 0) {
      this.insert(spanOf(last).end + lineEnd, layout.newline + layout.indentAt(spanOf(last).start) + declaration);
    } else {
      this.insert(start, declaration + (last ? ' ' : layout.newline + layout.indentAt(start)));
    }
  }

  private insert(offset: number, text: string): void {
    this.edits.push(inserting(offset, text));
  }
}
