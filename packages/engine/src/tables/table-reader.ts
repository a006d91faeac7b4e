import { DecodeError, decodeMultipart, forEachFlowEntry, TRAITS } from '@weir/openflow';
import { groupShape, type Ledger, meterShape, type Reading, type SyncKind } from '@weir/sync';
import { noteSpentBuffers } from '@weir/threads';
import { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';
import { dumpFingerprint } from './fingerprint.ts';
import { type FlowIds, tableOfSlot } from './flow-ids.ts';
import { isSameListing, NO_FLOWS, noteFlows } from './flow-listing.ts';
import { POLLED, type PolledKind } from './kinds.ts';
import { Truncation } from './truncation.ts';

export interface TableDump {
  bytes: Uint8Array;
  /** For flows. The same array as the last time, if the ids are the same. */
  ids?: string[];
}

/** Where a listed flow has its table. */
const TABLE_ID_AT = 2;

export const DUMP_OF = { flow: 'flow', group: 'groupDescription', meter: 'meterConfig' } as const;

/** Reads a switch's flows, groups and meters into a ledger, one dump of each kind at a time. */
export class TableReader {
  readonly #device: DeviceContext;
  readonly #ledger: Ledger;
  readonly #ids: FlowIds | undefined;
  readonly #running: Record<SyncKind, Promise<TableDump> | undefined> = {
    flow: undefined,
    group: undefined,
    meter: undefined,
  };
  readonly #fingerprints = { group: -1, meter: -1 };
  readonly #truncation: Truncation;
  #flows = NO_FLOWS;

  constructor(device: DeviceContext, ledger: Ledger, ids?: FlowIds) {
    this.#device = device;
    this.#ledger = ledger;
    this.#ids = ids;
    this.#truncation = new Truncation(device);
  }

  /** A dump that is requested after this call. */
  read(kind: SyncKind): Promise<TableDump> {
    const again = (): Promise<TableDump> => this.read(kind);
    if (this.#running[kind]) return this.#running[kind].then(again, again);
    this.#running[kind] = this.#read(kind);
    return this.#running[kind];
  }

  /** Reads unless the ledger is up to date, or a dump that is under way makes it so. */
  async refresh(kind: SyncKind): Promise<void> {
    while (this.#ledger.isStale(kind) && this.#running[kind]) await this.#running[kind];
    if (this.#ledger.isStale(kind)) await this.read(kind);
  }

  async #read(kind: SyncKind): Promise<TableDump> {
    const reading = this.#ledger.openReading(kind);
    try {
      const bytes = await this.#device.requests.dump(POLLED[DUMP_OF[kind]].request);
      noteSpentBuffers(bytes.length);
      if (kind !== 'flow') {
        this.#noteEntries(kind, bytes, reading);
        return { bytes };
      }
      const quiet = reading.isUndisturbed && !this.#ids?.renamed;
      if (quiet && isSameListing(bytes, this.#device.version, this.#flows)) reading.finishUnchanged();
      else await this.#noteFlows(bytes, reading);
      if (!TRAITS[this.#device.version].pipeline) this.#moveToConfiguredTables(bytes);
      return { bytes, ids: this.#ids?.last };
    } catch (error) {
      reading.close();
      throw asBadReply(error, DUMP_OF[kind]);
    } finally {
      this.#running[kind] = undefined;
    }
  }

  async #noteFlows(bytes: Uint8Array, reading: Reading): Promise<void> {
    const listing = await noteFlows(bytes, this.#device.version, this.#flows, reading);
    this.#ids?.update(listing);
    this.#flows = { fingerprints: listing.fingerprints, slots: listing.slots };
    const count = listing.slots.length;
    const isSuspect = this.#truncation.isPossible(count) && reading.lacksConfigEntry;
    reading.finish({ partial: isSuspect && (await this.#truncation.isShown(count)) });
  }

  /** A 1.0 switch picks each flow's table itself. */
  #moveToConfiguredTables(bytes: Uint8Array): void {
    let position = 0;
    forEachFlowEntry(bytes, (offset) => {
      const slot = this.#flows.slots[position++];
      if (slot.item) bytes[offset + TABLE_ID_AT] = tableOfSlot(slot);
    });
  }

  #noteEntries(kind: 'group' | 'meter', bytes: Uint8Array, reading: Reading): void {
    const fingerprint = dumpFingerprint(bytes);
    if (reading.isUndisturbed && fingerprint === this.#fingerprints[kind]) {
      reading.finishUnchanged();
      return;
    }
    const reply = decodeMultipart(bytes);
    if (reply.kind !== DUMP_OF[kind]) throw new DecodeError(`it holds ${reply.kind} instead`);
    const shapes = reply.kind === 'groupDescription' ? reply.entries.map(groupShape) : reply.entries.map(meterShape);
    for (const shape of shapes) reading.note({ ...shape, ageMs: 0, listing: '' });
    reading.finish();
    this.#fingerprints[kind] = fingerprint;
  }
}

export function asBadReply(error: unknown, kind: PolledKind): DeviceError {
  if (error instanceof DeviceError) return error;
  return new DeviceError('bad-reply', `the reply with ${POLLED[kind].name} is malformed: ${(error as Error).message}`);
}
