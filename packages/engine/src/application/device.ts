import type {
  Action,
  Flow,
  FlowMod,
  Group,
  Message,
  MessageBody,
  Meter,
  Port,
  SwitchFeatures,
  Version,
} from '@weir/openflow';
import type { BatchFlow, FlatBatch, FlatBatchResult } from '@weir/sync';

/**
 * A switch, from `device-connected` to `device-disconnected`. Calls that return a promise resolve once a barrier has
 * confirmed them, and otherwise fail with a `DeviceError`. They bypass config: nothing is restored after a reconnect.
 * A flow added with cookie 0 gets `APPLICATION_COOKIE`, which marks it as an application's.
 */
export interface Device {
  /** Such as `openflow:1`. */
  readonly id: string;
  readonly version: Version;
  readonly features: SwitchFeatures;
  /** By port number, and always current. */
  readonly ports: ReadonlyMap<number, Port>;
  readonly connected: boolean;

  /** Sends without waiting for an outcome; a refusal comes as an `error` event. False if the message was dropped. */
  send(message: MessageBody): boolean;
  /** Sends a frame out of a port, or through a list of actions. */
  sendPacket(frame: Uint8Array, to: number | Action[]): boolean;
  /** Sends a message that has a reply. The parts of a multipart reply come merged. */
  request(message: MessageBody): Promise<Message>;
  /** Sends any message that has no reply. */
  change(message: MessageBody): Promise<void>;
  addFlow(flow: Partial<Flow & Pick<FlowMod, 'bufferId'>>): Promise<void>;
  /** Removes every flow that the match covers, or with `strict` only the one with this match and priority. */
  removeFlow(flow: Partial<BatchFlow>): Promise<void>;
  addGroup(group: Group): Promise<void>;
  updateGroup(group: Group): Promise<void>;
  removeGroup(groupId: number): Promise<void>;
  addMeter(meter: Meter): Promise<void>;
  updateMeter(meter: Meter): Promise<void>;
  removeMeter(meterId: number): Promise<void>;
  /** Runs steps in order, with barriers where one depends on another. Refused items are in the result. */
  batch(batch: FlatBatch): Promise<FlatBatchResult>;
}
