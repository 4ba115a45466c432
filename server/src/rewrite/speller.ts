import { Refusal } from '../base/refusal';
import { detached } from '../base/text';
import { RDF } from '../base/vocabulary';
import { isLineBased } from '../syntax/format';
import type { ParsedDocument } from '../syntax/document';
import { displayIri, isAbsoluteIri, isLocalIri, relativeReference } from '../syntax/iri';
import type { Entry } from '../syntax/layout';
import type { Scope } from '../syntax/scope';
import { datatypeOf, type TermId, TermKind } from '../syntax/terms';
import { isPrefixedName, type Token } from '../syntax/token';
import { plain } from './gaps';
import type { NewPair } from './patch';
import { StatementText } from './statement-text';
import { commaOf } from './style';

/** A pair as text. */
export interface SpelledPair {
  verb: string;
  object: string;
  /** Between the two, where the model shows it. */
  gap?: string;
  /** What joins it to an object of the same predicate, where the model is in such a list. */
  comma?: string;
  isNested?: boolean;
}

interface Model extends SpelledPair {
  scope: Scope;
  verbTokens: Token[];
  objectTokens: Token[];
}

const PLAIN_LOCAL_NAME = /^(?:\w(?:[\w.-]*[\w-])?)?$/;
const CACHE_LIMIT = 100_000;

/** Writes terms as the file does: by copying their spelling where there is one, else with the prefixes in force. */
export class Speller {
  private readonly models = new Map<number, Model | undefined>();
  private scope: Scope | undefined;
  private prefixes: [string, string][] = [];
  private readonly spelled = new Map<TermId, string>();

  constructor(
    private readonly document: ParsedDocument,
    private readonly labels: ReadonlyMap<TermId, string>,
  ) {}

  pair({ predicate, object, model: triple }: NewPair, scope: Scope): SpelledPair {
    const model = triple === undefined ? undefined : this.modelOf(triple);
    if (!model) return { verb: this.verb(predicate, scope), object: this.term(object, scope) };
    const copiesObject = !this.document.terms.isUnnamed(object) && readsAlike(model.objectTokens, model.scope, scope);
    const copiesVerb = readsAlike(model.verbTokens, model.scope, scope);
    if (copiesVerb && copiesObject) return model;
    return {
      ...model,
      verb: copiesVerb ? model.verb : this.verb(predicate, scope),
      object: copiesObject ? model.object : this.term(object, scope),
    };
  }

  term(term: TermId, scope: Scope): string {
    if (scope !== this.scope) {
      this.scope = scope;
      this.prefixes = [...scope.prefixes()].sort(([, a], [, b]) => b.length - a.length);
      this.spelled.clear();
    }
    let text = this.spelled.get(term);
    if (text === undefined) {
      if (this.spelled.size >= CACHE_LIMIT) this.spelled.clear();
      this.spelled.set(term, (text = this.spell(term, scope)));
    }
    return text;
  }

  private verb(predicate: TermId, scope: Scope): string {
    const text = this.term(predicate, scope);
    const isType =
      !isLineBased(this.document.format) &&
      /type>?$/.test(text) &&
      this.document.terms.iriOf(predicate) === `${RDF}type`;
    return isType ? 'a' : text;
  }

  private spell(term: TermId, scope: Scope): string {
    const { terms } = this.document;
    const key = terms.key(term);
    switch (terms.kind(term)) {
      case TermKind.Iri:
        return this.iri(key.slice(1, -1), scope);
      case TermKind.Anonymous:
        return `_:${this.labels.get(term)}`;
      case TermKind.Triple:
        return `<<( ${terms
          .partsOf(term)
          .map((part) => this.term(part, scope))
          .join(' ')} )>>`;
      default: {
        const datatype = datatypeOf(key);
        return datatype ? key.slice(0, -datatype.length - 2) + this.iri(datatype, scope) : key;
      }
    }
  }

  private iri(iri: string, { base }: Scope): string {
    for (const [prefix, namespace] of this.prefixes) {
      if (iri.startsWith(namespace) && PLAIN_LOCAL_NAME.test(iri.slice(namespace.length)))
        return `${prefix}:${iri.slice(namespace.length)}`;
    }
    if (!isLocalIri(iri)) return `<${iri}>`;
    if (isLocalIri(base)) return `<${relativeReference(iri, base)}>`;
    throw new Refusal(
      `The relative IRI <${displayIri(iri)}> cannot be written after the file sets a base. Declare a base at the top of the file.`,
    );
  }

  private modelOf(triple: number): Model | undefined {
    if (this.models.has(triple)) return this.models.get(triple);
    const source = new StatementText(this.document, this.document.statementOf(triple));
    const entry = source.layout.entryOf(triple - source.firstTriple);
    const model = entry && modelAt(source, entry);
    if (this.models.size >= CACHE_LIMIT) this.models.clear();
    this.models.set(triple, model);
    return model;
  }
}

function modelAt(source: StatementText, entry: Entry): Model {
  return {
    verb: detached(source.word(entry.verb)),
    object: detached(source.words(entry)),
    gap: detached(plain(source.gapBefore(entry.verb + 1))),
    comma: commaOf(source, entry),
    isNested: entry.list.nested,
    scope: source.scope,
    verbTokens: scoped([source.tokens[entry.verb]]),
    objectTokens: scoped(source.tokens.slice(entry.first, entry.last + 1)),
  };
}

/** The tokens whose meaning depends on the scope. */
function scoped(tokens: Token[]): Token[] {
  return tokens
    .filter((token) => isPrefixedName(token) || (token.type.endsWith('IRI') && !isAbsoluteIri(token.value)))
    .map((token) => ({ ...token, value: '', iri: '', prefix: detached(token.prefix) }));
}

function readsAlike(tokens: Token[], from: Scope, to: Scope): boolean {
  return (
    from === to ||
    tokens.every((token) =>
      isPrefixedName(token) ? from.namespaceOf(token.prefix) === to.namespaceOf(token.prefix) : from.base === to.base,
    )
  );
}
