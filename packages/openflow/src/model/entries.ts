import type { Action, Instruction } from './actions.ts';
import { type GROUP_TYPES, PORT_CONFIG, PORT_STATE } from './constants.ts';
import type { Match } from './match.ts';

export interface Flow {
  tableId: number;
  priority: number;
  cookie: bigint;
  idleTimeout: number;
  hardTimeout: number;
  /** FLOW_FLAG bits. */
  flags: number;
  match: Match;
  instructions: Instruction[];
}

/** 1.0 can spell one match in several ways. The decoder notes an unusual spelling, to write it back. */
export interface WildcardSpelling {
  wildcards?: number;
  /** Fields that were not wildcarded, but that a switch ignores, as it does one without its prerequisite. */
  ignored?: Match;
}

/** A number is a type that the specification leaves to experiments. */
export type GroupType = (typeof GROUP_TYPES)[number] | number;

export interface Bucket {
  weight: number;
  /** PORT.ANY when no port is watched. */
  watchPort: number;
  /** GROUP.ANY when no group is watched. */
  watchGroup: number;
  actions: Action[];
}

export interface Group {
  groupId: number;
  groupType: GroupType;
  buckets: Bucket[];
}

export type MeterBand = { rate: number; burstSize: number } & (
  | { type: 'drop' }
  | { type: 'dscpRemark'; precLevel: number }
  | { type: 'experimenter'; experimenter: number; data: Uint8Array }
);

export interface Meter {
  meterId: number;
  /** METER_FLAG bits. */
  flags: number;
  bands: MeterBand[];
}

export interface Port {
  portNo: number;
  hwAddr: string;
  name: string;
  /** PORT_CONFIG bits. */
  config: number;
  /** PORT_STATE bits. */
  state: number;
  /** PORT_FEATURE bits, as are the next three. */
  current: number;
  advertised: number;
  supported: number;
  peer: number;
  /** In kbit/s. 1.0 reports no speeds, so both are 0 there. */
  currentSpeed: number;
  maxSpeed: number;
}

export type QueueProperty =
  | { type: 'minRate'; rate: number }
  | { type: 'maxRate'; rate: number }
  | { type: 'experimenter'; experimenter: number; data: Uint8Array }
  | { type: 'unknown'; code: number; data: Uint8Array };

export interface Queue {
  queueId: number;
  /** On 1.0, the port of the enclosing reply. */
  port: number;
  properties: QueueProperty[];
}

/** Whether the port has a link and is not administratively down. */
export function isUp(port: Port): boolean {
  return (port.state & PORT_STATE.LINK_DOWN) === 0 && (port.config & PORT_CONFIG.PORT_DOWN) === 0;
}
