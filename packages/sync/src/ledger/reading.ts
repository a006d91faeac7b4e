import type { SyncKind } from '../entries/names.ts';
import type { ListedEntry } from '../slot/listing.ts';
import type { Slot } from '../slot/slot.ts';
import { isOccupied, tombstoneOf } from '../slot/state.ts';
import { hadContent } from '../slot/tombstone.ts';
import type { Claims } from './claims.ts';
import type { KindSlots, SlotTable } from './slot-table.ts';

/**
 * Brings one dump into the ledger. It is opened before the request goes out, and says nothing about a slot that has
 * been written since, or was being written then: the dump may show that slot before or after. One is open at a time
 * for each kind.
 */
export class Reading {
  readonly #table: SlotTable;
  readonly #claims: Claims;
  readonly #kind: SyncKind;
  readonly #known: KindSlots;
  readonly #openedAt: number;
  readonly #openTime: number;
  #twins: Map<string, number> | undefined;

  constructor(table: SlotTable, claims: Claims, kind: SyncKind) {
    this.#table = table;
    this.#claims = claims;
    this.#kind = kind;
    this.#known = table.kinds[kind];
    this.#openedAt = table.tick();
    this.#openTime = table.now();
    this.#known.vacated = [];
  }

  /** Whether the ledger still stands as the last reading left it, so that an equal dump has nothing to add. */
  get isUndisturbed(): boolean {
    return !this.#known.blind && this.#known.changedAt < this.#known.readAt;
  }

  /** Whether the entry is exactly a version from config. Where keys repeat, those must be noted first. */
  isFromConfig({ key, content }: ListedEntry): boolean {
    const slot = this.#table.listedAs(this.#kind, key);
    if (!slot) return false;
    return slot.item?.content === content || hadContent(tombstoneOf(slot.state), content);
  }

  /** Whether an entry with the same bytes as last time needs no decoding, because it can only be this slot's. */
  canSkip(slot: Slot): boolean {
    const { state } = slot;
    // A twin's slot stands for "the second with this key", which the entry stops being when the first one goes.
    return slot.asListed && !(state.tag === 'foreign' && state.observed.listing === undefined);
  }

  /** Notes that a slot is listed just as it was last time. False if this reading has listed it already. */
  noteUnchanged(slot: Slot): boolean {
    if (slot.listedAt === this.#openedAt) return false;
    slot.listedAt = this.#openedAt;
    return true;
  }

  note(entry: ListedEntry): Slot {
    const slot = this.#table.listedAs(this.#kind, entry.key) ?? this.#table.obtain(this.#kind, entry);
    const intactAt = this.#intactAt(slot);
    if (!this.noteUnchanged(slot)) return this.#noteTwin(entry);
    if (slot.changedSince(this.#openedAt)) return slot;
    if (this.#claims.rivals.size > 0) this.#claims.preferIncumbent(slot, entry.content);
    this.#table.apply(slot, { type: 'listed', entry, intactAt });
    return slot;
  }

  /** Whether the entries noted so far lack a version from config that the switch may hold. */
  get lacksConfigEntry(): boolean {
    for (const slot of this.#unlisted()) {
      const { tag } = slot.state;
      if (tag === 'pending' && this.#known.readAt === 0) return true;
      if (tag === 'installed' || tag === 'unverified' || tombstoneOf(slot.state)) return true;
    }
    return false;
  }

  /** The dump has been noted. Unless the switch lists only a part of its entries, what it did not list is gone. */
  finish({ partial = false } = {}): void {
    for (const slot of this.#unlisted()) {
      if (partial) this.#table.apply(slot, { type: 'omitted' });
      else if (isOccupied(slot.state) || slot.state.tag === 'deleted') {
        this.#table.apply(slot, { type: 'missing', intactAt: this.#intactAt(slot) });
      }
    }
    if (this.#known.readAt === 0 && this.#kind === 'flow') this.#suspectRespelledTombstones();
    this.finishUnchanged();
  }

  /** The dump equals the last one, and the ledger is undisturbed. */
  finishUnchanged(): void {
    this.#known.readAt = this.#openedAt;
    this.#known.readTime = this.#openTime;
    this.#known.blind = false;
    if (this.#kind === 'flow') this.#table.trust.judge(this.#openedAt, this.#table.driftAt);
    this.close();
  }

  close(): void {
    const vacated = this.#known.vacated ?? [];
    this.#known.vacated = undefined;
    for (const slot of vacated) this.#table.sweep(slot);
  }

  *#unlisted(): Generator<Slot> {
    for (const slot of this.#known.slots.values()) {
      if (slot.listedAt !== this.#openedAt && !slot.changedSince(this.#openedAt)) yield slot;
    }
  }

  #intactAt(slot: Slot): number | undefined {
    return slot.asListed ? this.#known.readTime : undefined;
  }

  /** OpenFlow 1.0 lists alike the flows that differ in a field it lacks, and some switches list a flow twice. */
  #noteTwin(entry: ListedEntry): Slot {
    this.#twins ??= new Map();
    const count = (this.#twins.get(entry.key) ?? 0) + 1;
    this.#twins.set(entry.key, count);
    return this.note({ ...entry, key: `${entry.key}#${count}`, listing: undefined });
  }

  /** A retired flow that seems gone may be listed with its match in another spelling, so its delete is sent anyway. */
  #suspectRespelledTombstones(): void {
    const absent = [...this.#table.dirty].filter(({ state }) => state.tag === 'retired' && !isOccupied(state));
    if (absent.length === 0) return;
    const foreign = new Set<string>();
    for (const { place, state } of this.#known.slots.values()) {
      if (state.tag === 'foreign') foreign.add(`${place} ${state.observed.content}`);
    }
    for (const slot of absent) {
      if (foreign.has(`${slot.place} ${tombstoneOf(slot.state)?.item.content}`))
        this.#table.apply(slot, { type: 'omitted' });
    }
  }
}
