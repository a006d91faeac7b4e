import type { ConfigTree, Entry } from '@weir/datastore';
import type { EntryName, SyncKind } from '@weir/engine/control';

/** A flow, group or meter: what a switch can hold, unlike the node and table entries above them. */
export type Programmable = Entry & { kind: SyncKind };

export function isProgrammable<Key extends Pick<Entry, 'kind'>>(entry: Key): entry is Key & { kind: SyncKind } {
  return entry.kind !== 'node' && entry.kind !== 'table';
}

export function nameOf({ kind, table, id }: EntryName): EntryName {
  return { kind, table, id };
}

export function keyOf({ kind, table, id }: EntryName): string {
  return `${kind}/${table}/${id}`;
}

export async function configuredNodes(config: ConfigTree): Promise<string[]> {
  return (await Array.fromAsync(config.read({ kind: 'node' }))).flat().map(({ node }) => node);
}
