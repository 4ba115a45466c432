// A join is planned well only where its patterns stand together. This gathers them, by changes that keep every row.
import type * as Tree from '@traqula/rules-sparql-1-2';
import { applyEdits, type Edit, type Span } from '../../base/text';
import { XSD } from '../../base/vocabulary';
import { extensionOf } from './extensions';
import { boundBy, namesOf, triplesIn } from './groups';
import { keyOf, variablesOf, type Atom } from './model';
import type { Names } from './names';
import { affectsPath } from './paths';
import { inserting, spanOf, type Source } from './source';
import { atomsOf, spanOfAll, StatementReader, type Statement } from './statements';
import type { Storage } from './storage';
import { tellsRowsApart, variablesIn, variablesInScope, wildcardOf } from './tree';
import { Layout } from './write/layout';

/** Each gets a copy of what follows the UNION. */
const MOST_BRANCHES = 4;

/** A basic graph pattern, or those that end the branches of a UNION, and the later patterns that join them. */
interface Meeting {
  hosts: Statement[][];
  guests: { statements: Statement[]; from: Span }[];
  /** The variables of the BIND and OPTIONAL that guests would pass, but for those that all rows have before. */
  barred: Set<string>;
}

/**
 * The query with patterns moved up past BIND and OPTIONAL, into the branches of a UNION that starts their group, and
 * out of an OPTIONAL that always matches. Nothing if none moves.
 */
export function gathered(source: Source, root: Tree.Query, names: Names, storage: Storage): string | undefined {
  const isCast = (name: Tree.TermIri): boolean => names.resolve(name)?.startsWith(XSD) ?? false;
  // What a store computes may depend on the written order.
  if (tellsRowsApart(root, isCast) || triplesIn(root).some((triple) => extensionOf(triple, names))) return undefined;
  const edits = new Gatherer(source, names, storage).editsIn(root);
  if (edits.length === 0) return undefined;
  // Columns come in the order of first mention.
  const [wildcard, columns] = [wildcardOf(root), variablesInScope(root)];
  if (wildcard && columns.length > 0) edits.push(source.replacing(spanOf(wildcard), columns.join(' ')));
  return applyEdits(
    source.text,
    edits.sort((a, b) => a.start - b.start || a.end - b.end),
  );
}

class Gatherer {
  private readonly reader: StatementReader;
  private readonly layout: Layout;

  constructor(
    private readonly source: Source,
    names: Names,
    private readonly storage: Storage,
  ) {
    this.reader = new StatementReader(source, names);
    this.layout = new Layout(source);
  }

  /** EXISTS is not entered: what is bound outside it would change what may move. */
  editsIn(part: Tree.Query | Tree.Pattern): Edit[] {
    if (part.type === 'query') return part.where ? this.editsIn(part.where) : [];
    if (!('patterns' in part) || part.subType === 'service') return [];
    const inner = part.patterns.flatMap((pattern) => this.editsIn(pattern));
    if (part.subType === 'union') return inner;
    return [...inner, ...this.meetingsIn(part.patterns).flatMap((meeting) => this.editsFor(meeting))];
  }

  private meetingsIn(group: Tree.Pattern[]): Meeting[] {
    const patterns = group.filter(({ subType }) => subType !== 'filter');
    const meetings: Meeting[] = [];
    /** What every row so far has matched, and so has bound. */
    const [matched, certain]: [Atom[], Set<string>] = [[], new Set()];
    let meeting: Meeting | undefined;
    for (const [index, pattern] of patterns.entries()) {
      const statements =
        pattern.subType === 'bgp' ? this.reader.read(pattern) : this.sureOf(pattern, matched, patterns.slice(0, index));
      // Patterns that only filters part are one join already.
      const continues = pattern.subType === 'bgp' && patterns[index - 1]?.subType === 'bgp' && !meeting?.guests.length;
      if (statements && meeting && !continues && this.mayJoin(meeting, statements, certain)) {
        meeting.guests.push({ statements, from: pattern.subType === 'bgp' ? spanOfAll(statements) : spanOf(pattern) });
      } else if (statements && pattern.subType === 'bgp') {
        meetings.push((meeting = { hosts: [statements], guests: [], barred: new Set() }));
      } else if (pattern.subType === 'bind' || pattern.subType === 'optional') {
        for (const name of namesOf(variablesIn(pattern))) if (!certain.has(name)) meeting?.barred.add(name);
        continue;
      } else if (index === 0 && pattern.subType === 'union' && isPlainUnion(pattern)) {
        const ends = pattern.patterns.map(({ patterns }) => patterns.findLast((one) => one.subType === 'bgp'));
        const hosts = ends.flatMap((end) => (end ? [this.reader.read(end)] : []));
        meetings.push((meeting = { hosts, guests: [], barred: new Set() }));
        const [first, ...others] = pattern.patterns.map(({ patterns }) => boundBy(patterns));
        for (const name of first) if (others.every((names) => names.includes(name))) certain.add(name);
        continue;
      } else {
        meeting = undefined;
        continue;
      }
      matched.push(...atomsOf(statements));
      for (const name of atomsOf(statements).flatMap(variablesOf)) certain.add(name);
    }
    return meetings;
  }

  private mayJoin({ hosts, barred }: Meeting, statements: Statement[], certain: ReadonlySet<string>): boolean {
    const variables = atomsOf(statements).flatMap(variablesOf);
    // A label must not end up in two basic graph patterns.
    if (hosts.length > 1 && statements.some((statement) => this.reader.hasLabel(statement))) return false;
    return variables.some((name) => certain.has(name)) && !variables.some((name) => barred.has(name));
  }

  /** The statements of an OPTIONAL that, in this data, finds something for every row. */
  private sureOf(pattern: Tree.Pattern, matched: Atom[], before: Tree.Pattern[]): Statement[] | undefined {
    if (pattern.subType !== 'optional' || pattern.patterns.length !== 1) return undefined;
    const [only] = pattern.patterns;
    if (only.subType !== 'bgp') return undefined;
    if (this.source.gaps(spanOf(pattern)).some(({ text }) => text.includes('#'))) return undefined;
    const statements = this.reader.read(only);
    const atoms = atomsOf(statements);
    const mentioned = [...namesOf(variablesIn(before)), ...atoms.flatMap(variablesOf)];
    const isSure = (atom: Atom): boolean => {
      const { subject, object } = atom;
      const isFree = object.kind === 'variable' && mentioned.filter((name) => name === keyOf(object)).length === 1;
      const star = matched.filter((other) => keyOf(other.subject) === keyOf(subject));
      return isFree && this.storage.implies(star, atom);
    };
    return atoms.every(isSure) ? statements : undefined;
  }

  private editsFor({ hosts, guests }: Meeting): Edit[] {
    const { source, layout, storage } = this;
    const moving = guests.flatMap(({ statements }) => statements);
    const atoms = atomsOf([...hosts.flat(), ...moving]);
    if (
      guests.length === 0 ||
      !atoms.some((atom) => affectsPath(atom, storage)) ||
      atoms.some((atom) => storage.mayBeComputed(atom))
    )
      return [];
    const texts = guests.map(({ statements }) =>
      withDot(source.slice(spanOfAll(statements)), this.endsInDot(statements)),
    );
    const arrivals = hosts.flatMap((statements): Edit[] => {
      const { start, end } = statements[statements.length - 1];
      const gap = source.slice({ start: end, end: source.tokens[source.indexAt(end)].start });
      const lineEnd = gap.search(/[\r\n]/);
      const at = end + Math.max(0, lineEnd);
      const separator = lineEnd < 0 ? ' ' : layout.newline + layout.indentAt(start);
      return [
        { start: end, end, text: withDot('', this.endsInDot(statements)) },
        inserting(at, texts.map((text) => separator + text).join('')),
      ];
    });
    return [...arrivals, ...guests.map(({ from }) => layout.remove(this.withLooseDot(from)))];
  }

  private endsInDot(statements: Statement[]): boolean {
    return this.source.tokens[this.source.indexAt(spanOfAll(statements).end) - 1].text === '.';
  }

  /** A dot may follow the braces of an OPTIONAL. */
  private withLooseDot(span: Span): Span {
    const next = this.source.tokens[this.source.indexAt(span.end)];
    return next.text === '.' ? { start: span.start, end: next.end } : span;
  }
}

function withDot(text: string, hasDot: boolean): string {
  return hasDot ? text : `${text} .`;
}

/** Whether its branches are triple patterns, with filters that would not see the variables of any added ones. */
function isPlainUnion({ patterns: branches }: Tree.PatternUnion): boolean {
  const isPlain = ({ patterns }: Tree.PatternGroup): boolean => {
    const bound = boundBy(patterns);
    return (
      patterns.some(({ subType }) => subType === 'bgp') &&
      patterns.every(({ subType }) => subType === 'bgp' || subType === 'filter') &&
      namesOf(variablesIn(patterns)).every((name) => bound.includes(name))
    );
  };
  return branches.length <= MOST_BRANCHES && branches.every(isPlain);
}
