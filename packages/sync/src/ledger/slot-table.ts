import { StringMap } from '@weir/openflow/string-map';
import { type Item, priorityOf, type Shape } from '../entries/item.ts';
import type { SyncKind } from '../entries/names.ts';
import { type Reference, referenceKind } from '../entries/references.ts';
import { Slot } from '../slot/slot.ts';
import {
  isHeldByConfig,
  isOccupied,
  itemOf,
  type Observed,
  observedOf,
  type SlotState,
  tombstoneOf,
  usesOf,
  VACANT,
} from '../slot/state.ts';
import type { SlotEvent } from '../slot/transition.ts';
import { pauseOf, Retries } from './retries.ts';
import { Trust } from './trust.ts';

/** The slots of one kind, and how well they are known. */
export class KindSlots {
  readonly slots = new StringMap<Slot>();
  /** Ticks: when the last complete reading began, when a new one was last asked for, when a slot last changed. */
  readAt = 0;
  staleAt = 1;
  changedAt = 0;
  /** When the last complete reading began, in milliseconds. */
  readTime = Number.NEGATIVE_INFINITY;
  /** Whether the switch will not list this kind. */
  blind = false;
  /** The slots that became vacant during the open reading. They stay until it ends, so that it ignores their entries. */
  vacated: Slot[] | undefined;
}

/** What a ledger tells and asks its user. Each is called in the midst of an update, and must not change the ledger. */
export interface LedgerListener {
  /** Whether an application may have added a flow in the slot since the last reading. */
  mayHaveWritten?(slot: Slot): boolean;
  /** A config entry has been written into the slot, which held `before`. */
  overwrote?(slot: Slot, before: Observed): void;
  /** Config no longer has anything in the slot, or a foreign entry has been removed from it. */
  freed?(slot: Slot): void;
  /** An entry has drifted, or a foreign one has come back. */
  drifted?(slot: Slot): void;
  /** An entry has drifted too often, and its repair has to wait. */
  unstable?(slot: Slot, reason: string): void;
}

/** Events that change what the switch holds, or show that the ledger is wrong about it. */
const UNSEEN_BY_OPEN_READING = new Set<SlotEvent['type']>([
  'renewed',
  'located',
  'reported-removed',
  'removed',
  'dropped',
]);

const FROM_READING = new Set<SlotEvent['type']>(['listed', 'missing', 'omitted', 'not-located']);

/** Every slot of a device, with the indexes that keep an edit from having to look at them all. */
export class SlotTable {
  readonly kinds: Record<SyncKind, KindSlots> = {
    flow: new KindSlots(),
    group: new KindSlots(),
    meter: new KindSlots(),
  };
  /** Slots that may call for a message, and have not been planned since. */
  readonly dirty = new Set<Slot>();
  readonly retries = new Retries();
  readonly trust = new Trust();
  /** Flows that went missing again straight after being rewritten. The switch may spell their match its own way. */
  unlocated: Set<Slot> | undefined;
  /** Milliseconds on a clock that never goes back. */
  readonly now: () => number;
  listener: LedgerListener = {};
  /** Whether foreign entries are planned for. */
  exclusive = false;
  /** The tick at which a reading last found a confirmed flow missing or changed. */
  driftAt = 0;
  /** The slots whose entries on the switch refer to each group and meter. */
  #users: Map<string, Set<Slot>> | undefined;
  /** How many flow slots config holds at each priority. */
  #heldPriorities: Map<number, number> | undefined;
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

  /** Takes a slot to its next state. Everything that depends on the states follows from here. */
  apply(slot: Slot, event: SlotEvent, now = this.now()): void {
    const before = slot.state;
    const after = slot.advance(event, now);
    if (after === before) return;
    this.#index(slot, before, after);
    if (UNSEEN_BY_OPEN_READING.has(event.type)) this.touch(slot);
    this.#noteProgress(slot, before, after, event);
    this.#report(slot, before, after, event);
    if (after.tag === 'vacant') this.sweep(slot);
    else if (needsReading(after, event)) this.#askForReading(slot);
  }

  find(reference: Reference): Slot | undefined {
    return this.kinds[referenceKind(reference)].slots.get(reference);
  }

  /** The slot of the entry that the switch lists under this key. */
  listedAs(kind: SyncKind, key: string): Slot | undefined {
    const { slots } = this.kinds[kind];
    const slot = slots.get(key);
    const own = this.#aliases?.own.get(key);
    return own === undefined || slot?.item ? slot : slots.get(own);
  }

  /** The slot for an item. */
  slotFor(item: Item): Slot {
    const slot = this.obtain(item.kind, item);
    const alias = item.variant?.key;
    if (alias !== undefined && this.aliasOf(slot) === undefined) this.setAlias(slot, alias);
    return slot;
  }

  obtain(kind: SyncKind, shape: Pick<Shape, 'key' | 'place'>): Slot {
    return this.kinds[kind].slots.getOrInsertComputed(shape.key, () => new Slot(kind, shape));
  }

  /** Adds a slot in the state that it has in another table. */
  copy(original: Slot, alias: string | undefined): Slot {
    const slot = new Slot(original.kind, original, original.state);
    this.kinds[slot.kind].slots.set(slot.key, slot);
    this.setAlias(slot, alias);
    this.#index(slot, VACANT, slot.state);
    return slot;
  }

  aliasOf(slot: Slot): string | undefined {
    return this.#aliases?.listed.get(slot.key);
  }

  setAlias(slot: Slot, listedKey: string | undefined): void {
    const former = this.aliasOf(slot);
    if (former !== undefined && this.#aliases?.own.get(former) === slot.key) this.#aliases.own.delete(former);
    this.#aliases?.listed.delete(slot.key);
    if (listedKey === undefined) return;
    this.#aliases ??= { listed: new Map(), own: new Map() };
    this.#aliases.listed.set(slot.key, listedKey);
    this.#aliases.own.set(listedKey, slot.key);
    // What was taken for a foreign flow is this slot's, so the next reading has to look at that entry again.
    const double = this.kinds.flow.slots.get(listedKey);
    if (double?.state.tag === 'foreign') this.apply(double, { type: 'removed', verify: false });
  }

  /** Asks for a new reading, unless the switch will not list the kind. */
  markStale(kind: SyncKind): void {
    if (!this.kinds[kind].blind) this.kinds[kind].staleAt = this.tick();
  }

  /** Notes a change that a reading already under way may not show. */
  touch(slot: Slot): void {
    slot.changedAt = this.tick();
    this.kinds[slot.kind].changedAt = slot.changedAt;
  }

  usersOf(slot: Slot): Iterable<Slot> {
    return this.#users?.get(slot.key) ?? [];
  }

  holdsPriority(priority: number): boolean {
    return this.#heldPriorities?.has(priority) ?? false;
  }

  /** Has the slot planned, if its state calls for a message. */
  review(slot: Slot): void {
    if (needsPlanning(slot.state, this.exclusive)) this.dirty.add(slot);
    else if (this.dirty.size > 0) this.dirty.delete(slot);
  }

  /** Forgets a slot if it is vacant. */
  sweep(slot: Slot): void {
    if (slot.state.tag !== 'vacant') return;
    const { slots, vacated } = this.kinds[slot.kind];
    if (vacated) {
      vacated.push(slot);
    } else if (slots.get(slot.key) === slot) {
      slots.delete(slot.key);
      slot.listedAt = 0;
      this.setAlias(slot, undefined);
    }
  }

  #askForReading(slot: Slot): void {
    this.touch(slot);
    if (this.kinds[slot.kind].blind) this.apply(slot, { type: 'omitted' });
    else this.markStale(slot.kind);
  }

  #index(slot: Slot, before: SlotState, after: SlotState): void {
    this.review(slot);
    this.retries.track(slot);
    const used = usesOf(before);
    const uses = usesOf(after);
    if (used !== uses && used.length + uses.length > 0) {
      this.#users ??= new Map();
      for (const reference of used) {
        const users = this.#users.get(reference);
        if (users?.delete(slot) && users.size === 0) this.#users.delete(reference);
      }
      for (const reference of uses) this.#users.getOrInsertComputed(reference, () => new Set()).add(slot);
    }
    if (slot.kind !== 'flow') return;
    const wasConfirmed = confirmedItem(before);
    const confirmed = confirmedItem(after);
    if (wasConfirmed !== confirmed) {
      if (wasConfirmed) this.trust.count(wasConfirmed, -1);
      if (confirmed) this.trust.count(confirmed, 1);
    }
    if (confirmed || after.tag === 'vacant' || after.tag === 'deleted') slot.foreignId = undefined;
    const step = Number(isHeldByConfig(after)) - Number(isHeldByConfig(before));
    if (step === 0) return;
    const priority = priorityOf(slot.place);
    this.#heldPriorities ??= new Map();
    const count = (this.#heldPriorities.get(priority) ?? 0) + step;
    if (count === 0) this.#heldPriorities.delete(priority);
    else this.#heldPriorities.set(priority, count);
  }

  /** Tells the retries of all that can end a failure or a hold. Planning by itself is never such news. */
  #noteProgress(slot: Slot, before: SlotState, after: SlotState, event: SlotEvent): void {
    if (this.retries.troubled.size === 0 || event.type === 'held' || event.type === 'retried') return;
    if (event.type === 'failed') {
      if (event.failure.type === 'refused') this.retries.progressed();
      return;
    }
    if (isOccupied(before) && !isOccupied(after)) this.retries.roomFreed(slot, tombstoneOf(before));
    const isNews = before.tag !== after.tag || contentOf(before) !== contentOf(after);
    if (isNews && slot.kind !== 'flow') this.retries.referenceChanged(slot);
    else if (isNews) this.retries.progressed();
  }

  #report(slot: Slot, before: SlotState, after: SlotState, event: SlotEvent): void {
    const { listener } = this;
    if (slot.kind === 'flow') {
      if (event.type === 'written') listener.overwrote?.(slot, observedOf(before));
      else if (!isHeldByConfig(after) && (isHeldByConfig(before) || after.tag === 'deleted')) listener.freed?.(slot);
    }
    if (!FROM_READING.has(event.type)) return;
    if (slot.kind === 'flow' && confirmedItem(before) && (after.tag === 'pending' || after.tag === 'failed')) {
      this.driftAt = this.tick();
      if (after.tag === 'failed' && after.failure.type === 'unlisted')
        this.unlocated = (this.unlocated ?? new Set()).add(slot);
    }
    const { repairs, repairedAt } = after.history;
    if (repairs === 0 || (repairs === before.history.repairs && repairedAt === before.history.repairedAt)) return;
    listener.drifted?.(slot);
    const pause = pauseOf(after);
    if (pause) listener.unstable?.(slot, pause.reason);
  }
}

function confirmedItem(state: SlotState): Item | undefined {
  return state.tag === 'installed' || state.tag === 'unverified' ? itemOf(state) : undefined;
}

function contentOf(state: SlotState): string {
  const observed = observedOf(state);
  return observed.type === 'present' ? observed.content : observed.type;
}

function needsPlanning(state: SlotState, exclusive: boolean): boolean {
  switch (state.tag) {
    case 'pending':
      return true;
    case 'failed':
    case 'retired':
      return state.tombstone !== undefined && state.hold === undefined;
    case 'foreign':
      return exclusive && state.hold === undefined;
    default:
      return false;
  }
}

/** Whether the slot's status cannot be told until the switch has been read again. */
function needsReading(state: SlotState, event: SlotEvent): boolean {
  if (state.tag === 'deleted') return state.former.tag === 'retired';
  return state.tag === 'unverified' || (event.type === 'failed' && observedOf(state).type === 'unknown');
}
