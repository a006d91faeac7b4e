import { longestLife, UNKNOWN } from '../entries/content.ts';
import { type Compiled, type Item, isInvalid, itemsOf, nameOf } from '../entries/item.ts';
import { type EntryName, NameMap } from '../entries/names.ts';
import { retirementAfter } from '../plan/retirement.ts';
import { type Slot, UNSEEN, WRITING } from '../plan/slot.ts';
import type { SlotTable } from './slot-table.ts';

/** The config side of the ledger: which entry wants which slot. Of entries that clash, the first keeps the slot. */
export class Claims {
  readonly entries = new NameMap<Compiled>();
  readonly #table: SlotTable;
  /** How many entries are invalid, and how many items wait behind another. */
  unsendable = 0;

  constructor(table: SlotTable) {
    this.#table = table;
  }

  /** Makes an entry this, or with `undefined` removes it. Adds the slots that it now holds to `won`. */
  set(name: EntryName, compiled: Compiled | undefined, revision: number, won?: Slot[]): void {
    const former = this.entries.get(name);
    this.unsendable += Number(isInvalid(compiled)) - Number(isInvalid(former));
    const vacated = itemsOf(former).map((item) => this.#release(item, revision));
    if (compiled) this.entries.set(name, compiled);
    else this.entries.delete(name);
    for (const item of itemsOf(compiled)) {
      const slot = this.#table.obtain(item.kind, item);
      if (slot.wanted) {
        slot.rivals ??= [];
        slot.rivals.push(item);
        this.unsendable++;
      } else {
        this.#assign(slot, item);
        won?.push(slot);
      }
    }
    for (const slot of vacated) {
      if (!slot.wanted && slot.rivals) this.#assign(slot, this.#takeRival(slot, 0));
    }
  }

  /** Whether the entry is already exactly this. */
  holds(compiled: Compiled): boolean {
    const held = itemsOf(this.entries.get(nameOf(compiled)));
    const items = itemsOf(compiled);
    return held.length > 0 && held.length === items.length && items.every((item, i) => item.wire === held[i].wire);
  }

  /** Takes note of an entry that config lost while nobody was here to remove it from the switch. */
  retire(compiled: Compiled, revision: number): void {
    for (const item of itemsOf(compiled)) {
      const slot = this.#table.obtain(item.kind, item);
      if (slot.wanted && slot.wanted.id !== item.id) continue;
      slot.retired = retirementAfter(slot.retired, item, revision);
      slot.foreign = undefined;
      this.#table.dirty.add(slot);
    }
  }

  #release(item: Item, revision: number): Slot {
    const slot = this.#table.obtain(item.kind, item);
    if (slot.wanted !== item) {
      this.#takeRival(slot, slot.rivals?.indexOf(item) ?? 0);
      return slot;
    }
    const lapsed =
      item.kind === 'flow' && !slot.holdsForeign && this.#table.now() - slot.since >= longestLife(item.content);
    if (slot.setback?.type === 'unlisted' || (lapsed && slot.actual !== undefined)) {
      this.#table.setActual(slot, UNKNOWN, slot.uses);
      this.#table.touch(slot);
    }
    slot.wanted = undefined;
    // An item that never displaced a foreign entry leaves nothing to remove.
    const isMoot = slot.holdsForeign && slot.actual !== item.content && slot.changedAt !== WRITING;
    if (!isMoot) slot.retired = retirementAfter(slot.retired, item, revision);
    this.#changed(slot);
    return slot;
  }

  #assign(slot: Slot, item: Item): void {
    if (slot.retired?.item.content !== item.content) slot.spelling = UNSEEN;
    slot.wanted = item;
    if (slot.holdsForeign && slot.actual === item.content) {
      // Nothing would be sent, on the word of a reading that may be old.
      this.#table.touch(slot);
      this.#table.distrust(slot.kind);
    }
    this.#changed(slot);
  }

  #changed(slot: Slot): void {
    this.#table.reopen(slot);
    this.#table.shelves[slot.kind].changedAt = this.#table.tick();
    if (slot.kind !== 'flow') this.#table.retries.referenceChanged(slot);
  }

  #takeRival(slot: Slot, index: number): Item {
    this.unsendable--;
    const [rival] = slot.rivals?.splice(index, 1) ?? [];
    if (slot.rivals?.length === 0) slot.rivals = undefined;
    return rival;
  }
}
