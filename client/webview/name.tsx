import type { VNode } from 'preact';

/** A term on one line. Its namespace gives way first when space is short, since names differ at their ends. */
export function Name({ name }: { name: string }): VNode {
  const namespace = name.startsWith('"') ? '' : (/^.*[:/#](?=[^>])/.exec(name)?.[0] ?? '');
  return (
    <span class="term">
      {namespace && <span class={namespace.length > 3 ? 'namespace long' : 'namespace'}>{namespace}</span>}
      <span class="local">{name.slice(namespace.length)}</span>
    </span>
  );
}

/** An incoming edge is marked as in SPARQL. */
export function directed(name: string, incoming: boolean): string {
  return incoming && !name.startsWith('^') ? `^${name}` : name;
}
