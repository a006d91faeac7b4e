import type { FlowStats } from '@weir/openflow';
import { isOccupied, type Ledger, type Slot, tableOf } from '@weir/sync';
import type { DeviceContext } from '../service.ts';
import { type FlowListing, listedEntryOf } from './flow-listing.ts';

/** Ids that wait for a dump to list their flow. Beyond this the oldest is forgotten, and its flow gets a generated id. */
export const MAX_WAITING_IDS = 65_536;

/** The table that a listed flow shows in. A 1.0 switch picks one itself, but config's flows show where config has them. */
export function tableOfSlot(slot: Slot): number {
  return tableOf((slot.item ?? slot).place);
}

/** Gives each listed flow an id that is unique in its table: config's, the one it was added under, or a generated one. */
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
    const configIds = slots.map((slot) => (slot.item?.part === 0 ? slot.configId : undefined));
    const ids = configIds.includes(undefined)
      ? this.#completed(configIds, slots, formerPositions)
      : (configIds as string[]);
    this.renamed = false;
    if (ids.length !== this.#last.length || ids.some((id, position) => id !== this.#last[position])) this.#last = ids;
  }

  /** The id of a flow from a reply that is no whole dump, and the table that it shows in. */
  of(stats: FlowStats): { id: string; tableId: number } {
    const { key } = listedEntryOf(stats, this.#device.version);
    const slot = this.#ledger.flowSlot(key);
    if (slot) return { id: slot.configId ?? slot.formerId ?? this.#foreignId(slot), tableId: tableOfSlot(slot) };
    const id = this.#waiting?.get(key) ?? this.#generatedId(stats.tableId);
    this.name(key, id);
    return { id, tableId: stats.tableId };
  }

  name(key: string, id: string): void {
    this.renamed ||= this.#ledger.flowSlot(key) !== undefined;
    this.#waiting ??= new Map();
    this.#waiting.set(key, id);
    if (this.#waiting.size > MAX_WAITING_IDS) this.#waiting.delete(this.#waiting.keys().next().value as string);
  }

  /** Config's own ids are unique already. Any other flow gives way to those, and to the flows listed before it. */
  #completed(configIds: (string | undefined)[], slots: Slot[], formerPositions: Int32Array | undefined): string[] {
    const taken = new Map<number, Set<string>>();
    const take = (table: number, id: string): boolean => {
      const ids = taken.getOrInsertComputed(table, () => new Set());
      return ids.size < ids.add(id).size;
    };
    return slots.map((slot, position) => {
      const configId = configIds[position];
      if (configId !== undefined) return configId;
      const table = tableOfSlot(slot);
      // The dump may have caught a flow on its way out, which then still shows under the id it had.
      const lastId = isOccupied(slot.state) ? undefined : this.#last[formerPositions?.[position] ?? -1];
      const known = slot.configId ?? slot.formerId ?? lastId;
      if (known !== undefined && !this.#isListedAs(table, known) && take(table, known)) return known;
      while (!take(table, this.#foreignId(slot))) slot.foreignId = undefined;
      return slot.foreignId as string;
    });
  }

  /** Whether a config entry with this id has, or is getting, a flow of its own on the switch. */
  #isListedAs(table: number, id: string): boolean {
    const { claims } = this.#ledger;
    const [item] = [claims.entries.get({ kind: 'flow', table, id }) ?? []].flat();
    const slot = item && 'key' in item ? claims.slotOf(item) : undefined;
    return slot?.configId === id && (isOccupied(slot.state) || slot.inFlight || slot.asListed);
  }

  #foreignId(slot: Slot): string {
    const table = tableOfSlot(slot);
    const named = this.#waiting?.get(slot.key);
    if (named !== undefined) {
      this.#waiting?.delete(slot.key);
      if (!this.#isConfigured(table, named)) slot.foreignId = named;
    }
    if (slot.foreignId === undefined || this.#isConfigured(table, slot.foreignId))
      slot.foreignId = this.#generatedId(table);
    return slot.foreignId;
  }

  /** People copy flows from the operational tree into config, generated ids and all. */
  #generatedId(table: number): string {
    for (;;) {
      const id = `#UF$TABLE*${table}-${this.#device.nextAlienNumber()}`;
      if (!this.#isConfigured(table, id)) return id;
    }
  }

  #isConfigured(table: number, id: string): boolean {
    return this.#ledger.claims.entries.get({ kind: 'flow', table, id }) !== undefined;
  }
}
