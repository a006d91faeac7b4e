import type { Author, Change, Operation, Origin } from '../config/types.ts';

/** How many entries were added, changed and removed. A node or table that is only a parent is not counted. */
export interface ChangeCounts {
  added: number;
  changed: number;
  removed: number;
}

export interface NodeCounts extends ChangeCounts {
  node: string;
}

/** One transaction in the history of config. */
export interface HistoryRecord extends Origin {
  revision: number;
  /** `damaged` stands for a record that cannot be read any more. */
  action: 'write' | 'import' | 'rollback' | 'damaged';
  /** The revision that a rollback returned to. */
  target?: number;
  nodes: NodeCounts[];
  /** The nodes in which it replaced or removed damaged entries, whose earlier content is unknown. */
  repaired?: string[];
}

export interface HistoryQuery {
  /** Only transactions that changed this node, and only its counts. */
  node?: string;
  /** Only revisions below this one. */
  before?: number;
  limit: number;
}

export interface HistoryPage {
  /** The present revision of config. */
  revision: number;
  /** The oldest revision that config can be returned to. */
  oldest: number;
  /** Newest first. */
  records: HistoryRecord[];
}

export interface ChangeQuery {
  node?: string;
  offset: number;
  limit: number;
}

/** The counts of all changes, and the part of them that was asked for. */
export interface ChangePage {
  nodes: NodeCounts[];
  changes: Change[];
}

export interface Rollback {
  /** The new revision, or the present one if nothing had to change. */
  revision: number;
  nodes: NodeCounts[];
}

/** A revision that is no longer kept is refused with `gone`, and one that config has not reached with `missing`. */
export interface ConfigHistory {
  list(query: HistoryQuery): Promise<HistoryPage>;
  /** What the transaction that made `revision` changed. */
  changes(revision: number, query: ChangeQuery): Promise<HistoryRecord & ChangePage>;
  /** What `rollback` would change now. */
  planRollback(revision: number, query: ChangeQuery): Promise<ChangePage>;
  /** Returns all config, or one node's, to what it was at `revision`, as one new transaction. */
  rollback(
    revision: number,
    node?: string,
    author?: Author,
    requirements?: Extract<Operation, { op: 'require' }>[],
  ): Promise<Rollback>;
}
