import type * as Tree from '@traqula/rules-sparql-1-2';
import { Refusal } from '../../base/refusal';
import type { Span } from '../../base/text';
import { RDF } from '../../base/vocabulary';
import { extensionOf } from './extensions';
import { inventedVariable, printPath, variablesOf, type Atom, type End, type IriStep, type Path } from './model';
import type { Names } from './names';
import { spanOf, writtenAt, type Source } from './source';

/** The patterns written about one subject, up to the dot, with all abbreviations spelled out. */
export interface Statement extends Span {
  atoms: Atom[];
}

export function atomsOf(statements: Statement[]): Atom[] {
  return statements.flatMap(({ atoms }) => atoms);
}

export function spanOfAll(statements: Statement[]): Span {
  return { start: statements[0].start, end: statements[statements.length - 1].end };
}

const REIFIES: IriStep = { kind: 'iri', text: `<${RDF}reifies>`, iri: `${RDF}reifies` };

/** Reads basic graph patterns from the syntax tree. */
export class StatementReader {
  private readonly blankNodes = new Map<string, End>();
  private atoms: Atom[] = [];

  constructor(
    private readonly source: Source,
    private readonly names: Names,
  ) {}

  read(pattern: Tree.PatternBgp): Statement[] {
    const { tokens } = this.source;
    const statements: Statement[] = [];
    let subject: End | undefined;
    let next = this.source.indexAt(spanOf(pattern).start);
    let start = tokens[next].start;
    this.atoms = [];
    for (const [index, item] of pattern.triples.entries()) {
      if (item.type === 'tripleCollection') {
        const following = pattern.triples[index + 1];
        const isSubject = following?.type === 'triple' && tokens[this.source.indexAt(spanOf(item).end)].text !== '.';
        subject = isSubject ? this.argument(item, following) : this.node(item);
      } else {
        subject ??= this.argument(item.subject, item);
        this.triple(subject, item);
      }
      next = this.source.indexAt(spanOf(item).end);
      while (tokens[next].text === ';') next++;
      const hasDot = tokens[next].text === '.';
      if (!hasDot && item !== pattern.triples.at(-1)) continue;
      statements.push({ start, end: tokens[hasDot ? next : next - 1].end, atoms: this.atoms });
      [start, subject, this.atoms] = [tokens[next + 1]?.start, undefined, []];
    }
    return statements;
  }

  /** Whether a statement holds a labelled blank node, which must not end up in two basic graph patterns. */
  hasLabel({ start, end }: Statement): boolean {
    const { source } = this;
    return source.tokens.slice(source.indexAt(start), source.indexAt(end)).some(({ text }) => text.startsWith('_:'));
  }

  /** The label, as written, of the blank node that a variable stands for. */
  labelOf(name: string): string | undefined {
    const label = [...this.blankNodes].find(([, { text }]) => text === name)?.[0];
    return label?.startsWith('e_') ? `_:${label.slice(2)}` : undefined;
  }

  private triple(subject: End, triple: Tree.TripleNesting): void {
    const { predicate } = triple;
    const offset = writtenAt(triple.object)?.start ?? this.atoms.at(-1)?.offset ?? 0;
    const atom: Atom = { subject, path: this.path(predicate), object: subject, offset, comments: { above: [] } };
    atom.extension = extensionOf(triple, this.names);
    // Added before its object is read, so that nested patterns follow it as they do in the text.
    this.atoms.push(atom);
    atom.object = this.argument(triple.object, triple);
    let reifier: End | undefined;
    for (const annotation of triple.annotations ?? []) {
      const named = 'val' in annotation;
      if (named || !reifier) {
        reifier = this.node(named ? annotation.val : annotation.identifier);
        this.reify(reifier, atom);
      }
      if (named) continue;
      for (const nested of annotation.triples) this.triple(reifier, nested);
      reifier = undefined;
    }
  }

  private reify(reifier: End, atom: Atom): void {
    const { offset } = atom;
    this.atoms.push({ subject: reifier, path: REIFIES, object: tripleTerm(atom), offset, comments: { above: [] } });
  }

  /** An end of a triple. A list beside a property function is its arguments, and no pattern to match. */
  private argument(node: Tree.GraphNode, triple: Tree.TripleNesting): End {
    if (node.type === 'term' || node.subType !== 'list' || !extensionOf(triple, this.names)) return this.node(node);
    const items = node.triples.filter((_, index) => index % 2 === 0).map(({ object }) => this.argument(object, triple));
    return {
      kind: 'value',
      text: `(${items.map(({ text }) => text).join(' ')})`,
      variables: items.flatMap(({ variables }) => variables),
      invented: items.some(({ invented }) => invented),
    };
  }

  private node(node: Tree.GraphNode): End {
    if (node.type === 'term') return this.term(node);
    const identifier = this.term(node.identifier);
    if (node.subType === 'reifiedTriple') {
      this.reify(identifier, this.quoted(node.triples[0], spanOf(node).start));
    } else {
      for (const triple of node.triples) {
        this.triple(node.subType === 'list' ? this.node(triple.subject) : identifier, triple);
      }
    }
    return identifier;
  }

  /** A triple that is mentioned, not matched: it may name the link, and is never rewritten. */
  private quoted({ subject, predicate, object }: Tree.TripleNesting | Tree.TermTriple, offset: number): Atom {
    const isIri = predicate.type === 'term' && predicate.subType === 'namedNode';
    const path = isIri ? this.iri(predicate) : this.path(predicate);
    return { subject: this.node(subject), path, object: this.node(object), offset };
  }

  private term(term: Tree.Term): End {
    switch (term.subType) {
      case 'variable':
        return { kind: 'variable', text: this.source.slice(spanOf(term)), variables: [`?${term.value}`] };
      case 'namedNode':
        return { ...this.iri(term), variables: [] };
      case 'literal':
        return { kind: 'value', text: this.source.slice(spanOf(term)), variables: [] };
      case 'triple':
        return tripleTerm(this.quoted(term, spanOf(term).start));
      case 'blankNode': {
        // Traqula puts `e_` before the labels that the user wrote.
        const hint = /^e_(\w+)$/.exec(term.label)?.[1] ?? 'node';
        const variable = this.blankNodes.get(term.label) ?? inventedVariable(this.names.fresh(hint));
        this.blankNodes.set(term.label, variable);
        return variable;
      }
    }
  }

  private iri(term: Tree.TermIri): IriStep {
    const span = writtenAt(term);
    const text = span ? this.source.slice(span) : `<${term.value}>`;
    return { kind: 'iri', text, iri: this.names.resolve(term), ending: this.names.undeclared(term)?.ending };
  }

  private path(path: Tree.Path | Tree.TermVariable): Path {
    switch (path.subType) {
      case 'variable':
        return { kind: 'variable', variable: this.term(path) };
      case 'namedNode': {
        const step = this.iri(path);
        if (!this.names.isLink(path)) return step;
        const cause = `${step.text} is the link to surrogates, which the original data does not have`;
        throw new Refusal(`${cause}. Is the query rewritten already?`, spanOf(path).start);
      }
      case '/':
        return { kind: 'sequence', paths: path.items.map((part) => this.path(part)) };
      case '|':
        return { kind: 'alternative', paths: path.items.map((part) => this.path(part)) };
      case '^':
        return { kind: 'inverse', path: this.path(path.items[0]) };
      case '!':
        return this.negated(path);
      default:
        return { kind: 'repeat', operator: path.subType, path: this.path(path.items[0]) };
    }
  }

  /** `!(a|^b)` is `!a | ^!b`. */
  private negated({ items: [set] }: Tree.PathNegated): Path {
    const items = set.subType === '|' ? set.items : [set];
    const forward = items.flatMap((item) => (item.subType === '^' ? [] : [this.iri(item)]));
    const backward = items.flatMap((item) => (item.subType === '^' ? [this.iri(item.items[0])] : []));
    const paths: Path[] = [];
    if (forward.length > 0) paths.push({ kind: 'negated', excluded: forward });
    if (backward.length > 0) paths.push({ kind: 'inverse', path: { kind: 'negated', excluded: backward } });
    return paths.length === 1 ? paths[0] : { kind: 'alternative', paths };
  }
}

function tripleTerm(atom: Atom): End {
  const { subject, path, object } = atom;
  return {
    kind: 'value',
    text: `<<( ${subject.text} ${printPath(path)} ${object.text} )>>`,
    variables: variablesOf(atom),
    invented: subject.invented || object.invented,
  };
}
