export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';

export const DEFAULT_NAMESPACE = 'urn:fsp:';

/** The IRI of the link from a member to its surrogate. */
export function linkIri(namespace: string): string {
  return `${namespace}instanceOf`;
}
