import type { Entry, FlowDump } from '@weir/datastore';
import type { Flow, FlowStats, Message, MessageBody, MultipartRequest, Version } from '@weir/openflow';
import type { FlatBatch, FlatBatchResult } from '@weir/sync';
import type { EntryName, PlanPreview, StatusPage, StatusQuery, SyncSummary } from './sync-reports.ts';

export type FlowStatsRequest = Extract<MultipartRequest, { kind: 'flow' }>;

/** The part of a device's interface that its synchronizer and statistics poller serve. */
export interface ProgrammingControl {
  summary(): Promise<SyncSummary>;
  status(query: StatusQuery): Promise<StatusPage>;
  /**
   * Waits until config up to `revision` has been pushed and the entries that the query selects are no longer pending,
   * then reports them. `settled` is false if the time ran out first.
   */
  settle(revision: number, query: StatusQuery, timeoutMs: number): Promise<StatusPage & { settled: boolean }>;
  /** Installs again those of the selected flows, as of `revision`, that have expired or may have. */
  renew(revision: number, query: StatusQuery): Promise<void>;
  /** Reads the switch afresh, makes it equal to config, and tries refused and expired entries again. */
  reconcile(): Promise<SyncSummary>;
  /** The plan if config were exactly `entries`, or with `merge`, if they were written over it. Nothing changes. */
  preview(entries: Entry[], options?: { merge?: boolean; remove?: EntryName[] }): Promise<PlanPreview>;
  /** Flow statistics straight from the switch, with their ids. `store` also refreshes the operational tree. */
  flowStatistics(request: FlowStatsRequest, store: boolean): Promise<{ id: string; stats: FlowStats }[]>;
  /** A dump of all flows that is requested after this call, packed, with their ids. */
  readFlows(): Promise<FlowDump>;
  /** Runs a statistics round now, even with polling off. */
  refreshStatistics(): Promise<void>;
  /** Gives a flow that is added outside config the id it shows under in the operational tree. */
  nameFlow(flow: Flow, id: string): Promise<void>;
}

/** Flows by their cookies, and groups and meters by their ids. */
export interface EntryMarks {
  cookies: bigint[];
  groups: number[];
  meters: number[];
}

/** A device as seen from another thread. Calls fail with a `DeviceError`. */
export interface DeviceControl extends ProgrammingControl {
  version(): Promise<Version>;
  /** Sends a message that has a reply. The parts of a multipart reply come merged. */
  request(message: MessageBody): Promise<Message>;
  /** Sends the messages together and waits for the barrier after them. Fails with the first refusal. */
  change(messages: MessageBody[]): Promise<void>;
  batch(batch: FlatBatch): Promise<FlatBatchResult>;
  /** Those of the candidates that belong to applications. */
  applicationEntries(candidates: EntryMarks): Promise<EntryMarks>;
}

const METHODS: Record<keyof DeviceControl, true> = {
  summary: true,
  status: true,
  settle: true,
  renew: true,
  readFlows: true,
  reconcile: true,
  preview: true,
  flowStatistics: true,
  refreshStatistics: true,
  nameFlow: true,
  version: true,
  request: true,
  change: true,
  batch: true,
  applicationEntries: true,
};

export const DEVICE_METHODS = Object.keys(METHODS) as (keyof DeviceControl)[];

/** What an application writes is marked as an application's, so that `exclusive` mode leaves it alone. */
export type Caller = 'operator' | 'application';
