import type { FlowStats } from '@weir/openflow';
import { type Ledger, type Slot, tableOf } from '@weir/sync';
import type { DeviceContext } from '../service.ts';
import { type FlowListing, sightingOf } from './flow-listing.ts';

/** Ids that wait for a dump to list their flow. Beyond this the oldest is forgotten, and its flow gets an alien id. */
export const MAX_WAITING_IDS = 65_536;

/** Gives listed flows their config id, the id they were added under, or an alien id that stays with them. */
export class FlowIds {
  readonly #device: DeviceContext;
  readonly #ledger: Ledger;
  #waiting: Map<string, string> | undefined;
  #last: string[] = [];
  /** Whether a listed flow has been given another id since the last listing. */
  renamed = false;

  constructor(device: DeviceContext, ledger: Ledger) {
    this.#device = device;
    this.#ledger = ledger;
  }

  get last(): string[] {
    return this.#last;
  }

  /** Takes the next listing. `last` stays the same array if the ids are the same. */
  update({ slots, formerPositions }: FlowListing): void {
    const leaving: number[] = [];
    const ids = slots.map((slot, position) => {
      const id = slot.configId;
      if (id !== undefined) return id;
      // The dump may have caught a flow on its way out, which then still shows under the id it had.
      const isGone = slot.actual === undefined && !slot.foreign;
      const former = slot.formerId ?? (isGone ? this.#last[formerPositions?.[position] ?? -1] : undefined);
      if (former !== undefined) leaving.push(position);
      return former ?? this.#foreignId(slot);
    });
    if (leaving.length > 0) this.#yieldToSuccessors(slots, ids, leaving);
    this.renamed = false;
    if (ids.length !== this.#last.length || ids.some((id, position) => id !== this.#last[position])) this.#last = ids;
  }

  /** The id of a flow from a reply that is no whole dump. */
  of(stats: FlowStats): string {
    const { key } = sightingOf(stats, this.#device.version);
    const slot = this.#ledger.flowSlot(key);
    if (slot) return slot.configId ?? slot.formerId ?? this.#foreignId(slot);
    const id = this.#waiting?.get(key) ?? this.#alienId(stats.tableId);
    this.name(key, id);
    return id;
  }

  name(key: string, id: string): void {
    const foreign = this.#ledger.flowSlot(key)?.foreign;
    if (foreign) {
      foreign.id = id;
      this.renamed = true;
    }
    this.#waiting ??= new Map();
    this.#waiting.set(key, id);
    if (this.#waiting.size > MAX_WAITING_IDS) this.#waiting.delete(this.#waiting.keys().next().value as string);
  }

  #foreignId(slot: Slot): string {
    slot.foreign ??= { id: undefined, listing: undefined };
    const table = tableOf(slot.place);
    const named = this.#waiting?.get(slot.key);
    if (named !== undefined) {
      this.#waiting?.delete(slot.key);
      if (!this.#ledger.claims.entries.get({ kind: 'flow', table, id: named })) slot.foreign.id = named;
    }
    slot.foreign.id ??= this.#alienId(table);
    return slot.foreign.id;
  }

  #alienId(table: number): string {
    return `#UF$TABLE*${table}-${this.#device.nextAlienNumber()}`;
  }

  /** While a flow is being replaced both may be listed, and the id belongs to the new one. */
  #yieldToSuccessors(slots: Slot[], ids: string[], leaving: number[]): void {
    const nameAt = (position: number): string => `${tableOf(slots[position].place)}/${ids[position]}`;
    const contested = new Set(leaving.map((position) => ids[position]));
    const holders = new Map<string, number>();
    for (let position = 0; position < ids.length; position++) {
      if (!contested.has(ids[position])) continue;
      if (slots[position].wanted || !holders.has(nameAt(position))) holders.set(nameAt(position), position);
    }
    for (const position of leaving) {
      if (holders.get(nameAt(position)) !== position) ids[position] = this.#alienId(tableOf(slots[position].place));
    }
  }
}
