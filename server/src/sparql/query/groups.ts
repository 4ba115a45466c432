// Facts about group patterns that decide how they are rewritten.
import type * as Tree from '@traqula/rules-sparql-1-2';
import { extensionOf } from './extensions';
import type { Names } from './names';
import { existsIn, find, inScope, variablesIn } from './tree';

export const namesOf = (variables: Tree.TermVariable[]): string[] => variables.map(({ value }) => `?${value}`);

/** Whether the pattern is joined with its neighbours, rather than applied to the rows before it. */
export function isJoined({ subType }: Tree.Pattern): boolean {
  return !['optional', 'minus', 'filter', 'bind'].includes(subType);
}

/** The patterns, with the basic graph patterns that only filters part as one list: to a store they are one join. */
export function withRuns(patterns: Tree.Pattern[]): (Tree.Pattern | Tree.PatternBgp[])[] {
  const parts: (Tree.Pattern | Tree.PatternBgp[])[] = [];
  let run: Tree.PatternBgp[] | undefined;
  for (const pattern of patterns) {
    if (pattern.subType !== 'bgp') parts.push(pattern);
    else if (run) run.push(pattern);
    else parts.push((run = [pattern]));
    if (pattern.subType !== 'bgp' && pattern.subType !== 'filter') run = undefined;
  }
  return parts;
}

/** The variables that a filter tests on their own, and so can be tested as soon as they are bound. */
export function filteredIn(patterns: Tree.Pattern[]): Set<string> {
  const conditions = (expression: Tree.Expression): Tree.Expression[] =>
    expression.type === 'expression' && expression.subType === 'operation' && expression.operator === '&&'
      ? expression.args.flatMap(conditions)
      : [expression];
  const tested = patterns
    .flatMap((pattern) => (pattern.subType === 'filter' ? conditions(pattern.expression) : []))
    .filter((condition) => existsIn(condition).length === 0)
    .map((condition) => new Set(namesOf(variablesIn(condition))));
  return new Set(tested.flatMap((names) => (names.size === 1 ? [...names] : [])));
}

export function boundBy(patterns: Tree.Pattern[]): string[] {
  return namesOf(patterns.flatMap(inScope));
}

/**
 * Whether any two of the group's rows differ in a variable that both bind, counting blank nodes and the nodes within
 * a sequence as variables, and the numbers of branches and of rows of VALUES too. Then DISTINCT over all of them
 * restores the rows, however often a triple is stored.
 */
export function hasDistinctRows(patterns: Tree.Pattern[], names: Names): boolean {
  return patterns.every((pattern) => {
    switch (pattern.subType) {
      case 'bgp':
        return triplesIn(pattern).every(
          (triple) => extensionOf(triple, names) !== 'function' && matchesOnce(triple.predicate),
        );
      case 'group':
      case 'optional':
      case 'union':
      case 'graph':
        return hasDistinctRows(pattern.patterns, names);
      case 'values':
        return pattern.values.length < 2 || inScope(pattern).length > 0;
      default:
        return !isJoined(pattern);
    }
  });
}

/** Whether some of the group's rows may lack a variable that others have. */
export function mayLeaveUnbound(patterns: Tree.Pattern[]): boolean {
  return patterns.some((pattern) => {
    if (pattern.subType === 'group' || pattern.subType === 'graph') return mayLeaveUnbound(pattern.patterns);
    if (pattern.subType === 'values') return pattern.values.some((row) => Object.values(row).includes(undefined));
    return ['optional', 'union', 'bind'].includes(pattern.subType);
  });
}

export function triplesIn(part: unknown): Tree.TripleNesting[] {
  const triples = find(part, (node): node is Tree.TripleNesting => node.type === 'triple');
  return triples.flatMap((triple) => [triple, ...triplesIn([triple.subject, triple.object, triple.annotations])]);
}

function matchesOnce(path: Tree.Path | Tree.TermVariable): boolean {
  if (path.type === 'term' || ['*', '+', '?'].includes(path.subType)) return true;
  if (path.subType === '!')
    return find(path.items, (node) => node.type === 'path' && node.subType === '^').length === 0;
  return path.subType !== '|' && path.items.every(matchesOnce);
}
