import type { DeviceRecord, DeviceRef, DeviceState, OperationalTree, PortReason } from '@weir/datastore';
import type { Port } from '@weir/openflow';
import type { Logger } from 'pino';

const MAX_GAPS = 32;

/** One connection's entry in the operational tree. */
export class InventoryEntry {
  readonly record: DeviceRecord;
  readonly #ref: DeviceRef;
  readonly #tree: OperationalTree;
  readonly #log: Logger;

  constructor(tree: OperationalTree, log: Logger, record: DeviceRecord, ports: Port[], tableFeatures?: Uint8Array) {
    this.record = record;
    this.#ref = { id: record.id, epoch: record.epoch };
    this.#tree = tree;
    this.#log = log;
    tree.putDevice(record, ports);
    if (tableFeatures !== undefined) {
      tree.putStatistics(this.#ref, { dumps: { tableFeatures } }).catch((error) => {
        log.warn({ err: error }, 'could not store the table features');
      });
    }
  }

  update(state: Partial<DeviceState>): void {
    Object.assign(this.record, state);
    this.#tree.updateDevice(this.#ref, state);
  }

  putPort(port: Port, reason: PortReason): void {
    this.#tree.putPort(this.#ref, port, reason);
  }

  recordGap(gap: string): void {
    const { gaps } = this.record;
    if (gaps.includes(gap) || gaps.length >= MAX_GAPS) return;
    this.#log.info({ gap }, 'the switch lacks something');
    this.update({ gaps: [...gaps, gap] });
  }

  remove(): void {
    this.#tree.removeDevice(this.#ref);
  }
}
