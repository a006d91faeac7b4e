export type FaultKind =
  /** Stored config cannot be read as it was written. */
  | 'config-damaged'
  /** The database was deleted or replaced while it was open. */
  | 'storage-lost'
  /** The last write found the disk or etcd's quota full. */
  | 'storage-full'
  /** The last write failed in the disk. */
  | 'storage-failing'
  /** etcd cannot be followed for now. */
  | 'etcd-unreachable'
  /** etcd holds what this process can never follow: it was emptied, restored, damaged or given a newer format. */
  | 'etcd-diverged';

/** Something that keeps the datastore from doing its job. It is listed for as long as it lasts. */
export interface Fault {
  kind: FaultKind;
  /** Empty unless it concerns one device. */
  node: string;
  message: string;
}

export interface DatastoreStatus {
  revision: number;
  /** The format of the stored config. etcd stays at an earlier one while a member needs that. */
  format: number;
  historyBytes: number;
  faults: Fault[];
}
