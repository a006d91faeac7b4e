export type EntryKind = 'node' | 'table' | 'flow' | 'group' | 'meter';

/** `table` is 0 except for tables and flows; `id` is '' for nodes and tables, and decimal for groups and meters. */
export interface EntryKey {
  node: string;
  kind: EntryKind;
  table: number;
  id: string;
}

/** One list entry of the config tree, without the entries below it. The datastore never looks inside `document`. */
export interface Entry extends EntryKey {
  /** Compact JSON in OpenDaylight's model. */
  document: string;
}

/**
 * A part of the config tree: everything (`{}`), a node with all below it (`{node}`), a table with its flows
 * (`{node, table}`), the entries of one kind (`kind`, with or without the others), or one entry (all four).
 */
export type Scope = Partial<EntryKey>;

/** Writing an entry creates its missing node and table entries, with the document `{}`. */
export type Operation =
  | { op: 'put'; entries: Entry[] }
  /** Fails with `exists` if any of them does. */
  | { op: 'create'; entries: Entry[] }
  /** Makes the scope hold exactly these entries. Those whose document is the same count as unchanged. */
  | { op: 'replace'; scope: Scope; entries: Entry[] }
  | { op: 'remove'; scope: Scope; mustExist?: boolean }
  /** Fails with `conflict` unless the entry has this document; null stands for an absent entry. */
  | { op: 'expect'; key: EntryKey; document: string | null }
  /**
   * Fails with `precondition` unless the scope's tag, as it was before the transaction, is among `match` and not among
   * `noneMatch`. `*` stands for any tag, and so for a scope that holds anything.
   */
  | { op: 'require'; scope: Scope; match?: string[] | '*'; noneMatch?: string[] | '*' };

/** Who asked for a transaction. */
export interface Author {
  /** Absent when no credentials are set. */
  user?: string;
  /** The network address that the request came from. */
  address?: string;
}

/** Where a transaction came from. `time` is in milliseconds since 1970, by the clock of the member that took it. */
export interface Origin extends Author {
  time: number;
}

export interface Commit {
  revision: number;
  /** For each operation, whether its scope, or any of its entries, existed before. */
  existed: boolean[];
}

/** `before` is null for a new entry, `after` for a removed one. */
export interface Change extends EntryKey {
  before: string | null;
  after: string | null;
}

/**
 * A flow, group or meter as it was before config replaced or removed it. It is recorded in the same transaction and
 * kept until the switch is known to be rid of it, which is how a deletion outlasts an absent switch or a restart.
 */
export interface RetiredEntry extends Entry {
  revision: number;
}

export interface NodeSnapshot {
  revision: number;
  entries: Entry[];
  retired: RetiredEntry[];
  /** False if the store has never held anything for the node, which is also how a lost store looks. */
  known: boolean;
  /** True if entries may be missing because their stored form is damaged. A new snapshot follows the repair. */
  damaged: boolean;
}

export interface NodeFollower {
  /** The whole node as of the latest commit anywhere. Comes first, and again whenever changes had to be skipped. */
  snapshot(snapshot: NodeSnapshot): void;
  /** One whole transaction's changes to the node. Every `before` of a flow, group or meter is now retired. */
  change(changes: Change[], revision: number): void;
  /** @deprecated It is never called. */
  prepare?(changes: Change[]): void;
}

export type Unsubscribe = () => void;

export interface ConfigTree {
  /** Applies the operations in order, all or none, and resolves once they are durable. */
  commit(operations: Operation[], author?: Author): Promise<Commit>;
  get(key: EntryKey): Promise<string | undefined>;
  /**
   * A short text that changes whenever the scope's content does, for `require`. Undefined if the scope holds nothing,
   * except that the whole tree always has one. Ask before reading the content, so that the tag is never the newer.
   */
  tag(scope: Scope): Promise<string | undefined>;
  /**
   * The scope's entries as of one revision, in pages. They come by node; within a node its own entry is first, then
   * each table followed by its flows, then groups, then meters.
   */
  read(scope: Scope): AsyncIterable<Entry[]>;
  count(scope: Scope): Promise<Record<EntryKind, number>>;
  follow(node: string, follower: NodeFollower): Unsubscribe;
  /** Changes from now on. `missed` counts those skipped before this batch because the listener was too slow. */
  subscribe(scope: Scope, listener: (changes: Change[], revision: number, missed: number) => void): Unsubscribe;
  /** Resolves once this client's followers and subscribers have been given everything up to `revision`. */
  reached(revision: number): Promise<void>;
  /** Forgets the node's entries that were retired at or before `revision`, except the listed ones. */
  forgetRetired(node: string, revision: number, except?: RetiredEntry[]): Promise<void>;
  /** Records that the node's config is meant as it stands, even if that is empty. See `NodeSnapshot.known`. */
  markKnown(node: string): Promise<void>;
}

/**
 * Durable named values outside OpenDaylight's tree, shared by a cluster. Names under `secret/` stay out of exports.
 * Every client holds a copy, so reading is synchronous.
 */
export interface SharedValues {
  get(name: string): string | undefined;
  /** Null removes the value. Resolves once it is durable and visible to this client. */
  set(name: string, value: string | null): Promise<void>;
  /** Stores `value` unless there is one already, and returns the one that holds. */
  setIfAbsent(name: string, value: string): Promise<string>;
  subscribe(listener: (name: string, value: string | undefined) => void): Unsubscribe;
}
