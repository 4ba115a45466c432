import { compareText } from '../base/sort';
import type { Span } from '../base/text';
import { counted, excerpt, formatCount } from '../base/words';
import type { Work } from '../base/work';
import type { Graph } from '../graph/graph';
import { Names } from '../graph/names';
import { displayIri } from '../syntax/terms/iri';
import { type TermId, TermKind } from '../syntax/terms/terms';
import { ANY_CLASS } from './census';
import { type Form, formOf, LITERAL, NUMBER, PLAIN, RESOURCE, TAGGED } from './forms';
import type { Slip } from './slip';
import { type Source, sourcesOf } from './subjects';

const LONGEST_NAME = 80;

/** Of several values, and of one. */
const FORM_WORDS = new Map([
  [RESOURCE, ['are resources', 'is a resource']],
  [PLAIN, ['are plain strings', 'is a plain string']],
  [TAGGED, ['have a language tag']],
  [NUMBER, ['are numbers']],
  [LITERAL, ['are literals']],
]);

/** A slip without the graph's numbers. Terms are IRIs, or blank nodes as the file writes them. */
export interface SlipReport {
  start: number;
  kind: Slip['kind'];
  subject: string;
  property: string;
  message: string;
}

/** In the order of the text. */
export function* reportOnSlips(graph: Graph, slips: Slip[]): Work<SlipReport[]> {
  const { terms, molecules } = graph;
  const names = new Names(graph.document);
  const spell = (term: TermId): string =>
    terms.kind(term) === TermKind.Iri ? displayIri(terms.iriOf(term)) : names.of(term);
  const reports: SlipReport[] = [];
  for (const slip of slips) {
    yield;
    reports.push({
      start: spanOfSlip(graph, slip).start,
      kind: slip.kind,
      subject: spell(molecules.subjectOf(slip.node)),
      property: spell(slip.predicate),
      message: describeSlip(graph, names, slip),
    });
  }
  return reports.sort((a, b) => a.start - b.start || compareText(a.message, b.message));
}

/** With the evidence, as plain text on one line. */
export function describeSlip(graph: Graph, names: Names, slip: Slip): string {
  const name = (term: TermId): string => excerpt(names.of(term), LONGEST_NAME);
  const wordsFor = (form: Form): string[] => {
    if (form.startsWith('@')) return [`are tagged ${excerpt(form)}`, `is tagged ${excerpt(form)}`];
    const datatype = excerpt(names.ofIri(form.slice(2)), LONGEST_NAME);
    return FORM_WORDS.get(form) ?? [`are ${datatype}`, `is ${datatype}`];
  };
  const [count, property] = [formatCount(slip.count), name(slip.predicate)];
  switch (slip.kind) {
    case 'missing-property':
      return `${count} of ${counted(slip.total, 'instance')} of ${name(slip.class)} have ${property}, but this one does not.`;
    case 'odd-value': {
      const values = `${counted(slip.total, 'value')} of ${property}${slip.class === ANY_CLASS ? '' : ` in ${name(slip.class)}`}`;
      const own = wordsFor(formOf(graph.terms, slip.object))[1];
      return `${count} of ${values} ${wordsFor(slip.usual)[0]}, but ${name(slip.object)} ${own}.`;
    }
    case 'mistyped-value': {
      if (slip.count === 0)
        return `${name(slip.object)} occurs only here, while the file describes ${name(slip.meant)}.`;
      const verb = slip.predicate === graph.type ? 'the class' : property;
      return `${name(slip.object)} occurs only here, while ${count} subjects have ${verb} ${name(slip.meant)}.`;
    }
    case 'mistyped-property':
      return `${property} occurs only here, while ${count} subjects have ${name(slip.meant)}.`;
  }
}

/** The triples that hold the slip; for a missing property, the one that gives the class. */
export function sourcesOfSlip(graph: Graph, slip: Slip): Source[] {
  if (slip.kind === 'mistyped-property') return sourcesOf(graph, slip.node, slip.predicate);
  const [predicate, object] =
    slip.kind === 'missing-property' ? [graph.type, slip.class] : [slip.predicate, slip.object];
  const { objects } = graph.triples;
  return sourcesOf(graph, slip.node, predicate).filter(
    ({ triple }) =>
      objects.data[triple] === object ||
      graph.targetOf(triple)?.links.some((link) => graph.triples.subjects.data[link] === object),
  );
}

/** The triple to mark. What a member inherits is marked on its link. */
export function anchorOfSlip(graph: Graph, slip: Slip): number {
  const [source] = sourcesOfSlip(graph, slip);
  return source?.link ?? source?.triple ?? graph.molecules.firstTriple(slip.node);
}

export function spanOfSlip(graph: Graph, slip: Slip): Span {
  const triple = anchorOfSlip(graph, slip);
  const { predicate, object } = graph.document.spansOf(triple);
  if (slip.kind === 'mistyped-property' && !graph.isLink(triple)) return predicate;
  // Brackets can hold pages of text.
  return graph.terms.isUnnamed(graph.triples.objects.data[triple]) ? predicate : object;
}
