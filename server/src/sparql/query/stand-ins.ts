import { keyOf, variablesOf, type Atom } from './model';
import { isFolded, type Storage } from './storage';

/**
 * Where rows are not counted, a subject that nothing else looks at need only exist, and every surrogate has a member.
 * So `SELECT DISTINCT ?unit { ?reading :unit ?unit }` can stay as it is, and never visits the members.
 *
 * @param isLocal Whether a variable is used by these patterns alone.
 * @param oneLink Whether the pairs that a member has through surrogates all come from the same one.
 */
export function markStandIns(
  atoms: Atom[],
  storage: Storage,
  isLocal: (name: string) => boolean,
  oneLink: boolean,
): void {
  const isAlwaysFolded = ({ path, object }: Atom): boolean =>
    path.kind === 'iri' && storage.placements(path, object).every((placement) => isFolded(placement, 'subject'));
  const subjects = new Set(atoms.flatMap(({ subject }) => (subject.kind === 'variable' ? [keyOf(subject)] : [])));
  for (const name of subjects) {
    const star = atoms.filter((atom) => variablesOf(atom).includes(name));
    const isSubjectOnly = star.every(({ path, object }) => path.kind === 'iri' && !object.variables.includes(name));
    if (!isSubjectOnly || !isLocal(name) || (star.length > 1 && !(oneLink && star.every(isAlwaysFolded)))) continue;
    for (const atom of star) if (atom.path.kind === 'iri') atom.path = { ...atom.path, standIn: true };
  }
}
