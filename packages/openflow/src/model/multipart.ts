import type { Flow, Group, Meter, Port, WildcardSpelling } from './entries.ts';
import type { FieldName } from './fields.ts';
import type { Match } from './match.ts';

/** Where 1.0 reports no duration, both are 0. */
export interface Duration {
  durationSec: number;
  durationNsec: number;
}

export interface Counters {
  packetCount: bigint;
  byteCount: bigint;
}

export interface SwitchDescription {
  manufacturer: string;
  hardware: string;
  software: string;
  serialNumber: string;
  datapath: string;
}

export interface FlowFilter extends WildcardSpelling {
  tableId: number;
  outPort: number;
  outGroup: number;
  cookie: bigint;
  cookieMask: bigint;
  match: Match;
}

/** 1.0 reports no flags, so they are 0 there. */
export interface FlowStats extends Flow, Duration, Counters, WildcardSpelling {}

export interface TableStats {
  tableId: number;
  activeCount: number;
  lookupCount: bigint;
  matchedCount: bigint;
  /** 1.0 only, as are the next two. */
  name?: string;
  wildcards?: number;
  maxEntries?: number;
}

/** A counter that the switch does not keep is all ones. */
export interface PortStats extends Duration {
  portNo: number;
  rxPackets: bigint;
  txPackets: bigint;
  rxBytes: bigint;
  txBytes: bigint;
  rxDropped: bigint;
  txDropped: bigint;
  rxErrors: bigint;
  txErrors: bigint;
  rxFrameErrors: bigint;
  rxOverrunErrors: bigint;
  rxCrcErrors: bigint;
  collisions: bigint;
}

export interface QueueStats extends Duration {
  portNo: number;
  queueId: number;
  txBytes: bigint;
  txPackets: bigint;
  txErrors: bigint;
}

export interface GroupStats extends Duration, Counters {
  groupId: number;
  refCount: number;
  buckets: Counters[];
}

/** `types` has one bit, and the two lists one entry, for each of GROUP_TYPES. */
export interface GroupFeatures {
  types: number;
  /** GROUP_CAPABILITY bits. */
  capabilities: number;
  maxGroups: number[];
  actions: number[];
}

export interface MeterStats extends Duration {
  meterId: number;
  flowCount: number;
  packetInCount: bigint;
  byteInCount: bigint;
  bands: Counters[];
}

export interface MeterFeatures {
  maxMeter: number;
  /** Bit 1 is drop, bit 2 DSCP remark. */
  bandTypes: number;
  /** METER_FLAG bits. */
  capabilities: number;
  maxBands: number;
  maxColor: number;
}

/** An instruction or action by its 1.3 type number. `data` is what follows the length, such as an experimenter id. */
export interface FeatureId {
  code: number;
  data?: Uint8Array;
}

/** A match field without a value. `length` is noted only where it is not the field's own. */
export type FieldId =
  | { field: FieldName; masked: boolean; length?: number }
  | { field: 'unknown'; masked: boolean; length: number; oxmClass: number; code: number; experimenter?: number };

type OrMiss<Name extends string> = Name | `${Name}Miss`;

export type TableProperty =
  | { type: OrMiss<'instructions'>; instructions: FeatureId[] }
  | { type: OrMiss<'nextTables'>; tableIds: number[] }
  | { type: OrMiss<'writeActions' | 'applyActions'>; actions: FeatureId[] }
  | { type: 'match' | 'wildcards' | OrMiss<'writeSetField' | 'applySetField'>; fields: FieldId[] }
  | { type: OrMiss<'experimenter'>; experimenter: number; subtype: number; data: Uint8Array }
  | { type: 'unknown'; code: number; data: Uint8Array };

export interface TableFeatures {
  tableId: number;
  name: string;
  metadataMatch: bigint;
  metadataWrite: bigint;
  config: number;
  maxEntries: number;
  properties: TableProperty[];
}

/** 1.0 has no subtype: it is 0 there, and `data` is all that follows the vendor id. */
export interface ExperimenterData {
  experimenter: number;
  subtype: number;
  data: Uint8Array;
}

/** `more` is set on every part but the last. */
export type MultipartRequest = { type: 'multipartRequest'; more?: boolean } & (
  | { kind: 'description' }
  | ({ kind: 'flow' } & FlowFilter)
  | ({ kind: 'aggregate' } & FlowFilter)
  | { kind: 'table' }
  | { kind: 'port'; portNo: number }
  | { kind: 'queue'; portNo: number; queueId: number }
  | { kind: 'group'; groupId: number }
  | { kind: 'groupDescription' }
  | { kind: 'groupFeatures' }
  | { kind: 'meter'; meterId: number }
  | { kind: 'meterConfig'; meterId: number }
  | { kind: 'meterFeatures' }
  | { kind: 'tableFeatures'; entries: TableFeatures[] }
  | { kind: 'portDescription' }
  | ({ kind: 'experimenter' } & ExperimenterData)
);

/** Every reply that is a list holds it in `entries`. */
export type MultipartReply = { type: 'multipartReply'; more?: boolean } & (
  | ({ kind: 'description' } & SwitchDescription)
  | { kind: 'flow'; entries: FlowStats[] }
  | ({ kind: 'aggregate'; flowCount: number } & Counters)
  | { kind: 'table'; entries: TableStats[] }
  | { kind: 'port'; entries: PortStats[] }
  | { kind: 'queue'; entries: QueueStats[] }
  | { kind: 'group'; entries: GroupStats[] }
  | { kind: 'groupDescription'; entries: Group[] }
  | ({ kind: 'groupFeatures' } & GroupFeatures)
  | { kind: 'meter'; entries: MeterStats[] }
  | { kind: 'meterConfig'; entries: Meter[] }
  | ({ kind: 'meterFeatures' } & MeterFeatures)
  | { kind: 'tableFeatures'; entries: TableFeatures[] }
  | { kind: 'portDescription'; entries: Port[] }
  | ({ kind: 'experimenter' } & ExperimenterData)
);

export type MultipartKind = MultipartRequest['kind'];
export type MultipartRequestOf<Kind extends MultipartKind> = Extract<MultipartRequest, { kind: Kind }>;
export type MultipartReplyOf<Kind extends MultipartKind> = Extract<MultipartReply, { kind: Kind }>;
