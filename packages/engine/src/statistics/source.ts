import { DecodeError, decodeMultipart } from '@weir/openflow';
import type { SyncKind } from '@weir/sync';
import type { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';
import { POLLED, type PolledKind, recordGap } from '../tables/kinds.ts';
import { asBadReply, type TableDump, type TableReader } from '../tables/table-reader.ts';

/** A kind that keeps failing is left out of twice as many rounds each time, up to this many. */
export const MAX_RESTING_ROUNDS = 63;

const TABLE_OF: Partial<Record<PolledKind, SyncKind>> = {
  flow: 'flow',
  groupDescription: 'group',
  meterConfig: 'meter',
};

/** One kind of statistics of one switch, and how it has been answering. */
export class Source {
  readonly kind: PolledKind;
  /** Failures in a row. */
  failures = 0;
  busy = false;
  #restingRounds = 0;
  #checkedLength = 0;

  constructor(kind: PolledKind) {
    this.kind = kind;
  }

  /** Whether this kind is asked for in the round that is beginning. Call it once for each round. */
  takesPart(): boolean {
    if (this.busy) return false;
    if (this.#restingRounds === 0) return true;
    this.#restingRounds--;
    return false;
  }

  /** Resolves to the error, rather than rejecting. */
  async fetch(device: DeviceContext, tables: TableReader): Promise<TableDump | DeviceError> {
    const table = TABLE_OF[this.kind];
    this.busy = true;
    try {
      const dump = table
        ? await tables.read(table)
        : this.#check(await device.requests.dump(POLLED[this.kind].request));
      this.failures = 0;
      this.#restingRounds = 0;
      return dump;
    } catch (thrown) {
      const error = asBadReply(thrown, this.kind);
      this.#restingRounds = Math.min(2 ** this.failures++ - 1, MAX_RESTING_ROUNDS);
      // One reply that is late or broken may be chance.
      if (error.code === 'refused' || this.failures > 1) recordGap(device, this.kind, error);
      return error;
    } finally {
      this.busy = false;
    }
  }

  /** Statistics are stored undecoded. A cut entry changes a reply's length, so only a reply of a new length is decoded. */
  #check(bytes: Uint8Array): TableDump {
    if (bytes.length !== this.#checkedLength) {
      const { kind } = decodeMultipart(bytes);
      if (kind !== this.kind) throw new DecodeError(`it holds ${kind} instead`);
      this.#checkedLength = bytes.length;
    }
    return { bytes };
  }
}
