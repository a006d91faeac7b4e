import type { Port } from '@weir/openflow';
import type { ChangeRun, RetiredRun, Run } from './config/runs.ts';
import type { RetiredKey, TransactionStep } from './config/steps.ts';
import type { Author, Commit, EntryKey, EntryKind, NodeSnapshot, Scope } from './config/types.ts';
import type { ChangePage, ChangeQuery, HistoryPage, HistoryQuery, HistoryRecord, Rollback } from './history/types.ts';
import type { NetworkCalls } from './operational/network-calls.ts';
import type {
  DeviceRecord,
  DeviceRef,
  DeviceSnapshot,
  DeviceState,
  Link,
  OperationalEvent,
  PortReason,
  PortRecord,
  PortRef,
  StatisticsUpdate,
} from './operational/types.ts';
import type { DatastoreStatus } from './status.ts';

/** With a `cursor`, more pages follow. */
export interface Page {
  runs: Run[];
  cursor?: number;
}

export type NodeState = Pick<NodeSnapshot, 'revision' | 'known' | 'damaged'>;

/** What a client asks of the server. The client numbers its followers and subscriptions itself. */
export interface ServerCalls extends NetworkCalls {
  /** Answered once the shared values have been sent; changes to them follow. */
  hello(): void;
  status(): DatastoreStatus;
  commit(steps: TransactionStep[], author?: Author): Promise<Commit>;
  tag(scope: Scope): Promise<string | undefined>;
  get(key: EntryKey): Promise<string | undefined>;
  count(scope: Scope): Promise<Record<EntryKind, number>>;
  firstPage(scope: Scope): Promise<Page>;
  nextPage(cursor: number): Page;
  endRead(cursor: number): void;
  forgetRetired(node: string, revision: number, except: RetiredKey[]): Promise<void>;
  markKnown(node: string): Promise<void>;
  follow(id: number, node: string): void;
  subscribe(id: number, scope: Scope): void;
  unsubscribe(id: number): void;
  /** The client has dealt with config notifications of this size. */
  handled(size: number): void;
  reached(revision: number): Promise<void>;

  history(query: HistoryQuery): Promise<HistoryPage>;
  changesOf(revision: number, query: ChangeQuery): Promise<HistoryRecord & ChangePage>;
  planRollback(revision: number, query: ChangeQuery): Promise<ChangePage>;
  /** A commit whose last step is a rollback. */
  rollback(steps: TransactionStep[], author?: Author): Promise<Rollback>;

  putDevice(device: DeviceRecord, ports: Port[]): void;
  updateDevice(device: DeviceRef, state: Partial<DeviceState>): void;
  putPort(device: DeviceRef, port: Port, reason: PortReason): void;
  putStatistics(device: DeviceRef, update: StatisticsUpdate): void;
  removeDevice(device: DeviceRef): void;
  putLink(link: Link, lifetimeMs: number): void;
  removeLink(source: PortRef): void;
  putMemberLinks(member: string, links: Link[], lifetimeMs: number): PortRef[];
  devices(): (DeviceRecord & { ports: PortRecord[] })[];
  deviceIds(owned: boolean | undefined): string[];
  device(id: string, withFlows: boolean): DeviceSnapshot | undefined;
  links(localOnly: boolean): Link[];
  subscribeEvents(id: number, types: OperationalEvent['type'][]): void;
  unsubscribeEvents(id: number): void;
  handledEvents(count: number): void;
  flush(): void;
}

/** What the server tells a client. Each `size` is to be handed back through `handled`. */
export interface ClientCalls {
  snapshot(id: number, size: number, state: NodeState, runs: Run[], retired: RetiredRun[]): void;
  changes(id: number, size: number, revision: number, runs: ChangeRun[], missed: number): void;
  value(name: string, value: string | null): void;
  events(id: number, events: OperationalEvent[], missed: number): void;
}
