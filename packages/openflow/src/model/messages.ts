import type { Action } from './actions.ts';
import type {
  BUNDLE_COMMANDS,
  ENTRY_COMMANDS,
  FLOW_COMMANDS,
  FLOW_REMOVED_REASONS,
  PACKET_IN_REASONS,
  PORT_STATUS_REASONS,
  ROLES,
  Version,
} from './constants.ts';
import type { Flow, Group, Meter, Port, Queue, WildcardSpelling } from './entries.ts';
import type { Match } from './match.ts';
import type { Counters, Duration, ExperimenterData, MultipartReply, MultipartRequest } from './multipart.ts';

export type FlowCommand = (typeof FLOW_COMMANDS)[number];
export type EntryCommand = (typeof ENTRY_COMMANDS)[number];
export type BundleCommand = (typeof BUNDLE_COMMANDS)[number];
export type Role = (typeof ROLES)[number];

// Switches send reasons from later versions; those stay numbers.
export type PacketInReason = (typeof PACKET_IN_REASONS)[number] | number;
export type FlowRemovedReason = (typeof FLOW_REMOVED_REASONS)[number] | number;
export type PortStatusReason = (typeof PORT_STATUS_REASONS)[number] | number;

export interface Hello {
  type: 'hello';
  /** The wire versions in the bitmap element, when there is one. */
  versions?: number[];
  /** The body as received, when it is anything but one plain bitmap. It is then written in place of `versions`. */
  data?: Uint8Array;
}

/** Numbers are those of the message's version. With type 0xffff, `code` is the experimenter's own type. */
export interface ErrorBody {
  type: 'error';
  errorType: number;
  code: number;
  experimenter?: number;
  data: Uint8Array;
}

export interface SwitchFeatures {
  datapathId: bigint;
  bufferCount: number;
  tableCount: number;
  /** 0 on a primary connection, and always on 1.0. */
  auxiliaryId: number;
  /** CAPABILITY bits. */
  capabilities: number;
  /** On 1.0 the bitmap of supported actions; on 1.3 a reserved word. */
  actions: number;
  /** Empty on 1.3, which has `portDescription` instead. */
  ports: Port[];
}

export interface SwitchConfig {
  /** CONFIG_FLAG bits. */
  flags: number;
  missSendLength: number;
}

/** The ingress port is the match's `inPort`. On 1.0 that is the whole match, the table is 0 and the cookie all ones. */
export interface PacketIn {
  type: 'packetIn';
  bufferId: number;
  totalLength: number;
  reason: PacketInReason;
  tableId: number;
  cookie: bigint;
  match: Match;
  data: Uint8Array;
}

/** 1.0 reports neither table nor hard timeout, so they are 0 there. */
export interface FlowRemoved extends Duration, Counters, WildcardSpelling {
  type: 'flowRemoved';
  cookie: bigint;
  priority: number;
  reason: FlowRemovedReason;
  tableId: number;
  idleTimeout: number;
  hardTimeout: number;
  match: Match;
}

export interface PortStatus {
  type: 'portStatus';
  reason: PortStatusReason;
  port: Port;
}

export interface PacketOut {
  type: 'packetOut';
  bufferId: number;
  inPort: number;
  actions: Action[];
  data: Uint8Array;
}

export interface FlowMod extends Flow, WildcardSpelling {
  type: 'flowMod';
  command: FlowCommand;
  cookieMask: bigint;
  bufferId: number;
  outPort: number;
  outGroup: number;
}

export interface GroupMod extends Group {
  type: 'groupMod';
  command: EntryCommand;
}

export interface MeterMod extends Meter {
  type: 'meterMod';
  command: EntryCommand;
}

export interface PortMod {
  type: 'portMod';
  portNo: number;
  hwAddr: string;
  config: number;
  mask: number;
  advertise: number;
}

export interface RoleBody {
  role: Role;
  generationId: bigint;
}

/** Each mask has a bit for each reason; the first is for the master or equal role, the second for the slave role. */
export interface AsyncConfig {
  packetInMask: [number, number];
  portStatusMask: [number, number];
  flowRemovedMask: [number, number];
}

export interface BundleProperty {
  code: number;
  data: Uint8Array;
}

/** ONF extension 230, an experimenter message on the wire. */
export interface BundleControl {
  type: 'bundleControl';
  bundleId: number;
  command: BundleCommand;
  /** BUNDLE_FLAG bits. */
  flags: number;
  properties: BundleProperty[];
}

/** ONF extension 230. The inner message takes the version and xid of the outer one. */
export interface BundleAdd {
  type: 'bundleAdd';
  bundleId: number;
  flags: number;
  message: MessageBody;
  properties: BundleProperty[];
}

export type MessageBody =
  | Hello
  | ErrorBody
  | { type: 'echoRequest'; data: Uint8Array }
  | { type: 'echoReply'; data: Uint8Array }
  | ({ type: 'experimenter' } & ExperimenterData)
  | { type: 'featuresRequest' }
  | ({ type: 'featuresReply' } & SwitchFeatures)
  | { type: 'getConfigRequest' }
  | ({ type: 'getConfigReply' } & SwitchConfig)
  | ({ type: 'setConfig' } & SwitchConfig)
  | PacketIn
  | FlowRemoved
  | PortStatus
  | PacketOut
  | FlowMod
  | GroupMod
  | PortMod
  | { type: 'tableMod'; tableId: number; config: number }
  | MultipartRequest
  | MultipartReply
  | { type: 'barrierRequest' }
  | { type: 'barrierReply' }
  | { type: 'queueGetConfigRequest'; port: number }
  | { type: 'queueGetConfigReply'; port: number; queues: Queue[] }
  | ({ type: 'roleRequest' } & RoleBody)
  | ({ type: 'roleReply' } & RoleBody)
  | { type: 'getAsyncRequest' }
  | ({ type: 'getAsyncReply' } & AsyncConfig)
  | ({ type: 'setAsync' } & AsyncConfig)
  | MeterMod
  | BundleControl
  | BundleAdd;

export type MessageType = MessageBody['type'];

/** A hello, or the error that refuses one, carries whatever version its sender wrote, so also one outside `Version`. */
export type Message = MessageBody & { version: Version; xid: number };

export type BodyOf<Type extends MessageType> = Extract<MessageBody, { type: Type }>;
export type MessageOf<Type extends MessageType> = Extract<Message, { type: Type }>;
