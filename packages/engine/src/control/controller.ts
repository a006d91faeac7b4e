import type { ClusterView, Member } from '@weir/cluster';
import type { Message } from '@weir/openflow';
import type { DeviceControl } from './device-control.ts';

export type { ClusterView, Member };

export const CHECKPOINTS = [
  'FROM_SWITCH_ENQUEUED',
  'FROM_SWITCH_TRANSLATE_IN_SUCCESS',
  'FROM_SWITCH_TRANSLATE_OUT_SUCCESS',
  'FROM_SWITCH_TRANSLATE_SRC_FAILURE',
  'FROM_SWITCH_PUBLISHED_SUCCESS',
  'FROM_SWITCH_PUBLISHED_FAILURE',
  'TO_SWITCH_ENQUEUED_SUCCESS',
  'TO_SWITCH_ENQUEUED_FAILED',
  'TO_SWITCH_SUBMITTED_SUCCESS',
  'TO_SWITCH_SUBMITTED_FAILURE',
] as const;

export type Checkpoint = (typeof CHECKPOINTS)[number];

export interface MessageCount {
  worker: number;
  checkpoint: Checkpoint;
  /** Such as `PacketIn` or `FlowMod`. */
  type: string;
  count: number;
}

/** Any other figure the engine keeps, named and labelled for Prometheus. */
export interface Measurement {
  name: string;
  help: string;
  kind: 'counter' | 'gauge';
  labels: Record<string, string>;
  value: number;
}

/** Something an operator has to fix. Repeats are folded into one. Times are milliseconds since 1970. */
export interface Alarm {
  kind: string;
  node: string;
  message: string;
  count: number;
  firstAt: number;
  lastAt: number;
}

export type SwitchEventType = 'packet-received' | 'flow-removed' | 'port-status' | 'error' | 'experimenter';

export interface SwitchEvent {
  type: SwitchEventType;
  node: string;
  /** Milliseconds since 1970. */
  time: number;
  /** The auxiliary id of the connection it came on; 0 for the primary. */
  connection: number;
  message: Message;
}

export interface SwitchEventFilter {
  types: SwitchEventType[];
  /** All devices when absent. */
  nodes?: string[];
}

/** The engine as seen from another thread. */
export interface Controller {
  /** A handle for any id; its calls fail with `not-connected` or `not-owner` where that is so. */
  device(id: string): DeviceControl;
  /** Whether config is loaded and every listener is up. False again during shutdown. */
  ready(): Promise<boolean>;
  /** Counts above zero, since the process started. */
  messageCounts(): Promise<MessageCount[]>;
  measurements(): Promise<Measurement[]>;
  alarms(): Promise<Alarm[]>;
  cluster(): Promise<ClusterView>;
  owner(id: string): Promise<Member | undefined>;
  /**
   * Events of owned devices, each device's in wire order; resolves, to the way to unsubscribe, once they flow.
   * `missed` counts those dropped before this batch because this thread fell behind.
   */
  subscribe(filter: SwitchEventFilter, listener: (events: SwitchEvent[], missed: number) => void): Promise<() => void>;
}
