import type { EntryName, EntryState, EntryStatus, PlannedChange, SyncKind } from '@weir/sync';

export type { EntryName, EntryState, EntryStatus, PlannedChange, SyncKind };

export interface StatusQuery extends Partial<EntryName> {
  state?: EntryState;
  /** Only these entries. */
  entries?: EntryName[];
  /** With `entries`: also all the flows of these tables. */
  tables?: number[];
  /** When the write that the query is about was asked for, in milliseconds since 1970. */
  writtenAt?: number;
  offset?: number;
  limit?: number;
}

export interface StatusPage {
  /** How many entries match, on all pages. */
  total: number;
  entries: EntryStatus[];
}

export type SyncMode = 'keep' | 'exclusive';

/** Inclusive bounds, as decimal text so that the policy is plain JSON. */
export interface CookieRange {
  from: string;
  to: string;
}

/** The controller-wide policy is a setting; the shared value `sync-policy/<node>` overrides any part, as JSON. */
export interface SyncPolicy {
  mode: SyncMode;
  exemptCookies: CookieRange[];
  /** Commit each push as one atomic ONF bundle, where the switch has them. */
  bundles: boolean;
}

export interface SyncSummary extends Record<EntryState, number> {
  mode: SyncMode;
  /** Whether a push or reconciliation is running or waiting. */
  busy: boolean;
  /** Milliseconds since 1970. */
  reconciledAt?: number;
  /** Why the last attempt did not finish. */
  lastError?: string;
}

/** What a reconciliation would send. A barrier separates the stages. */
export interface PlanPreview {
  stages: PlannedChange[][];
  /** Wanted entries that could not be sent. */
  problems: EntryStatus[];
  unchanged: number;
}
