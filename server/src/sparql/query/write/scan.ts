// A lone pattern that is read once as it is stored, after which each surrogate gives way to its members.
import { variablesOf, type Atom, type Side, type Step } from '../model';
import { isConstant, isHeld, isTyping } from '../plan/order';
import type { Branch } from '../plan/plan';
import { mayBind, type Scope } from '../scope';
import { isFolded } from '../storage';
import { asWritten, braced, withComments, type Line } from './layout';
import { membersOrItself } from './triples';

/** Whether that is quicker than the planned branches, which read the pattern once for each way in which it is stored. */
export function scanPays(atom: Atom<Step>, [largest, ...smaller]: Branch[], scope: Scope): boolean {
  const { subject, path, object } = atom;
  const variables = variablesOf(atom);
  if (scope.isRepeated || !mayBind(scope) || new Set(variables).size < variables.length) return false;
  const sides = foldedSides(atom, scope);
  if (subject.kind !== 'variable' || sides.length === 0 || sides.some((side) => atom[side].kind !== 'variable'))
    return false;
  if (path.kind === 'negated' || (path.kind === 'variable' && (path.excluded || isConstant(object)))) return false;
  // In a join, Jena would start `?s a ?class` from every link.
  if (isTyping(atom) && !isConstant(object)) return true;
  if (smaller.length === 0) return false;
  return path.kind === 'variable' || sides.includes('object') || isHeld(largest.atoms[0], scope.storage);
}

/** @param isCounted Whether the subject is only counted, so that it is enough to have a row for each member. */
export function scanOf(atom: Atom<Step>, scope: Scope, isCounted: boolean): Line[] {
  const { names } = scope;
  const stored = { ...atom };
  const members = foldedSides(atom, scope).flatMap((side) => {
    const staysStored = side === 'subject' && isCounted;
    const holder = staysStored ? atom[side].text : names.fresh(side === 'subject' ? 'holder' : 'target');
    stored[side] = { ...atom[side], text: holder };
    return membersOrItself(holder, names.fresh('member'), atom[side].text, names.link).slice(0, staysStored ? 1 : 2);
  });
  let triples = [asWritten(stored)];
  if (atom.path.kind === 'variable')
    triples = braced('', [...triples, { text: `FILTER (${atom.path.variable.text} != ${names.link})` }]);
  return withComments(atom, [...triples, ...members]);
}

/** The object comes first, as there are fewer rows before the subjects' members are read. */
function foldedSides({ path, object }: Atom<Step>, { storage }: Scope): Side[] {
  const placements = storage.placements(path, object);
  return (['object', 'subject'] as const).filter((side) => placements.some((one) => isFolded(one, side)));
}
