import type {
  Action,
  Flow,
  FlowFilter,
  FlowMod,
  FlowSpec,
  FlowStats,
  Group,
  GroupStats,
  Message,
  MessageBody,
  MessageOf,
  Meter,
  MeterStats,
  MultipartKind,
  Port,
  PortStats,
  QueueStats,
  SwitchDescription,
  SwitchFeatures,
  TableStats,
  Version,
} from '@weir/openflow';
import type { BatchFlow, FlatBatch, FlatBatchResult } from '@weir/sync';

interface Replies {
  echoRequest: 'echoReply';
  featuresRequest: 'featuresReply';
  getConfigRequest: 'getConfigReply';
  barrierRequest: 'barrierReply';
  queueGetConfigRequest: 'queueGetConfigReply';
  roleRequest: 'roleReply';
  getAsyncRequest: 'getAsyncReply';
}

/** The reply that a request gets. */
export type ReplyTo<Request extends MessageBody> = Request extends { kind: infer Kind extends MultipartKind }
  ? Extract<MessageOf<'multipartReply'>, { kind: Kind }>
  : Request['type'] extends keyof Replies
    ? MessageOf<Replies[Request['type']]>
    : Message;

export type FlowToAdd = FlowSpec<Flow & Pick<FlowMod, 'bufferId'>>;
export type FlowsToRemove = FlowSpec<BatchFlow>;
export type FlowsToList = Omit<FlowSpec<FlowFilter>, 'actions'>;

/**
 * A switch, from `device-connected` to `device-disconnected`. Calls that return a promise resolve once a barrier has
 * confirmed them, and otherwise fail with a `DeviceError`. They bypass config: nothing is restored after a reconnect.
 * A flow added with cookie 0 gets `APPLICATION_COOKIE`, or in network scope `app.cookie`. Text is ovs-ofctl's notation.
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
  request<Request extends MessageBody>(message: Request): Promise<ReplyTo<Request>>;
  /** Sends any message that has no reply. */
  change(message: MessageBody): Promise<void>;
  addFlow(flow: FlowToAdd | string): Promise<void>;
  /**
   * Removes every flow of the table that the match covers and that has the cookie, if one is given. With `strict`, or a
   * priority in text, it removes only the one with this match and priority.
   */
  removeFlow(flow: FlowsToRemove | string): Promise<void>;
  addGroup(group: Group | string): Promise<void>;
  updateGroup(group: Group | string): Promise<void>;
  removeGroup(groupId: number): Promise<void>;
  addMeter(meter: Meter | string): Promise<void>;
  updateMeter(meter: Meter | string): Promise<void>;
  removeMeter(meterId: number): Promise<void>;
  /** Runs steps in order, with barriers where one depends on another. Refused items are in the result. */
  batch(batch: FlatBatch): Promise<FlatBatchResult>;

  /** The flows on the switch now, with their counters: all of them, or those that the filter selects. */
  flows(filter?: FlowsToList): Promise<FlowStats[]>;
  groups(): Promise<Group[]>;
  meters(): Promise<Meter[]>;
  description(): Promise<SwitchDescription>;
  tableStats(): Promise<TableStats[]>;
  /** Without an argument, these four report on all ports, queues, groups or meters. */
  portStats(portNo?: number): Promise<PortStats[]>;
  queueStats(portNo?: number, queueId?: number): Promise<QueueStats[]>;
  groupStats(groupId?: number): Promise<GroupStats[]>;
  meterStats(meterId?: number): Promise<MeterStats[]>;
}
