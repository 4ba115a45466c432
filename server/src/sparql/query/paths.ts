import {
  inventedVariable,
  isNullable,
  isStep,
  stepsOf,
  type Atom,
  type End,
  type IriStep,
  type Path,
  type Side,
} from './model';
import type { Names } from './names';
import { isFolded, type Storage } from './storage';

export function affectsPath({ path, object, extension }: Atom, storage: Storage): boolean {
  if (extension) return false;
  return isStep(path) ? storage.affects(path, object) : stepsOf(path).some((step) => storage.affects(step));
}

/** Makes triple patterns of sequences, inverses and negated sets, so that each node on the way can be checked. */
export function split(atom: Atom, names: Names): Atom[] {
  const { subject, path, object, offset, comments } = atom;
  if (path.kind === 'inverse') return split({ ...atom, subject: object, path: path.path, object: subject }, names);
  if (path.kind === 'negated') {
    return [{ ...atom, path: { ...path, kind: 'variable', variable: inventedVariable(names.fresh('edge')) } }];
  }
  if (path.kind !== 'sequence') return [atom];
  const nodes = [subject, ...path.paths.slice(1).map(() => inventedVariable(names.fresh('via'))), object];
  return path.paths.flatMap((part, index) =>
    split(
      {
        subject: nodes[index],
        path: part,
        object: nodes[index + 1],
        offset,
        comments: index === 0 ? comments : undefined,
      },
      names,
    ),
  );
}

/**
 * The path over the stored graph: `p` becomes `p | link/p | p/^link | link/p/^link`, or those that the data needs.
 * A walk may pass through a surrogate, and soundly so: an edge that reaches it reaches all its members.
 */
export function throughLinks(path: Path, storage: Storage, names: Names, object?: End): Path {
  if ('paths' in path) {
    const paths = path.paths.map((part) => throughLinks(part, storage, names));
    return { ...path, paths: path.kind === 'alternative' ? stepsFirst(paths) : paths };
  }
  if (!isStep(path)) return { ...path, path: throughLinks(path.path, storage, names) };
  const link: IriStep = { kind: 'iri', text: names.link };
  const edge: Path = path.kind === 'negated' ? { ...path, excluded: [...path.excluded, link] } : path;
  const routes = storage.placements(path, object).map((placement): Path => {
    const paths: Path[] = [edge];
    if (isFolded(placement, 'subject')) paths.unshift(link);
    if (isFolded(placement, 'object')) paths.push({ kind: 'inverse', path: link });
    return paths.length === 1 ? edge : { kind: 'sequence', paths };
  });
  return routes.length === 1 ? routes[0] : { kind: 'alternative', paths: routes };
}

/** Virtuoso fails on a long alternative that starts with a longer path and has a single step later. */
function stepsFirst(alternatives: Path[]): Path[] {
  const flat = alternatives.flatMap((path) => (path.kind === 'alternative' ? path.paths : [path]));
  const isShort = (path: Path): boolean => isStep(path.kind === 'inverse' ? path.path : path);
  return [...flat.filter(isShort), ...flat.filter((path) => !isShort(path))];
}

/** Whether a walk of one edge or more along the rewritten path can have a surrogate at the given end. */
export function exposesSurrogate(path: Path, side: Side, storage: Storage): boolean {
  if (isStep(path)) return storage.exposed(path).includes(side);
  if (path.kind === 'inverse') return exposesSurrogate(path.path, side === 'subject' ? 'object' : 'subject', storage);
  if (path.kind === 'repeat') return exposesSurrogate(path.path, side, storage);
  for (const part of side === 'subject' ? path.paths : path.paths.toReversed()) {
    if (exposesSurrogate(part, side, storage)) return true;
    if (path.kind === 'sequence' && !isNullable(part)) break;
  }
  return false;
}

/** Whether the rewritten path would count walks through a surrogate beside those through its members. */
export function countsSurrogates(path: Path, storage: Storage): boolean {
  if (isStep(path) || path.kind === 'repeat') return false;
  if (path.kind === 'inverse') return countsSurrogates(path.path, storage);
  const { kind, paths } = path;
  const meetsAt = (index: number): boolean =>
    exposesSurrogate({ kind, paths: paths.slice(0, index) }, 'object', storage) &&
    exposesSurrogate({ kind, paths: paths.slice(index) }, 'subject', storage);
  return paths.some((part, index) => countsSurrogates(part, storage) || (kind === 'sequence' && meetsAt(index)));
}
