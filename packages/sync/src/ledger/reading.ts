import { shortestLife, UNKNOWN } from '../entries/content.ts';
import type { Item, Shape } from '../entries/item.ts';
import type { SyncKind } from '../entries/names.ts';
import { needsWrite } from '../plan/planner.ts';
import { FAITHFUL, type Setback, type Slot } from '../plan/slot.ts';
import type { Shelf, SlotTable } from './slot-table.ts';

/** An entry as a dump lists it. */
export interface Sighting extends Shape {
  /** How long a flow has been there, in milliseconds. */
  ageMs: number;
  /** See `Foreign`. */
  listing: string | undefined;
}

/** Switches count a flow's age in whole seconds, and may round either way. */
export const AGE_SLACK_MS = 1000;
/** After this many rewrites, whatever the switch lists is taken as its spelling of the entry. */
export const MAX_REWRITES = 3;

export const EXPIRED: Setback = { type: 'expired', reason: 'the switch removed it when its timeout ran out' };
export const UNLISTED: Setback = { type: 'unlisted', reason: 'the switch accepts it, but does not list it' };
const UNDELETABLE: Setback = { type: 'refused', reason: 'a strict delete of what the switch lists has no effect' };

/**
 * Brings one dump into the ledger. It is opened before the request goes out, and says nothing about a slot that has
 * been written since, or was being written then: the dump may show that slot before or after. One is open at a time
 * for each kind.
 */
export class Reading {
  readonly #table: SlotTable;
  readonly #kind: SyncKind;
  readonly #shelf: Shelf;
  readonly #removesForeign: () => boolean;
  readonly #openedAt: number;
  readonly #deletions: Map<string, number> | undefined;
  #twins: Map<string, number> | undefined;

  constructor(table: SlotTable, kind: SyncKind, removesForeign: () => boolean) {
    this.#table = table;
    this.#kind = kind;
    this.#shelf = table.shelves[kind];
    this.#removesForeign = removesForeign;
    this.#openedAt = table.tick();
    this.#shelf.emptied = [];
    if (kind !== 'flow') return;
    this.#deletions = table.foreignDeletions;
    table.foreignDeletions = undefined;
  }

  /** Whether the ledger still stands as the last reading left it, so that an equal dump has nothing to add. */
  get isUndisturbed(): boolean {
    return !this.#shelf.blind && this.#shelf.changedAt < this.#shelf.readAt;
  }

  /** Whether the sighting is of an entry exactly as config wants it. Where keys repeat, those must be noted first. */
  isWanted(sighting: Sighting): boolean {
    return this.#shelf.slots.get(sighting.key)?.wanted?.content === sighting.content;
  }

  /** Notes that a slot is listed just as it was last time. False if this reading has listed it already. */
  noteUnchanged(slot: Slot): boolean {
    if (slot.listedAt === this.#openedAt) return false;
    slot.listedAt = this.#openedAt;
    return true;
  }

  note(sighting: Sighting): Slot {
    const slot = this.#table.listedAs(this.#kind, sighting.key) ?? this.#table.obtain(this.#kind, sighting);
    const asListedBefore = slot.asListed;
    if (!this.noteUnchanged(slot)) return this.#noteTwin(sighting);
    if (slot.changedSince(this.#openedAt)) return slot;

    slot.since = this.#table.now() - sighting.ageMs;
    if (slot.rivals && slot.actual === undefined) preferIncumbent(slot, sighting.content);
    if (slot.wanted) {
      this.#compare(slot, slot.wanted, sighting, asListedBefore);
      return slot;
    }
    const changed = slot.actual !== sighting.content;
    this.#table.setActual(slot, sighting.content, sighting.uses);
    if (!slot.retired) slot.foreign = { id: slot.foreign?.id, listing: sighting.listing };
    const outlivedDeletion = slot.since + AGE_SLACK_MS < (this.#deletions?.get(slot.key) ?? Number.NEGATIVE_INFINITY);
    if (outlivedDeletion && !slot.retired) this.#table.setSetback(slot, UNDELETABLE);
    else if (changed && this.#removesForeign()) this.#table.dirty.add(slot);
    return slot;
  }

  /** The dump was complete: what it did not list is gone. */
  finish(): void {
    for (const slot of this.#shelf.slots.values()) {
      if (slot.listedAt !== this.#openedAt && !slot.changedSince(this.#openedAt) && slot.actual !== undefined) {
        this.#missing(slot);
      }
    }
    if (this.#shelf.readAt === 0 && this.#kind === 'flow') this.#suspectRespelledRetirements();
    this.finishUnchanged();
  }

  /** The dump equals the last one, and the ledger is undisturbed. */
  finishUnchanged(): void {
    this.#shelf.readAt = this.#openedAt;
    this.#shelf.blind = false;
    this.close();
  }

  close(): void {
    const emptied = this.#shelf.emptied ?? [];
    this.#shelf.emptied = undefined;
    for (const slot of emptied) this.#table.sweep(slot);
  }

  /** OpenFlow 1.0 lists alike the flows that differ in a field it lacks. A delete cannot tell them apart either. */
  #noteTwin(sighting: Sighting): Slot {
    this.#twins ??= new Map();
    const count = (this.#twins.get(sighting.key) ?? 0) + 1;
    this.#twins.set(sighting.key, count);
    return this.note({ ...sighting, key: `${sighting.key}#${count}`, listing: undefined });
  }

  #compare(slot: Slot, wanted: Item, { content, uses }: Sighting, asListedBefore: boolean): void {
    if (content === wanted.content && slot.spelling.type !== 'own') slot.spelling = FAITHFUL;
    if (content === wanted.content || isRespelling(slot, content, asListedBefore)) {
      this.#table.setActual(slot, wanted.content, wanted.uses);
      slot.foreign = undefined;
      if (!needsWrite(slot)) this.#table.setSetback(slot, undefined);
      return;
    }
    doubt(slot, content);
    this.#table.setActual(slot, content, uses);
    this.#table.dirty.add(slot);
  }

  #missing(slot: Slot): void {
    const { wanted, spelling, actual, holdsForeign } = slot;
    const written = actual !== UNKNOWN && !slot.asListed;
    this.#table.setActual(slot, undefined);
    slot.foreign = undefined;
    if (!wanted) {
      if (slot.retired) this.#table.reopen(slot);
      else this.#table.sweep(slot);
    } else if (actual !== wanted.content || holdsForeign) {
      this.#table.dirty.add(slot);
    } else if (slot.kind === 'flow' && this.#table.now() - slot.since + AGE_SLACK_MS >= shortestLife(actual)) {
      this.#table.setSetback(slot, EXPIRED);
    } else if (written && spelling.type === 'doubted' && spelling.listed === undefined && spelling.rewrites > 0) {
      this.#table.setSetback(slot, UNLISTED);
      if (slot.kind === 'flow') this.#table.unlocated.add(slot);
    } else {
      doubt(slot, undefined);
      this.#table.dirty.add(slot);
    }
  }

  /** A retired flow that seems gone is deleted all the same if a foreign flow could be it in another spelling. */
  #suspectRespelledRetirements(): void {
    const absent = [...this.#table.dirty].filter((slot) => slot.retired && !slot.wanted && slot.actual === undefined);
    if (absent.length === 0) return;
    const foreign = new Set<string>();
    for (const slot of this.#shelf.slots.values()) if (slot.foreign) foreign.add(`${slot.place} ${slot.actual}`);
    for (const slot of absent) {
      if (foreign.has(`${slot.place} ${slot.retired?.item.content}`)) this.#table.setActual(slot, UNKNOWN);
    }
  }
}

/** A difference that survives a rewrite is the switch's own spelling, and no reason to write again. */
function isRespelling(slot: Slot, content: string, asListedBefore: boolean): boolean {
  const { spelling } = slot;
  if (spelling.type === 'own') return spelling.content === undefined || spelling.content === content;
  if (spelling.type !== 'doubted' || spelling.rewrites === 0) return false;
  const justRewritten = !asListedBefore && slot.actual === slot.wanted?.content;
  const isSteady = spelling.listed === content;
  if (!justRewritten || (!isSteady && spelling.rewrites < MAX_REWRITES)) return false;
  slot.spelling = { type: 'own', content: isSteady ? content : undefined };
  return true;
}

function doubt(slot: Slot, listed: string | undefined): void {
  const { spelling } = slot;
  if (spelling.type === 'unseen') slot.spelling = { type: 'doubted', listed, rewrites: 0 };
  else if (spelling.type === 'doubted') slot.spelling = { ...spelling, listed };
}

/** Of entries that clash, the one that is on the switch keeps the slot, also across a restart. */
function preferIncumbent(slot: Slot, content: string): void {
  const { wanted, rivals = [] } = slot;
  const index = rivals.findIndex((rival) => rival.content === content);
  if (!wanted || wanted.content === content || index < 0) return;
  [slot.wanted] = rivals.splice(index, 1, wanted);
}
