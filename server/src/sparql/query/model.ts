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
  /** Nothing if it is relative and there is no base. */
  iri?: string;
  /** Whether a surrogate may match as the subject, in place of its members. */
  standIn?: boolean;
}

/** A path of one edge. */
export type Step =
  IriStep | { kind: 'variable'; variable: End; excluded?: IriStep[] } | { kind: 'negated'; excluded: IriStep[] };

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
  /** The user's comments and blank lines above it. */
  above?: string[];
  /** The user's comment at the end of its line. */
  beside?: string;
}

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

export function stepsOf(path: Path): Step[] {
  if (isStep(path)) return [path];
  return 'paths' in path ? path.paths.flatMap(stepsOf) : stepsOf(path.path);
}

export function variablesOf({ subject, path, object }: Atom): string[] {
  return [...subject.variables, ...(path.kind === 'variable' ? path.variable.variables : []), ...object.variables];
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
