import type { KeyValue } from '@weir/etcd';
import type { Origin } from '../config/types.ts';

/**
 * Config in etcd is a log of transactions and a snapshot of the state that its older part led to. Members apply the log
 * in the order of etcd's revisions. No write depends on having seen the one before, so writers never contend.
 */
export const KEYS = {
  /** A `Format`, written at the beginning and at an upgrade. */
  format: 'config/format',
  /** One transaction each: a `RecordHeader`, a newline, and its frames unless those are in a blob of the same id. */
  log: 'config/log/',
  /** Written with every record, so its revision is that of the newest. */
  head: 'config/head',
  /** A `SnapshotHeader`. */
  snapshot: 'config/snapshot',
  /** The revision up to which records may have been removed. */
  trimmed: 'config/trimmed',
  /** Held by the member that is writing a snapshot. */
  snapshotting: 'config/snapshotting',
  /** For each writing process, the number of its last batch of records. */
  writers: 'config/writers/',
  /** Bytes too many for one request: an empty key for each blob, its parts, and a leased key while they are sent. */
  blobs: 'config/blobs/',
  parts: 'config/parts/',
  staging: 'config/staging/',
  /** The cluster's own keys, one for each running member. They are read here only for the protocol that each states. */
  members: 'cluster/members/',
} as const;

export interface Format {
  format: number;
  /** Tells this config from one begun later in an emptied etcd. */
  id: string;
  /** The log began in format 1, and one of its records says where history begins. */
  upgraded?: boolean;
}

export interface RecordHeader {
  size: number;
  bulk: boolean;
  /** How many parts its blob has, or 0. */
  parts: number;
  /** The CRC-32 of its frames. Members that know only format 1 write neither this nor `origin`, and ignore both. */
  checksum?: number;
  origin?: Origin;
}

/** How far into the log a state is. */
export interface Position {
  /** etcd's revision of the last record. */
  applied: number;
  /** The cost of replaying all records so far, in characters. */
  cost: number;
}

export interface SnapshotHeader extends Position {
  blob: string;
  parts: number;
  size: number;
  /** The config tree's own revision. */
  revision: number;
  checksum?: number;
}

/** etcd allows 128 operations in a transaction by default. */
export const OPERATIONS_PER_TXN = 100;

export function parse<T>(stored: KeyValue | undefined): T | undefined {
  return stored && JSON.parse(stored.value.toString());
}

export function* inBatches<T>(items: T[]): Generator<T[]> {
  for (let i = 0; i < items.length; i += OPERATIONS_PER_TXN) yield items.slice(i, i + OPERATIONS_PER_TXN);
}
