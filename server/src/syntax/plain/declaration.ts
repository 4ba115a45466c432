import type { Token } from '../token';

const DECLARATION =
  /([ \t\r\n]*)@prefix([ \t]+)([a-zA-Z][\w-]*)?:([ \t]+)<([a-zA-Z][a-zA-Z\d+.-]*:[!#-;=?-[\]_a-z~]*)>[ \t]*\.(?=[ \t\r\n])/y;

/**
 * The tokens that n3 would give for an `@prefix` with an absolute IRI, if one follows. For a small file, starting n3
 * for these would be a fair part of the work.
 * @param origin Where the text lies in the document.
 */
export function plainDeclaration(text: string, start: number, origin: number): Token[] | undefined {
  DECLARATION.lastIndex = start;
  const match = DECLARATION.exec(text);
  if (!match) return undefined;
  const [, lead, beforePrefix, prefix = '', beforeIri, iri] = match;
  let end = origin + start;
  const next = (gap: number, type: string, length: number, value = '', full = ''): Token => {
    end += gap + length;
    return { type, start: end - length, end, value, prefix: '', iri: full, triplesBefore: 0 };
  };
  return [
    next(lead.length, '@prefix', '@prefix'.length),
    next(beforePrefix.length, 'prefix', prefix.length + 1, prefix),
    next(beforeIri.length, 'IRI', iri.length + 2, iri, iri),
    next(origin + DECLARATION.lastIndex - 1 - end, '.', 1),
  ];
}
