import type { FieldName } from './fields.ts';
import type { MatchField } from './match.ts';

/** Marks a standard action that 1.0 lacks, to be sent there as Nicira's equivalent. 1.3 disregards the mark. */
export interface NiciraOn10 {
  nicira?: true;
}

export type StandardAction =
  /** `maxLength` counts towards the controller only. When absent it is the whole packet there and 0 elsewhere. */
  | { type: 'output'; port: number; maxLength?: number }
  | ({ type: 'group'; groupId: number } & NiciraOn10)
  | ({ type: 'setQueue'; queueId: number } & NiciraOn10)
  | ({ type: 'setField' } & MatchField)
  | { type: 'pushVlan'; ethType: number }
  | { type: 'popVlan' }
  | ({ type: 'pushMpls'; ethType: number } & NiciraOn10)
  | ({ type: 'popMpls'; ethType: number } & NiciraOn10)
  | { type: 'pushPbb'; ethType: number }
  | { type: 'popPbb' }
  | ({ type: 'setMplsTtl'; ttl: number } & NiciraOn10)
  | ({ type: 'decMplsTtl' } & NiciraOn10)
  | { type: 'setNwTtl'; ttl: number }
  /** `controllerIds` is Nicira's addition: the controllers that hear of a packet whose TTL runs out. */
  | ({ type: 'decNwTtl'; controllerIds?: number[] } & NiciraOn10)
  | { type: 'copyTtlOut' }
  | { type: 'copyTtlIn' };

/** The 1.0 actions that are no plain set-field. The VLAN sets add a tag to an untagged frame. */
export type LegacyAction =
  | { type: 'setVlanVid'; vlanId: number }
  | { type: 'setVlanPcp'; pcp: number }
  | { type: 'setNwTos'; tos: number }
  | { type: 'setTpSrc'; port: number }
  | { type: 'setTpDst'; port: number }
  | { type: 'enqueue'; port: number; queueId: number };

/** `bits` bits of a field, from bit `offset` (0 is the least significant). */
export interface Subfield {
  field: FieldName;
  offset: number;
  bits: number;
  /** The size in bytes that a switch stated for a field of variable size. The decoder notes it, to write it back. */
  length?: number;
}

/** One clause of a learn action. A bigint source is an immediate value as wide as the destination. */
export type LearnSpec =
  | { type: 'match'; source: Subfield | bigint; destination: Subfield }
  | { type: 'load'; source: Subfield | bigint; destination: Subfield }
  | { type: 'output'; source: Subfield };

export interface LearnAction {
  type: 'learn';
  idleTimeout: number;
  hardTimeout: number;
  priority: number;
  cookie: bigint;
  /** LEARN_FLAG bits. */
  flags: number;
  tableId: number;
  finIdleTimeout: number;
  finHardTimeout: number;
  specs: LearnSpec[];
  /** The most flows that the table may hold with this cookie; 0 or absent for no limit. */
  limit?: number;
  /** One bit, which is set to whether the flow was learned. */
  result?: Subfield;
}

export interface ConntrackAction {
  type: 'conntrack';
  /** CONNTRACK_FLAG bits. */
  flags: number;
  zone: number | Subfield;
  /** The table in which the tracked packet continues; 255 for none. */
  recircTable: number;
  alg: number;
  actions: Action[];
}

export interface NatAction {
  type: 'nat';
  /** NAT_FLAG bits. */
  flags: number;
  ipv4Min?: string;
  ipv4Max?: string;
  ipv6Min?: string;
  ipv6Max?: string;
  portMin?: number;
  portMax?: number;
}

export interface MultipathAction {
  type: 'multipath';
  fields: number;
  basis: number;
  algorithm: number;
  maxLink: number;
  argument: number;
  destination: Subfield;
}

/** Picks one live port among `members`. It outputs to that port or, with `destination`, stores its number there. */
export interface BundleAction {
  type: 'bundle';
  /** 0 for active_backup, 1 for hrw. */
  algorithm: number;
  fields: number;
  basis: number;
  members: number[];
  destination?: Subfield;
}

/** A packet-in with more options than an output to PORT.CONTROLLER has. */
export interface ControllerAction {
  type: 'controller';
  maxLength: number;
  controllerId: number;
  /** The packet-in's reason, by its wire number. */
  reason: number;
  userdata?: Uint8Array;
  /** Stops the pipeline until the controller resumes it. */
  pause?: true;
  meterId?: number;
}

export interface SampleAction {
  type: 'sample';
  /** Packets in 65,535. */
  probability: number;
  collectorSetId: number;
  obsDomainId: number;
  obsPointId: number;
  samplingPort?: number;
  /** 0 for the default, 1 for ingress, 2 for egress. */
  direction?: number;
}

export type NiciraAction =
  /**
   * `port` is PORT.IN_PORT to keep the ingress port. Without `tableId`, or with 255, the table is the current one.
   * With `conntrack` the lookup uses the addresses and ports of the connection's original direction.
   */
  | { type: 'resubmit'; port: number; tableId?: number; conntrack?: true }
  | { type: 'regLoad'; destination: Subfield; value: bigint }
  /** A set-field that may carry a mask, and that 1.0 can express for any field. */
  | ({ type: 'regLoad2' } & MatchField)
  /** With `onf` it is sent on 1.3 as the ONF's copy-field, which does the same. */
  | { type: 'regMove'; source: Subfield; destination: Subfield; onf?: true }
  | { type: 'outputReg'; source: Subfield; maxLength: number }
  | LearnAction
  | ConntrackAction
  | NatAction
  | { type: 'ctClear' }
  | MultipathAction
  | { type: 'encap'; headerSize: number; packetType: number; properties: Uint8Array }
  | { type: 'decap'; packetType: number }
  | { type: 'decNshTtl' }
  | { type: 'stackPush'; source: Subfield }
  | { type: 'stackPop'; destination: Subfield }
  /** Runs its actions on a copy of the packet and its metadata. */
  | { type: 'clone'; actions: Action[] }
  /** `clause` counts from 1 up to `clauses`. */
  | { type: 'conjunction'; id: number; clause: number; clauses: number }
  | ControllerAction
  | BundleAction
  | SampleAction
  | { type: 'outputTrunc'; port: number; maxLength: number }
  /** Sets one bit to whether the packet is longer than `length` bytes. */
  | { type: 'checkPktLarger'; length: number; destination: Subfield }
  | { type: 'deleteField'; field: FieldName; length?: number }
  | { type: 'finTimeout'; idleTimeout: number; hardTimeout: number }
  | { type: 'note'; data: Uint8Array }
  | { type: 'exit' }
  | { type: 'popQueue' }
  /** `wide` picks the 64-bit encoding for an id that does not need it. */
  | { type: 'setTunnel'; tunnelId: bigint; wide?: true }
  | { type: 'setMetadata'; metadata: bigint; mask: bigint }
  | { type: 'setMplsLabel'; label: number }
  | { type: 'setMplsTc'; tc: number }
  | { type: 'debugSlow' }
  | { type: 'debugRecirc' };

/** `data` is all that follows the experimenter id or, for an unknown type, the length. It includes padding. */
export type OpaqueAction =
  | { type: 'experimenter'; experimenter: number; data: Uint8Array }
  | { type: 'unknown'; code: number; data: Uint8Array };

export type Action = StandardAction | LegacyAction | NiciraAction | OpaqueAction;
export type ActionType = Action['type'];

/** A 1.0 action list is one `applyActions`; an empty one is no instruction at all. */
export type Instruction =
  | { type: 'gotoTable'; tableId: number }
  | { type: 'writeMetadata'; metadata: bigint; mask: bigint }
  | { type: 'writeActions'; actions: Action[] }
  | { type: 'applyActions'; actions: Action[] }
  | { type: 'clearActions' }
  | { type: 'meter'; meterId: number }
  | { type: 'experimenter'; experimenter: number; data: Uint8Array }
  | { type: 'unknown'; code: number; data: Uint8Array };
