import { type Compiled, type Item, isInvalid, itemsOf, nameOf } from '../entries/item.ts';
import { type EntryName, NameMap } from '../entries/names.ts';
import { mayHaveExpired } from '../slot/build.ts';
import type { Slot } from '../slot/slot.ts';
import type { SlotTable } from './slot-table.ts';

/** The config side of the ledger: which entry wants which slot. Of entries that clash, the first keeps the slot. */
export class Claims {
  readonly entries = new NameMap<Compiled>();
  /** For a slot that several entries want, the items that wait for it, next in line first. */
  readonly rivals = new Map<Slot, Item[]>();
  /** How many entries do not compile. */
  invalid = 0;
  readonly #table: SlotTable;

  constructor(table: SlotTable) {
    this.#table = table;
  }

  /** Makes an entry this, or with `undefined` removes it. Adds the slots that it now holds to `won`. */
  set(name: EntryName, compiled: Compiled | undefined, revision: number, won?: Slot[]): void {
    const table = this.#table;
    const now = table.now();
    const former = this.entries.get(name);
    this.invalid += Number(isInvalid(compiled)) - Number(isInvalid(former));
    const vacated = itemsOf(former).map((item) => this.#release(item, revision, now));
    if (compiled) this.entries.set(name, compiled);
    else this.entries.delete(name);
    for (const item of itemsOf(compiled)) {
      const slot = table.slotFor(item);
      if (slot.item) {
        this.rivals.getOrInsertComputed(slot, () => []).push(item);
      } else {
        this.#claim(slot, item, now);
        won?.push(slot);
      }
    }
    for (const slot of vacated) {
      if (!slot.item && this.rivals.has(slot)) this.#claim(slot, this.#takeRival(slot, 0), now);
    }
    table.kinds[name.kind].changedAt = table.tick();
    table.retries.progressed();
  }

  /** Whether the entry is already exactly this. */
  holds(compiled: Compiled): boolean {
    const held = itemsOf(this.entries.get(nameOf(compiled)));
    const items = itemsOf(compiled);
    return held.length > 0 && held.length === items.length && items.every((item, i) => item.wire === held[i].wire);
  }

  /** Takes note of a version that config lost while no synchronizer was there to remove it from the switch. */
  retire(compiled: Compiled, revision: number): void {
    for (const item of itemsOf(compiled))
      this.#table.apply(this.#table.slotFor(item), { type: 'retired', item, revision });
  }

  /** Has a flow written again if it has expired, or may have. One that went out at `writtenAt` or later is left alone. */
  renew(name: EntryName, writtenAt: number): void {
    const now = this.#table.now();
    for (const item of itemsOf(this.entries.get(name))) {
      const slot = this.slotOf(item);
      if (slot?.item !== item) continue;
      const { state } = slot;
      const isOld = state.tag === 'installed' && state.since < writtenAt && mayHaveExpired(item, state.since, now);
      if (isOld || state.tag === 'expired') this.#table.apply(slot, { type: 'renewed' }, now);
    }
  }

  /** The slot with the item's identity, which another entry may hold. */
  slotOf(item: Item): Slot | undefined {
    return this.#table.kinds[item.kind].slots.get(item.key);
  }

  /** Gives the slot to the rival with this content, so that of entries that clash, the one on the switch stays. */
  preferIncumbent(slot: Slot, content: string): void {
    const rivals = this.rivals.get(slot);
    const { state } = slot;
    if (!rivals || state.tag !== 'pending' || state.observed.type !== 'absent' || state.item.content === content)
      return;
    const index = rivals.findIndex((rival) => rival.content === content);
    if (index >= 0) this.#table.apply(slot, { type: 'claimed', item: rivals.splice(index, 1, state.item)[0] });
  }

  #claim(slot: Slot, item: Item, now: number): void {
    this.#table.apply(slot, { type: 'claimed', item }, now);
  }

  #release(item: Item, revision: number, now: number): Slot {
    const slot = this.#table.slotFor(item);
    if (slot.item !== item) {
      this.#takeRival(slot, this.rivals.get(slot)?.indexOf(item) ?? 0);
      return slot;
    }
    if (slot.inFlight) this.#table.apply(slot, { type: 'lost' }, now);
    this.#table.apply(slot, { type: 'released', revision }, now);
    return slot;
  }

  #takeRival(slot: Slot, index: number): Item {
    const rivals = this.rivals.get(slot) ?? [];
    const [rival] = rivals.splice(index, 1);
    if (rivals.length === 0) this.rivals.delete(slot);
    return rival;
  }
}
