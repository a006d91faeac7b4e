import type { DeviceRecord, DeviceRef, DeviceState, OperationalTree, PortReason } from '@weir/datastore';
import type { Port } from '@weir/openflow';
import type { Logger } from 'pino';

const MAX_GAPS = 32;
/** A device is listed once it has a role, so that whoever sees it can use it, or after this long without one. */
const ROLE_PATIENCE_MS = 1000;

export interface Listing {
  record: DeviceRecord;
  ports: ReadonlyMap<number, Port>;
  tableFeatures: Uint8Array | undefined;
}

/** One connection's entry in the operational tree. */
export class InventoryEntry {
  readonly record: DeviceRecord;
  readonly #ref: DeviceRef;
  readonly #tree: OperationalTree;
  readonly #log: Logger;
  #unlisted: (Listing & { timer: NodeJS.Timeout }) | undefined;

  constructor(tree: OperationalTree, log: Logger, listing: Listing) {
    this.record = listing.record;
    this.#ref = { id: this.record.id, epoch: this.record.epoch };
    this.#tree = tree;
    this.#log = log;
    this.#unlisted = { ...listing, timer: setTimeout(() => this.#list(), ROLE_PATIENCE_MS) };
  }

  update(state: Partial<DeviceState>): void {
    Object.assign(this.record, state);
    if (this.#unlisted === undefined) this.#tree.updateDevice(this.#ref, state);
    else if (this.record.role !== 'pending') this.#list();
  }

  putPort(port: Port, reason: PortReason): void {
    if (this.#unlisted === undefined) this.#tree.putPort(this.#ref, port, reason);
  }

  recordGap(gap: string): void {
    const { gaps } = this.record;
    if (gaps.includes(gap) || gaps.length >= MAX_GAPS) return;
    this.#log.info({ gap }, 'the switch lacks something');
    this.update({ gaps: [...gaps, gap] });
  }

  remove(): void {
    clearTimeout(this.#unlisted?.timer);
    this.#unlisted = undefined;
    this.#tree.removeDevice(this.#ref);
  }

  #list(): void {
    if (this.#unlisted === undefined) return;
    const { ports, tableFeatures, timer } = this.#unlisted;
    this.#unlisted = undefined;
    clearTimeout(timer);
    this.#tree.putDevice(this.record, [...ports.values()]);
    if (tableFeatures === undefined) return;
    this.#tree.putStatistics(this.#ref, { dumps: { tableFeatures } }).catch((error) => {
      this.#log.warn({ err: error }, 'could not store the table features');
    });
  }
}
