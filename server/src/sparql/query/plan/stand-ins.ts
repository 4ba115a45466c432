// Where rows are not counted, a subject that nothing else looks at need only exist, and every surrogate has a member.
// So `SELECT DISTINCT ?unit { ?reading :unit ?unit }` can stay as it is, and never visits the members.
import type { Placement } from '../../footprint';
import { isTriple, keyOf, routed, variablesOf, type Atom } from '../model';
import { isFolded, mixedSides, type Storage } from '../storage';

/** @param isLocal Whether a variable is used by these patterns alone. */
export function spareSubjects(atoms: Atom[], isLocal: (name: string) => boolean): Set<string> {
  const subjects = new Set(atoms.flatMap(({ subject }) => (subject.kind === 'variable' ? [keyOf(subject)] : [])));
  const isEdge = ({ path, extension }: Atom): boolean => ['iri', 'variable'].includes(path.kind) && !extension;
  const isSubjectOnly = (name: string): boolean =>
    atoms
      .filter((atom) => variablesOf(atom).includes(name))
      .every((atom) => isEdge(atom) && keyOf(atom.subject) === name && variablesOf(atom).lastIndexOf(name) === 0);
  return new Set([...subjects].filter((name) => isSubjectOnly(name) && isLocal(name)));
}

/**
 * Lets a surrogate match in place of its members, in each star that lies wholly on it or wholly on the subject.
 * @param oneLink Whether the pairs that a member has through surrogates all come from the same one.
 */
export function standingIn(atoms: Atom[], storage: Storage, spare: ReadonlySet<string>, oneLink: boolean): Atom[] {
  const placementsOf = (atom: Atom): Placement[] => (isTriple(atom) ? storage.placements(atom.path, atom.object) : []);
  const isAlwaysFolded = (atom: Atom): boolean =>
    placementsOf(atom).every((placement) => isFolded(placement, 'subject'));
  return atoms.map((atom) => {
    const name = keyOf(atom.subject);
    if (!spare.has(name) || !isTriple(atom)) return atom;
    const star = atoms.filter(({ subject }) => keyOf(subject) === name);
    if (star.length > 1 && !(oneLink && star.every(isAlwaysFolded))) return atom;
    const placements = [...new Set(placementsOf(atom).map((one) => (isFolded(one, 'object') ? 'object' : 'neither')))];
    return routed(atom, placements, mixedSides(placements));
  });
}
