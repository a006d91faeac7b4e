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
  /** By port number. Present if it was asked for and hosts are being tracked. */
  portUses?: Map<number, PortUse>;
}

export interface PortRef {
  node: string;
  port: number;
}

/** One direction of a link. A port that leads to a hub or an ordinary switch can be the source of several. */
export interface Link {
  source: PortRef;
  destination: PortRef;
}

/** Ports that hear each other: the two ends of a cable, or all that lead to one hub or ordinary switch. */
export interface Segment {
  /** A port is blocked if it would close a loop. The first never is. */
  ports: (PortRef & { blocked: boolean })[];
}

export interface SpanningTree {
  /** Grows whenever an address may have come to lie in another direction. Each member counts for itself. */
  generation: number;
  /** Whether an application keeps traffic off the blocked ports. */
  enforced: boolean;
  segments: Segment[];
}

/** Times are milliseconds since 1970. */
export interface HostAddress {
  ip: string;
  /** Absent if the frames are untagged. */
  vlan?: number;
  firstSeen: number;
  lastSeen: number;
}

/** An end station on an edge port, which is one with no link to a switch. Times are milliseconds since 1970. */
export interface Host {
  /** In lower case, with colons. */
  mac: string;
  /** Of the latest frame; absent if that was untagged. */
  vlan?: number;
  /** IPv4 first, link-local IPv6 last. Empty until the host has used an address. */
  addresses: HostAddress[];
  attachment: PortRef;
  firstSeen: number;
  lastSeen: number;
}

/** One frame from a host, at the port it came in by. */
export interface HostObservation extends PortRef {
  mac: string;
  vlan?: number;
  ip?: string;
  time: number;
}

export interface HostChange {
  host: Host;
  gone: boolean;
}

export interface HostChanges {
  changes: HostChange[];
  /** Where the next read goes on from. */
  cursor: number;
  more: boolean;
}

/** What is attached to a port: hosts, or other switches. */
export interface PortUse {
  hosts: Host[];
  segment?: Segment;
}

export interface LinkEvent {
  type: 'link-added' | 'link-removed';
  link: Link;
  /** The lowest of the other ports that hear the link's source, if there are any. */
  sibling?: PortRef;
}

/** `node` is where the host is attached. `host-changed` is for its addresses and VLAN; the times change without an event. */
export type HostEvent =
  | { type: 'host-added' | 'host-removed'; node: string; host: Host }
  | { type: 'host-moved' | 'host-changed'; node: string; host: Host; before: Host };

export type OperationalEvent =
  | { type: 'device-added' | 'device-changed' | 'device-removed'; node: string; owned: boolean }
  | { type: 'port-changed'; node: string; port: Port; reason: PortReason }
  | { type: 'statistics'; node: string; flowsChanged: boolean }
  | LinkEvent
  | HostEvent
  /** The port that a host has moved from. Far cheaper than `host-moved`, and sent for ten hosts a second of a device. */
  | { type: 'host-left'; node: string; port: number; mac: string }
  /** `redundant` holds the segments that have a blocked port. */
  | { type: 'tree-changed'; generation: number; blocked: PortRef[]; redundant: Segment[] };

/** Writes are one-way, batched and applied in order. Byte arrays are copied; the caller keeps its own. */
export interface OperationalTree {
  putDevice(device: DeviceRecord, ports: Port[]): void;
  /** Losing `owned` drops the device's statistics and the links this member found at it. */
  updateDevice(device: DeviceRef, state: Partial<DeviceState>): void;
  /** A port that is deleted or down loses its hosts and its links, in both directions, at once. */
  putPort(device: DeviceRef, port: Port, reason: PortReason): void;
  /**
   * Resolves once stored, so that a poller cannot run ahead of the datastore. The bytes must not change till then, and
   * those of the flows are taken away from the caller.
   */
  putStatistics(device: DeviceRef, update: StatisticsUpdate): Promise<void>;
  removeDevice(device: DeviceRef): void;
  /** Records a link seen at its destination. It lapses unless seen again in time, and is ignored if an end is down. */
  putLink(link: Link, lifetimeMs: number): void;
  /** Removes the links from this port, whoever found them. */
  removeLink(source: PortRef): void;
  /** Replaces the links that another cluster member has found. Gives their sources that are owned here and are down. */
  putMemberLinks(member: string, links: Link[], lifetimeMs: number): Promise<PortRef[]>;
  /** Declares that an application reports hosts, which puts them and the ports' tree status in OpenDaylight's trees. */
  trackHosts(): void;
  /** Records hosts seen at edge ports of owned devices. Gives the ports among those named that lead to other switches. */
  observeHosts(observations: HostObservation[]): Promise<PortRef[]>;
  /** For the other members of a cluster: what has changed on this member's switches since `cursor`, which starts at 0. */
  hostChanges(cursor: number): Promise<HostChanges>;
  /** Merges another member's changes. Gives a text that differs once this member has restarted, and needs them all again. */
  putMemberHosts(changes: HostChange[]): Promise<string>;
  /** Forgets the hosts of devices that have left a cluster. */
  removeHostsAt(nodes: string[]): void;

  devices(): Promise<(DeviceRecord & { ports: PortRecord[] })[]>;
  deviceIds(options?: { owned?: boolean }): Promise<string[]>;
  /** `flows: false` leaves out the flow dump, which can be large. `portUses: true` adds what is attached to each port. */
  device(id: string, options?: { flows?: boolean; portUses?: boolean }): Promise<DeviceSnapshot | undefined>;
  /** All known links, or with `local` only those this member found. */
  links(options?: { local?: boolean }): Promise<Link[]>;
  /** The hosts of the whole cluster, in no particular order, or with `mac` only that one. */
  hosts(options?: { mac?: string }): Promise<Host[]>;
  /** The devices that have hosts. */
  hostNodes(): Promise<string[]>;
  /** With `enforce`, the caller declares that it keeps traffic off the blocked ports from now on. */
  spanningTree(options?: { enforce?: boolean }): Promise<SpanningTree>;
  /** With no subscriber for a type, its events cost nothing. `missed` counts those skipped before this batch. */
  subscribe(
    types: OperationalEvent['type'][],
    listener: (events: OperationalEvent[], missed: number) => void,
  ): Unsubscribe;
  /** Resolves once this client's earlier writes have been applied. */
  flush(): Promise<void>;
}
