import type { Placement } from '../footprint';

/** The subject or object of a pattern. Blank nodes have become variables. */
export interface End {
  /** `value` is a literal or a triple term: never a member, never a surrogate. */
  kind: 'variable' | 'iri' | 'value';
  text: string;
  /** The variables in it, each written with `?`. */
  variables: string[];
  /** Whether some of those variables are ours, not the user's. */
  invented?: boolean;
  iri?: string;
}

export interface IriStep {
  kind: 'iri';
  text: string;
  /** Nothing if only the store knows it: it is relative without a base, or its prefix is not declared. */
  iri?: string;
  /** What follows an undeclared prefix. */
  ending?: string;
}

/** Where a plan looks for the triples of a pattern, rather than wherever they may be stored. */
export interface Route {
  placements: Placement[];
  /** The ends at which that may find a surrogate that must not show. */
  exposed: Side[];
}

/** A path of one edge. */
export type Step = (
  IriStep | { kind: 'variable'; variable: End; excluded?: IriStep[] } | { kind: 'negated'; excluded: IriStep[] }
) & { route?: Route };

export type Path =
  | Step
  | { kind: 'inverse'; path: Path }
  | { kind: 'repeat'; path: Path; operator: '?' | '*' | '+' }
  | { kind: 'sequence' | 'alternative'; paths: Path[] };

/** A triple pattern or a path pattern. */
export interface Atom<P extends Path = Path> {
  subject: End;
  path: P;
  object: End;
  /** Where the user wrote it. */
  offset: number;
  /** Set if the store computes or obeys it, rather than looking it up. */
  extension?: Extension;
  /** For a search that is written as a filter, which is then the text of its path. */
  isFilter?: boolean;
  /** Copies of the pattern share them, as they are attached only once it is known which text is replaced. */
  comments?: Comments;
}

export interface Comments {
  /** The user's comments and blank lines above a pattern. */
  above: string[];
  /** The user's comment at the end of its line. */
  beside?: string;
}

/**
 * - `hint`: says how to run the pattern before it, or the query.
 * - `search`: tests the object of a plain triple pattern beside it.
 * - `function`: takes its arguments from the patterns before it, and gives rows.
 */
export type Extension = 'hint' | 'search' | 'function';

export type Side = 'subject' | 'object';

export const SIDES: readonly Side[] = ['subject', 'object'];

export function inventedVariable(name: string): End {
  return { kind: 'variable', text: name, variables: [name], invented: true };
}

/** Equal for `?x` and `$x`. */
export function keyOf(end: End): string {
  return end.kind === 'variable' ? end.variables[0] : end.text;
}

export function isStep(path: Path): path is Step {
  return path.kind === 'iri' || path.kind === 'variable' || path.kind === 'negated';
}

export function isTriple(atom: Atom): atom is Atom<Step> {
  return isStep(atom.path);
}

export function routed(atom: Atom<Step>, placements: Placement[], exposed: Side[]): Atom<Step> {
  return { ...atom, path: { ...atom.path, route: { placements, exposed } } };
}

/** Whether no row can match twice. */
export function matchesOnce(atom: Atom): boolean {
  return atom.extension !== 'function' && (isTriple(atom) || atom.path.kind === 'repeat');
}

export function stepsOf(path: Path): Step[] {
  if (isStep(path)) return [path];
  return 'paths' in path ? path.paths.flatMap(stepsOf) : stepsOf(path.path);
}

export function variablesOf({ subject, path, object }: Atom): string[] {
  return [...subject.variables, ...(path.kind === 'variable' ? path.variable.variables : []), ...object.variables];
}

/** Whether some of its variables are ours. */
export function isInvented({ subject, path, object }: Atom): boolean {
  return [subject, object, ...(path.kind === 'variable' ? [path.variable] : [])].some((end) => end.invented);
}

/** Whether the path matches without following an edge. */
export function isNullable(path: Path): boolean {
  if (isStep(path)) return false;
  if (path.kind === 'repeat' && path.operator !== '+') return true;
  if (!('paths' in path)) return isNullable(path.path);
  return path.kind === 'sequence' ? path.paths.every(isNullable) : path.paths.some(isNullable);
}

const BINDING_POWER = { alternative: 0, sequence: 1, inverse: 2, repeat: 3, negated: 4, iri: 4, variable: 4 };

export function printPath(path: Path, leastPower = 0): string {
  if (BINDING_POWER[path.kind] < leastPower) return `(${printPath(path)})`;
  switch (path.kind) {
    case 'iri':
      return path.text;
    case 'variable':
      return path.variable.text;
    case 'negated':
      return `!(${path.excluded.map((step) => step.text).join('|')})`;
    case 'inverse':
      return `^${printPath(path.path, BINDING_POWER.repeat)}`;
    case 'repeat':
      return printPath(path.path, BINDING_POWER.iri) + path.operator;
    default:
      return path.paths
        .map((part) => printPath(part, BINDING_POWER[path.kind]))
        .join(path.kind === 'sequence' ? '/' : '|');
  }
}
