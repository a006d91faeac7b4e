import { StringMap } from '@weir/openflow/string-map';
import type { Shape } from '../entries/item.ts';
import type { SyncKind } from '../entries/names.ts';
import { NO_REFERENCES, type Reference, referenceKind } from '../entries/references.ts';
import { type Setback, Slot } from '../plan/slot.ts';
import { Retries } from './retries.ts';

/** The slots of one kind, and how well they are known. */
export class Shelf {
  readonly slots = new StringMap<Slot>();
  /** Ticks: when the last complete reading began, when it was last called into doubt, when a slot last changed. */
  readAt = 0;
  distrustedAt = 1;
  changedAt = 0;
  /** Whether the switch will not list them. */
  blind = false;
  /** While a reading is open, the slots that have emptied. They stay to tell it that its news of them is old. */
  emptied: Slot[] | undefined;
}

/** Every slot of a device, with the indexes that keep an edit from having to look at them all. */
export class SlotTable {
  readonly shelves: Record<SyncKind, Shelf> = { flow: new Shelf(), group: new Shelf(), meter: new Shelf() };
  /** Slots that may differ from config, and have not been planned since. */
  readonly dirty = new Set<Slot>();
  readonly retries = new Retries();
  /** Flows that went missing again straight after being rewritten. The switch may spell their match its own way. */
  readonly unlocated = new Set<Slot>();
  /** When foreign flows were deleted, by key, until a reading has shown whether that worked. */
  foreignDeletions: Map<string, number> | undefined;
  /** Milliseconds on a clock that never goes back. */
  readonly now: () => number;
  /** How many entries on the switch refer to each group and meter. */
  readonly #users = new Map<Reference, number>();
  /** For flows that the switch lists under another key than their own: from own key to that one, and back. */
  #aliases: { listed: Map<string, string>; own: Map<string, string> } | undefined;
  #tick = 1;

  constructor(now: () => number) {
    this.now = now;
  }

  /** Orders readings and changes among each other. */
  tick(): number {
    return ++this.#tick;
  }

  find(reference: Reference): Slot | undefined {
    return this.shelves[referenceKind(reference)].slots.get(reference);
  }

  /** The slot of the entry that the switch lists under this key. */
  listedAs(kind: SyncKind, key: string): Slot | undefined {
    const { slots } = this.shelves[kind];
    const slot = slots.get(key);
    const own = this.#aliases?.own.get(key);
    return own === undefined || slot?.wanted ? slot : slots.get(own);
  }

  aliasOf(slot: Slot): string | undefined {
    return this.#aliases?.listed.get(slot.key);
  }

  setAlias(slot: Slot, listedKey: string | undefined): void {
    const former = this.aliasOf(slot);
    if (former !== undefined) this.#aliases?.own.delete(former);
    this.#aliases?.listed.delete(slot.key);
    if (listedKey === undefined) return;
    this.#aliases ??= { listed: new Map(), own: new Map() };
    this.#aliases.listed.set(slot.key, listedKey);
    this.#aliases.own.set(listedKey, slot.key);
  }

  obtain(kind: SyncKind, { key, place }: Pick<Shape, 'key' | 'place'>): Slot {
    const { slots } = this.shelves[kind];
    let slot = slots.get(key);
    if (!slot) {
      slot = new Slot(kind, key, place);
      slots.set(key, slot);
    }
    return slot;
  }

  /** Asks for a new reading, unless the switch will not list the kind. */
  distrust(kind: SyncKind): void {
    if (!this.shelves[kind].blind) this.shelves[kind].distrustedAt = this.tick();
  }

  /** Has the slot planned again, whatever stood in its way. */
  reopen(slot: Slot): void {
    this.setSetback(slot, undefined);
    this.dirty.add(slot);
  }

  setSetback(slot: Slot, setback: Setback | undefined): void {
    if (slot.setback === setback) return;
    slot.setback = setback;
    this.retries.track(slot);
  }

  /** Notes a change that a reading already under way may not show. */
  touch(slot: Slot): void {
    slot.changedAt = this.tick();
    this.shelves[slot.kind].changedAt = slot.changedAt;
  }

  setActual(slot: Slot, content: string | undefined, uses: readonly Reference[] = NO_REFERENCES): void {
    if (slot.actual !== content) {
      if (slot.kind !== 'flow') this.retries.referenceChanged(slot);
      if (content === undefined) this.retries.roomFreed(slot);
    }
    if (slot.uses !== uses) {
      for (const reference of slot.uses) this.#countUser(reference, -1);
      for (const reference of uses) this.#countUser(reference, 1);
    }
    slot.actual = content;
    slot.uses = uses;
  }

  isUsed(slot: Slot): boolean {
    return this.#users.has(slot.key as Reference);
  }

  /** Forgets a slot that is neither wanted nor on the switch. */
  sweep(slot: Slot): void {
    if (slot.wanted || slot.retired || slot.actual !== undefined) return;
    const shelf = this.shelves[slot.kind];
    this.dirty.delete(slot);
    this.setSetback(slot, undefined);
    if (shelf.emptied) {
      shelf.emptied.push(slot);
    } else if (shelf.slots.get(slot.key) === slot) {
      shelf.slots.delete(slot.key);
      slot.listedAt = 0;
      this.setAlias(slot, undefined);
    }
  }

  #countUser(reference: Reference, step: number): void {
    const count = (this.#users.get(reference) ?? 0) + step;
    if (count === 0) this.#users.delete(reference);
    else this.#users.set(reference, count);
  }
}
