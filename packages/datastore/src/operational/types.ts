import type { GroupFeatures, MeterFeatures, Port, SwitchDescription, SwitchFeatures, Version } from '@weir/openflow';
import type { Unsubscribe } from '../config/types.ts';

/** One connection of a device. Writes under an older epoch, or after `removeDevice` of this one, are dropped. */
export interface DeviceRef {
  id: string;
  epoch: number;
}

/** On OpenFlow 1.0, which has no roles, the owner counts as master and the others as slaves. */
export type DeviceRole = 'pending' | 'master' | 'slave';

export interface DeviceState {
  role: DeviceRole;
  /** Whether this member owns the device. */
  owned: boolean;
  /** What the switch refused or ignored, each as a sentence. */
  gaps: string[];
  auxiliaryConnections: number;
}

export interface DeviceRecord extends DeviceRef, DeviceState {
  version: Version;
  worker: number;
  address: string;
  /** The switch's TCP source port. */
  port: number;
  tls: boolean;
  /** Milliseconds since 1970. */
  connectedAt: number;
  features: SwitchFeatures;
  description?: SwitchDescription;
  groupFeatures?: GroupFeatures;
  meterFeatures?: MeterFeatures;
}

export type PortReason = 'add' | 'delete' | 'update';

export interface PortRecord extends Port {
  reason?: PortReason;
}

export type DumpKind =
  'table' | 'port' | 'queue' | 'group' | 'groupDescription' | 'meter' | 'meterConfig' | 'tableFeatures';

/** Raw multipart replies, their parts concatenated. They are decoded only when somebody reads them. */
export type Dumps = Partial<Record<DumpKind, Uint8Array>>;

export interface FlowDump {
  bytes: Uint8Array;
  /** The config id or alien id of each entry, in order. */
  ids: string[];
}

/** Times are milliseconds since 1970. */
export interface StatisticsRound {
  begin: number;
  end: number;
  succeeded: boolean;
}

export interface StatisticsUpdate {
  /** Kinds that are absent keep their old data. */
  dumps?: Dumps;
  /** Without `ids`, the entries are those of the dump before, in the same order. */
  flows?: { bytes: Uint8Array; ids?: string[] };
  round?: StatisticsRound;
}

export interface DeviceSnapshot {
  device: DeviceRecord;
  ports: PortRecord[];
  dumps: Dumps;
  flows?: FlowDump;
  round?: StatisticsRound;
}

export interface PortRef {
  node: string;
  port: number;
}

/** One direction of a link. A port is the source of at most one. */
export interface Link {
  source: PortRef;
  destination: PortRef;
}

export type OperationalEvent =
  | { type: 'device-added' | 'device-changed' | 'device-removed'; node: string; owned: boolean }
  | { type: 'port-changed'; node: string; port: Port; reason: PortReason }
  | { type: 'statistics'; node: string; flowsChanged: boolean }
  | { type: 'link-added' | 'link-removed'; link: Link };

/** Writes are one-way, batched and applied in order. Byte arrays are copied; the caller keeps its own. */
export interface OperationalTree {
  putDevice(device: DeviceRecord, ports: Port[]): void;
  /** Losing `owned` drops the device's statistics and the links this member found at it. */
  updateDevice(device: DeviceRef, state: Partial<DeviceState>): void;
  /** A port that is deleted or down loses its links, in both directions, at once. */
  putPort(device: DeviceRef, port: Port, reason: PortReason): void;
  /** Resolves once stored, so that a poller cannot run ahead of the datastore. The bytes must not change till then. */
  putStatistics(device: DeviceRef, update: StatisticsUpdate): Promise<void>;
  removeDevice(device: DeviceRef): void;
  /** Records a link seen at its destination. It lapses unless seen again in time, and is ignored if an end is down. */
  putLink(link: Link, lifetimeMs: number): void;
  /** Removes the link from this port, whoever found it. */
  removeLink(source: PortRef): void;
  /** Replaces the links that another cluster member has found. Gives their sources that are owned here and are down. */
  putMemberLinks(member: string, links: Link[], lifetimeMs: number): Promise<PortRef[]>;

  devices(): Promise<(DeviceRecord & { ports: PortRecord[] })[]>;
  deviceIds(options?: { owned?: boolean }): Promise<string[]>;
  /** `flows: false` leaves out the flow dump, which can be large. */
  device(id: string, options?: { flows?: boolean }): Promise<DeviceSnapshot | undefined>;
  /** All known links, or with `local` only those this member found. */
  links(options?: { local?: boolean }): Promise<Link[]>;
  /** With no subscriber for a type, its events cost nothing. `missed` counts those skipped before this batch. */
  subscribe(
    types: OperationalEvent['type'][],
    listener: (events: OperationalEvent[], missed: number) => void,
  ): Unsubscribe;
  /** Resolves once this client's earlier writes have been applied. */
  flush(): Promise<void>;
}
