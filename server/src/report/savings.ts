import { compareText } from '../base/sort';
import { counted, formatCount } from '../base/words';
import type { Property } from '../detect/candidates';
import type { Group, Plan } from '../detect/plan';
import type { Graph } from '../graph/graph';
import { classesHeldBy, forEachUntypedInstance } from '../graph/untyped';
import { displayIri, localName } from '../syntax/terms/iri';
import type { TermId } from '../syntax/terms/terms';
import type { ClassCounts } from './class-counts';

export interface ClassSavings extends ClassCounts {
  term: TermId;
  /** The last segment of the class's IRI. */
  name: string;
  /** What the surrogates hold besides types, the most used first. */
  properties: Property[];
  formula1: number | undefined;
  groups: Group[];
}

/** The paper's %Savings; negative for growth. */
export function percentSaved(before: number, after: number): number {
  return before === 0 ? 0 : (100 * (before - after)) / before;
}

/** Every class of the graph, by what it saves. Each group counts under one class, so the figures add up. */
export function savingsByClass(graph: Graph, plan: Plan): ClassSavings[] {
  const groupsByClass = new Map<TermId, Group[]>();
  for (const group of plan.groups)
    groupsByClass
      .set(group.class, groupsByClass.get(group.class) ?? [])
      .get(group.class)
      ?.push(group);
  return Array.from(countInstances(graph, groupsByClass.keys()), ([term, instances]): ClassSavings => {
    const iri = graph.terms.iriOf(term);
    const groups = groupsByClass.get(term) ?? [];
    return {
      term,
      class: displayIri(iri),
      name: localName(iri),
      instances,
      members: groups.reduce((sum, group) => sum + group.members.length, 0),
      surrogates: groups.filter((group) => !group.existing).length,
      saved: groups.reduce((sum, group) => sum + group.saved, 0),
      properties: sharedProperties(graph, groups),
      formula1: plan.formula1.get(term),
      groups,
    };
  }).sort((a, b) => b.saved - a.saved || b.instances - a.instances || compareText(a.class, b.class));
}

/** "2,016 MeasureData share 296 combinations of floatValue, uom: factorizing saves 3,144 triples" */
export function describeSavings(graph: Graph, { name, members, groups, properties, saved }: ClassSavings): string {
  const names = properties.map((property) => propertyName(graph, property));
  const shown =
    names.length > 5
      ? `${names.slice(0, 4).join(', ')} and ${names.length - 4} more properties`
      : names.join(', ') || 'types';
  const outcome = saved < 0 ? `adds ${counted(-saved, 'triple')}` : `saves ${counted(saved, 'triple')}`;
  return `${formatCount(members)} ${name} ${finding(members, groups, shown)}: factorizing ${outcome}`;
}

function finding(members: number, groups: Group[], properties: string): string {
  if (groups.length > 0 && groups.every((group) => group.existing)) {
    const surrogates = groups.length === 1 ? 'an existing surrogate' : counted(groups.length, 'existing surrogate');
    return `${members === 1 ? 'matches' : 'match'} ${surrogates} in ${properties}`;
  }
  return `${members === 1 ? 'has' : 'share'} ${counted(groups.length, 'combination')} of ${properties}`;
}

/** Its last segment; an incoming edge is marked as in SPARQL: `^generatedObservation`. */
export function propertyName({ terms }: Graph, { predicate, incoming }: Property): string {
  return `${incoming ? '^' : ''}${localName(terms.iriOf(predicate))}`;
}

function sharedProperties(graph: Graph, groups: Group[]): Property[] {
  const uses = new Map<number, { property: Property; members: number }>();
  for (const { pairs, members } of groups) {
    for (const { predicate, incoming } of pairs) {
      if (predicate === graph.type) continue;
      const key = 2 * predicate + Number(incoming);
      const use = uses.get(key);
      if (use) use.members += members.length;
      else uses.set(key, { property: { predicate, incoming }, members: members.length });
    }
  }
  return [...uses.values()]
    .map(({ property, members }) => ({ property, members, name: propertyName(graph, property) }))
    .sort((a, b) => b.members - a.members || compareText(a.name, b.name))
    .map(({ property }) => property);
}

/** A surrogate is no instance, but its members are. */
function countInstances(graph: Graph, planned: Iterable<TermId>): Map<TermId, number> {
  const counts = new Map<TermId, number>();
  const { subjects, objects, graphs } = graph.triples;
  graph.forEachTyping((triple) => {
    const count = graph.surrogateNamed(graphs.get(triple), subjects.data[triple])?.links.length ?? 1;
    counts.set(objects.data[triple], (counts.get(objects.data[triple]) ?? 0) + count);
  });
  const held = graph.surrogates.flatMap(({ node }) => classesHeldBy(graph, node));
  forEachUntypedInstance(graph, [...planned, ...held], (_, made) => counts.set(made, (counts.get(made) ?? 0) + 1));
  return counts;
}
