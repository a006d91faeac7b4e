export interface Limits {
  /** Characters of ids and documents in one commit. */
  commitSize: number;
  /** Commits that wait for the disk or for etcd. */
  waitingCommits: number;
  /** Characters in those commits. One commit is always let in. */
  waitingSize: number;
  /** Retired entries of one node. Beyond it the oldest are forgotten. */
  retiredPerNode: number;
  /** Stored bytes of history. Beyond it the oldest transactions are forgotten, but never the newest. */
  historyBytes: number;
  /** How long a transaction stays in the history. */
  historyAgeMs: number;
  /** Streamed reads of more than one page that are open at once. */
  openReads: number;
  /** How long a streamed read may wait for its reader, since it keeps the write-ahead log from being recycled. */
  readIdleMs: number;
  /** Characters sent to one client's followers and subscribers that it has not yet handled. */
  unhandledSize: number;
  /** Operational events sent to one client that it has not yet handled. */
  unhandledEvents: number;
  /** The cost of replaying etcd's log, in characters, below which no snapshot is written. */
  etcdLogSize: number;
  /** Time between rounds of snapshotting, collecting and compacting in etcd. */
  etcdHousekeepingMs: number;
  /** The size of etcd's database above which a warning is logged. */
  etcdWarningBytes: number;
}

export const LIMITS: Limits = {
  commitSize: 200 * 2 ** 20,
  waitingCommits: 20_000,
  waitingSize: 400 * 2 ** 20,
  retiredPerNode: 1_000_000,
  historyBytes: 128 * 2 ** 20,
  historyAgeMs: 30 * 86_400_000,
  openReads: 64,
  readIdleMs: 120_000,
  unhandledSize: 64 * 2 ** 20,
  unhandledEvents: 50_000,
  etcdLogSize: 16 * 2 ** 20,
  etcdHousekeepingMs: 10_000,
  etcdWarningBytes: 1.5 * 2 ** 30,
};
