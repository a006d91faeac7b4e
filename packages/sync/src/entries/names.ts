import { StringMap } from '@weir/openflow/string-map';

export const SYNC_KINDS = ['group', 'meter', 'flow'] as const;
export type SyncKind = (typeof SYNC_KINDS)[number];

/** Names a configured entry of one device. `table` is 0 for groups and meters. */
export interface EntryName {
  kind: SyncKind;
  table: number;
  id: string;
}

const GROUPS = 256;
const METERS = 257;

function shelfOf({ kind, table }: EntryName): number {
  return kind === 'flow' ? table : kind === 'group' ? GROUPS : METERS;
}

/** A map by entry name that builds no key strings. It iterates flows by table, then groups, then meters. */
export class NameMap<Value> {
  readonly #shelves = new Map<number, StringMap<Value>>();

  get size(): number {
    let size = 0;
    for (const shelf of this.#shelves.values()) size += shelf.size;
    return size;
  }

  get(name: EntryName): Value | undefined {
    return this.#shelves.get(shelfOf(name))?.get(name.id);
  }

  set(name: EntryName, value: Value): void {
    let shelf = this.#shelves.get(shelfOf(name));
    if (!shelf) {
      shelf = new StringMap();
      this.#shelves.set(shelfOf(name), shelf);
    }
    shelf.set(name.id, value);
  }

  delete(name: EntryName): void {
    const shelf = this.#shelves.get(shelfOf(name));
    if (shelf?.delete(name.id) && shelf.size === 0) this.#shelves.delete(shelfOf(name));
  }

  *values(): Generator<Value> {
    for (const [, shelf] of [...this.#shelves].sort((a, b) => a[0] - b[0])) yield* shelf.values();
  }
}
