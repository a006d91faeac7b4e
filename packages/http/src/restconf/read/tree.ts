import type { EntryKey } from '@weir/datastore';
import { type Branch, type Data, LazyList, NODES, type Path, TOPOLOGY, type Value } from '@weir/model';
import type { Services } from '../../common/services.ts';
import { locate, scopeOf } from '../../config/storage.ts';
import { NodeView } from './node-view.ts';
import { readTopologies } from './topology.ts';

export interface ReadOptions {
  config: boolean;
  operational: boolean;
  /** False where the reply will not show polled flows, which saves fetching their dump. */
  flows: boolean;
}

/** The inventory or topology data at a path, or undefined if there is none. A list entry comes bare. */
export async function readTree(services: Services, path: Path, options: ReadOptions): Promise<Value | undefined> {
  const top = path[0]?.member.key;
  const root: Data = {};
  if (top === undefined || top === NODES) root[NODES] = await readNodes(services, locate(path).entry, options);
  if ((top === undefined || top === TOPOLOGY) && options.operational)
    root[TOPOLOGY] = await readTopologies(services.inventory);
  return descend(root, path);
}

/** Follows a path down from a value. */
export async function descend(start: Value | undefined, path: Path): Promise<Value | undefined> {
  let value = start;
  for (const { member, key } of path) {
    value = (value as Data | undefined)?.[member.key];
    if (value === undefined) return undefined;
    if (key !== undefined) value = await findEntry(value, (member.shape as Branch).keyLeaf as string, key);
  }
  return value instanceof LazyList ? unlessEmpty(value) : value;
}

async function findEntry(list: Value, keyLeaf: string, key: Value): Promise<Data | undefined> {
  for await (const entry of list instanceof LazyList ? list.entries : (list as Data[])) {
    if (entry[keyLeaf] === key) return entry;
  }
  return undefined;
}

async function unlessEmpty(list: LazyList): Promise<LazyList | undefined> {
  const entries = (async function* (): AsyncGenerator<Data> {
    yield* list.entries;
  })();
  const first = await entries.next();
  if (first.done) return undefined;
  return new LazyList(
    (async function* (): AsyncGenerator<Data> {
      await using rest = entries;
      yield first.value;
      yield* rest;
    })(),
  );
}

async function readNodes(
  services: Services,
  focus: EntryKey | undefined,
  options: ReadOptions,
): Promise<Data | undefined> {
  // The inventory always exists; a config tree without nodes does not.
  if (!focus && !options.operational && (await services.datastore.config.count({})).node === 0) return undefined;
  return { node: new LazyList(nodes(services, focus, options)) };
}

async function* nodes(services: Services, focus: EntryKey | undefined, options: ReadOptions): AsyncGenerator<Data> {
  const { inventory } = services;
  const unvisited = new Set(options.operational ? (focus ? [focus.node] : await inventory.ids()) : []);
  const addOperational = async (view: NodeView): Promise<boolean> => {
    const parts = { flows: options.flows, portUses: (focus?.kind ?? 'node') === 'node' };
    const snapshot = unvisited.delete(view.id) && (await inventory.device(view.id, parts));
    if (snapshot) view.addOperational(snapshot, focus);
    return Boolean(snapshot);
  };

  if (options.config) {
    for await (const view of configuredNodes(services, focus)) {
      await addOperational(view);
      yield view.toData();
    }
  }
  for (const id of unvisited) {
    const view = new NodeView(id);
    if (await addOperational(view)) yield view.toData();
  }
}

async function* configuredNodes({ datastore }: Services, focus: EntryKey | undefined): AsyncGenerator<NodeView> {
  let view: NodeView | undefined;
  for await (const page of datastore.config.read(scopeOf(focus))) {
    for (const entry of page) {
      if (view && view.id !== entry.node) yield view;
      if (view?.id !== entry.node) view = new NodeView(entry.node);
      view.addConfig(entry);
    }
  }
  if (view) yield view;
}
