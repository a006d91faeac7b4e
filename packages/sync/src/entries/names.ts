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

function sectionOf({ kind, table }: EntryName): number {
  return kind === 'flow' ? table : kind === 'group' ? GROUPS : METERS;
}

/** A map by entry name that builds no key strings. It iterates flows by table, then groups, then meters. */
export class NameMap<Value> {
  readonly #sections = new Map<number, StringMap<Value>>();

  get size(): number {
    let size = 0;
    for (const section of this.#sections.values()) size += section.size;
    return size;
  }

  get(name: EntryName): Value | undefined {
    return this.#sections.get(sectionOf(name))?.get(name.id);
  }

  set(name: EntryName, value: Value): void {
    let section = this.#sections.get(sectionOf(name));
    if (!section) {
      section = new StringMap();
      this.#sections.set(sectionOf(name), section);
    }
    section.set(name.id, value);
  }

  delete(name: EntryName): void {
    const section = this.#sections.get(sectionOf(name));
    if (section?.delete(name.id) && section.size === 0) this.#sections.delete(sectionOf(name));
  }

  *values(): Generator<Value> {
    for (const [, section] of [...this.#sections].sort((a, b) => a[0] - b[0])) yield* section.values();
  }
}
