import type { Entry, EntryKey, EntryKind, Scope } from '@weir/datastore';
import {
  type Branch,
  buildPath,
  type Data,
  documentTooBig,
  flowList,
  groupList,
  MAX_DOCUMENT_BYTES,
  meterList,
  NODES,
  nodeList,
  PackedFlow,
  type Path,
  type Scalar,
  tableList,
} from '@weir/model';

// How the config tree maps onto the datastore: each node, table, flow, group and meter is one entry, whose document
// is its canonical JSON without the entries below it. Nodes and tables also leave out their id, which is in the key.

export const TABLES = 'flow-node-inventory:table';
export const GROUPS = 'flow-node-inventory:group';
export const METERS = 'flow-node-inventory:meter';

export const LIST_OF_KIND: Record<EntryKind, Branch> = {
  node: nodeList,
  table: tableList,
  flow: flowList,
  group: groupList,
  meter: meterList,
};

/** The lists that are stored as entries of their own, by the kind of their parent. */
const CHILD_KINDS: Partial<Record<EntryKind | 'nodes', Record<string, EntryKind>>> = {
  nodes: { node: 'node' },
  node: { [TABLES]: 'table', [GROUPS]: 'group', [METERS]: 'meter' },
  table: { flow: 'flow' },
};

/** The kind of entry that a list holds, below `parent` or below `nodes`; undefined if it lies inside the document. */
export function kindBelow(parent: EntryKey | undefined, listKey: string): EntryKind | undefined {
  return CHILD_KINDS[parent?.kind ?? 'nodes']?.[listKey];
}

export function keyBelow(parent: EntryKey | undefined, kind: EntryKind, key: Scalar): EntryKey {
  if (!parent) return { node: String(key), kind, table: 0, id: '' };
  if (kind === 'table') return { node: parent.node, kind, table: Number(key), id: '' };
  return { node: parent.node, kind, table: parent.table, id: String(key) };
}

/** Where a path below `nodes` lies: in which entry, if any, and how far inside its document. */
export interface Location {
  entry: EntryKey | undefined;
  inside: Path;
}

export function locate(path: Path): Location {
  let entry: EntryKey | undefined;
  let index = 1;
  for (; index < path.length; index++) {
    const { member, key } = path[index];
    const kind = kindBelow(entry, member.key);
    if (!kind || key === undefined) break;
    entry = keyBelow(entry, kind, key);
  }
  return { entry, inside: path.slice(index) };
}

export function pathOf({ node, kind, table, id }: EntryKey): Path {
  const steps: [string, Scalar?][] = [[NODES], ['node', node]];
  if (kind === 'table' || kind === 'flow') steps.push(['table', table]);
  if (kind !== 'table' && kind !== 'node') steps.push([kind, kind === 'flow' ? id : Number(id)]);
  return buildPath(steps);
}

/** An entry with everything below it; without one, the whole tree. */
export function scopeOf(entry: EntryKey | undefined): Scope {
  if (!entry) return {};
  const { node, kind, table, id } = entry;
  if (kind === 'node') return { node };
  return kind === 'table' ? { node, table } : { node, kind, table, id };
}

/** A stored entry as data, without the entries below it. */
export function dataOf({ kind, node, table }: EntryKey, document: string): Data {
  const data = JSON.parse(document) as Data;
  if (kind === 'node') return { id: node, ...data };
  return kind === 'table' ? { id: table, ...data } : data;
}

/** Appends the entry that `data` makes, then those below it. */
export function split(key: EntryKey, data: Data, into: Entry[] = []): Entry[] {
  const children = CHILD_KINDS[key.kind];
  const own = children && Object.entries(data).filter(([name]) => name !== 'id' && !children[name]);
  const document = data instanceof PackedFlow ? data.document : JSON.stringify(own ? Object.fromEntries(own) : data);
  // A character takes at most three bytes, so most documents need no counting.
  if (document.length * 3 > MAX_DOCUMENT_BYTES && Buffer.byteLength(document) > MAX_DOCUMENT_BYTES) {
    throw documentTooBig(key.kind);
  }
  into.push({ node: key.node, kind: key.kind, table: key.table, id: key.id, document });
  for (const name in children) splitList(key, children[name], (data[name] ?? []) as Data[], into);
  return into;
}

export function splitList(parent: EntryKey | undefined, kind: EntryKind, list: Data[], into: Entry[] = []): Entry[] {
  const keyLeaf = LIST_OF_KIND[kind].keyLeaf as string;
  for (const data of list) split(keyBelow(parent, kind, data[keyLeaf] as Scalar), data, into);
  return into;
}
