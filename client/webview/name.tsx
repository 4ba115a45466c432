import type { VNode } from 'preact';

/** Up to this length, a namespace takes no more room than an ellipsis. */
const SHORT_NAMESPACE = 3;

function namespaceOf(name: string): string {
  return name.startsWith('"') ? '' : (/^.*[:/#](?=[^>])/.exec(name)?.[0] ?? '');
}

/** For places with no room for a namespace. */
export function shortName(name: string): string {
  const { length } = namespaceOf(name);
  return length > SHORT_NAMESPACE ? name.slice(length).replace(/>$/, '') : name;
}

/** A term on one line. Its namespace gives way first when space is short, since names differ at their ends. */
export function Name({ name }: { name: string }): VNode {
  const namespace = namespaceOf(name);
  if (name.startsWith('<') && namespace.length > SHORT_NAMESPACE) {
    // Full IRIs all begin alike, so the local name leads.
    return (
      <span class="term">
        <span>{shortName(name)}</span>
        <span class="namespace long"> {namespace.slice(1)}</span>
      </span>
    );
  }
  return (
    <span class="term">
      {namespace && (
        <span class={namespace.length > SHORT_NAMESPACE ? 'namespace long' : 'namespace'}>{namespace}</span>
      )}
      <span>{name.slice(namespace.length)}</span>
    </span>
  );
}

/** An incoming edge is marked as in SPARQL. */
export function directed(name: string, incoming: boolean): string {
  return incoming && !name.startsWith('^') ? `^${name}` : name;
}
