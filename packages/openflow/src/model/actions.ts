import type { FieldName } from './fields.ts';
import type { MatchField } from './match.ts';

export type StandardAction =
  /** `maxLength` counts towards the controller only. When absent it is the whole packet there and 0 elsewhere. */
  | { type: 'output'; port: number; maxLength?: number }
  | { type: 'group'; groupId: number }
  | { type: 'setQueue'; queueId: number }
  | ({ type: 'setField' } & MatchField)
  | { type: 'pushVlan'; ethType: number }
  | { type: 'popVlan' }
  | { type: 'pushMpls'; ethType: number }
  | { type: 'popMpls'; ethType: number }
  | { type: 'pushPbb'; ethType: number }
  | { type: 'popPbb' }
  | { type: 'setMplsTtl'; ttl: number }
  | { type: 'decMplsTtl' }
  | { type: 'setNwTtl'; ttl: number }
  | { type: 'decNwTtl' }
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

export type NiciraAction =
  /** `port` is PORT.IN_PORT to keep the ingress port. Without `tableId`, or with 255, the table is the current one. */
  | { type: 'resubmit'; port: number; tableId?: number }
  | { type: 'regLoad'; destination: Subfield; value: bigint }
  /** A set-field that may carry a mask, and that 1.0 can express for any field. */
  | ({ type: 'regLoad2' } & MatchField)
  | { type: 'regMove'; source: Subfield; destination: Subfield }
  | { type: 'outputReg'; source: Subfield; maxLength: number }
  | LearnAction
  | ConntrackAction
  | NatAction
  | { type: 'ctClear' }
  | MultipathAction
  | { type: 'encap'; headerSize: number; packetType: number; properties: Uint8Array }
  | { type: 'decap'; packetType: number }
  | { type: 'decNshTtl' };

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
