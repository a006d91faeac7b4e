import type { Change, ConfigTree, Entry } from '@weir/datastore';
import type { EntryName, SyncKind } from '@weir/engine/control';
import type { Version } from '@weir/openflow';
import { notationOf } from './notation.ts';
import { compareRows, priorityOf, type Row } from './row.ts';
import { isProgrammable, keyOf } from './stored.ts';
import { forEachYielding } from './yielding.ts';

/** Devices whose entries are kept at hand, and for how long after the last look. */
const INDEXED_DEVICES = 4;
const INDEX_IDLE_MS = 60_000;

const PRIORITY_UNREAD = -1;

export interface ConfigRow extends Row {
  document: string;
  /** In lower case. Filled in by the first search. */
  searchText?: { version: Version; text: string };
}

/** One device's config, kept current and in listing order, so that paging through it costs no more than a page. */
export class ConfigIndex {
  readonly #rows = new Map<string, ConfigRow>();
  readonly #ordered = new Map<SyncKind, Promise<ConfigRow[]>>();

  load(entries: Entry[]): void {
    for (const entry of entries) this.#put(entry, entry.document);
  }

  apply(changes: Change[]): void {
    for (const change of changes) this.#put(change, change.after);
  }

  /** Whether config has an entry that a switch lists under this name. The second flow of one entry is listed as `ID#2`. */
  holds(name: EntryName): boolean {
    const { kind, table, id } = name;
    return (
      this.#rows.has(keyOf(name)) || (id.endsWith('#2') && this.#rows.has(keyOf({ kind, table, id: id.slice(0, -2) })))
    );
  }

  rows(kind: SyncKind): Promise<ConfigRow[]> {
    return this.#ordered.getOrInsertComputed(kind, async () => {
      const rows = [...this.#rows.values()].filter((row) => row.kind === kind);
      await forEachYielding(rows, (row) => {
        if (row.priority === PRIORITY_UNREAD) row.priority = priorityOf(row.document);
      });
      return rows.sort(compareRows);
    });
  }

  #put(key: Entry | Change, document: string | null): void {
    if (!isProgrammable(key)) return;
    const { kind, table, id } = key;
    this.#ordered.delete(kind);
    if (document === null) this.#rows.delete(keyOf(key));
    else this.#rows.set(keyOf(key), { kind, table, id, document, priority: kind === 'flow' ? PRIORITY_UNREAD : 0 });
  }
}

export function searchTextOf(row: ConfigRow, version: Version): string {
  if (row.searchText?.version !== version)
    row.searchText = { version, text: notationOf(row, version).text.toLowerCase() };
  return row.searchText.text;
}

interface Held {
  ready: Promise<ConfigIndex>;
  idle: NodeJS.Timeout;
  unsubscribe: () => void;
}

export class ConfigIndexes {
  readonly #config: ConfigTree;
  /** The least recently used comes first. */
  readonly #held = new Map<string, Held>();

  constructor(config: ConfigTree) {
    this.#config = config;
  }

  async of(node: string): Promise<ConfigIndex> {
    // Any read first catches up with other members' writes, and their changes arrive before its answer.
    await this.#config.get({ node, kind: 'node', table: 0, id: '' });
    const held = this.#held.get(node) ?? this.#hold(node);
    this.#held.delete(node);
    this.#held.set(node, held);
    held.idle.refresh();
    if (this.#held.size > INDEXED_DEVICES) {
      const [oldest] = this.#held.keys();
      this.#release(oldest);
    }
    return held.ready;
  }

  /** The device's config as it is now. An index that is kept current would get a copy of each later write. */
  async once(node: string): Promise<ConfigIndex> {
    if (this.#held.has(node)) return this.of(node);
    const index = new ConfigIndex();
    for await (const page of this.#config.read({ node })) index.load(page);
    return index;
  }

  close(): void {
    for (const node of this.#held.keys()) this.#release(node);
  }

  #hold(node: string): Held {
    const config = this.#config;
    const index = new ConfigIndex();
    // Changes that come during the first read are applied after it, where the latest of each entry wins.
    let early: Change[][] | undefined = [];
    const unsubscribe = config.subscribe({ node }, (changes, _revision, missed) => {
      if (missed > 0) this.#release(node);
      else if (early) early.push(changes);
      else index.apply(changes);
    });
    async function load(): Promise<ConfigIndex> {
      for await (const page of config.read({ node })) index.load(page);
      for (const changes of early ?? []) index.apply(changes);
      early = undefined;
      return index;
    }
    const ready = load();
    ready.catch(() => this.#release(node));
    return { ready, unsubscribe, idle: setTimeout(() => this.#release(node), INDEX_IDLE_MS).unref() };
  }

  #release(node: string): void {
    const held = this.#held.get(node);
    this.#held.delete(node);
    clearTimeout(held?.idle);
    held?.unsubscribe();
  }
}
