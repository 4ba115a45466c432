import type { ClassDetails, PropertyRef } from '../../server/src/lsp/protocol';
import { directed, shortName } from './name';

export function propertyKey({ property, incoming }: PropertyRef): string {
  return directed(property, incoming);
}

export function listProperties(chosen: PropertyRef[], { properties }: ClassDetails): string {
  const keys = new Set(chosen.map(propertyKey));
  return properties
    .filter((known) => keys.has(propertyKey(known)))
    .map(({ name, incoming }) => directed(shortName(name), incoming))
    .join(', ');
}
