export const LOCAL_SCHEME = 'x-relative:';
const LOCAL_ROOT = `${LOCAL_SCHEME}//~`;

/**
 * Stands in for the unknown address of a file without a base. It is deep, so that `<a>`, `<../a>`
 * and `</a>` stay three terms.
 */
export const LOCAL_BASE = `${LOCAL_ROOT}${'/~'.repeat(32)}`;

/** Whether the IRI was relative, with no base to resolve it against. */
export function isLocalIri(iri: string): boolean {
  return iri.startsWith(LOCAL_SCHEME);
}

/** A reference that resolves to a local IRI against a local base. */
export function relativeReference(iri: string, base = LOCAL_BASE): string {
  const document = base.replace(/#.*/, '');
  if (iri === document || iri.startsWith(`${document}#`)) return iri.slice(document.length);
  if (!iri.startsWith(`${LOCAL_ROOT}/`) || !base.startsWith(`${LOCAL_ROOT}/`)) return iri.slice(LOCAL_SCHEME.length);
  const [, path, suffix] = /^([^?#]*)(.*)$/s.exec(iri.slice(LOCAL_ROOT.length)) ?? [];
  const [basePath] = document.slice(LOCAL_ROOT.length).split('?');
  if (path === basePath && suffix.startsWith('?')) return suffix;
  const folders = basePath.split('/').slice(0, -1);
  const segments = path.split('/');
  let shared = 0;
  while (shared < folders.length && shared < segments.length - 1 && folders[shared] === segments[shared]) shared++;
  if (shared <= 1) return path + suffix;
  const reference = '../'.repeat(folders.length - shared) + segments.slice(shared).join('/');
  return (/^($|\/|[^/]*:)/.test(reference) ? './' : '') + reference + suffix;
}

/** The IRI as users know it. */
export function displayIri(iri: string): string {
  return isLocalIri(iri) ? relativeReference(iri) : iri;
}

/** The last segment of an IRI, such as `Sensor`; the whole IRI where that is empty. */
export function localName(iri: string): string {
  const shown = displayIri(iri);
  let end = shown.length;
  while (end > 0 && isDelimiter(shown[end - 1])) end--;
  let start = end;
  while (start > 0 && !isDelimiter(shown[start - 1])) start--;
  return end > 0 ? shown.slice(start, end) : `<${shown}>`;
}

function isDelimiter(char: string): boolean {
  return char === '/' || char === '#' || char === ':';
}

/** Whether the text can stand between angle brackets as an absolute IRI. */
export function isAbsoluteIri(text: string): boolean {
  return /^[a-z][a-z0-9+.-]*:[^\0- <>"{}|^`\\]*$/i.test(text);
}
