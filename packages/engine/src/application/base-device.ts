import {
  type Action,
  ALL_ONES_64,
  type EntryCommand,
  type FlowFilter,
  type FlowStats,
  flowFilter,
  flowMod,
  GROUP,
  type Group,
  type GroupStats,
  METER,
  type Message,
  type MessageBody,
  type Meter,
  type MeterStats,
  type MultipartReplyOf,
  type MultipartRequest,
  NO_BUFFER,
  output,
  PORT,
  type Port,
  type PortStats,
  parseFlow,
  parseFlowFilter,
  parseGroup,
  parseMeter,
  QUEUE,
  type QueueStats,
  type SwitchDescription,
  type SwitchFeatures,
  TABLE,
  type TableStats,
  TRAITS,
  type Version,
} from '@weir/openflow';
import type { FlatBatch, FlatBatchResult } from '@weir/sync';
import { DeviceError } from '../errors.ts';
import type { FailureListener } from '../requests/types.ts';
import type { Device, FlowsToList, FlowsToRemove, FlowToAdd, ReplyTo } from './device.ts';
import type { ForwardingFlow } from './forwarding-flow.ts';
import type { Mutes } from './mutes.ts';
import { actingSubscriber, noteFailure, type Subscriber } from './subscriber.ts';

export type DeviceFacts = Pick<Device, 'id' | 'version' | 'features' | 'ports'>;

/** What an application's calls may do to the lane that brings it a device's events. */
export interface LaneControl {
  mutes: Mutes | undefined;
  hold(until: Promise<unknown>): void;
}

const type = 'multipartRequest';

/** All of `Device` that is the same wherever the switch's connection is. A subclass supplies the way to reach it. */
export abstract class BaseDevice implements Device {
  readonly id: string;
  readonly version: Version;
  readonly features: SwitchFeatures;
  readonly ports: ReadonlyMap<number, Port>;
  connected = true;
  /** Applications' `perDevice` state, by slot. It starts as an array of objects and gets no holes, which V8 reads fastest. */
  readonly slots: unknown[] = [undefined];
  /** This device's events on their way to each application, by the subscriber's index. */
  lanes: readonly LaneControl[] = [];
  #failureListeners: Map<Subscriber | undefined, FailureListener> | undefined;

  constructor(facts: DeviceFacts) {
    this.id = facts.id;
    this.version = facts.version;
    this.features = facts.features;
    this.ports = facts.ports;
  }

  abstract send(message: MessageBody): boolean;
  /** Sends `flow`, filled in for the Ethernet frame at `frame[start]`. */
  abstract sendFlow(
    flow: ForwardingFlow,
    frame: Buffer,
    start: number,
    inPort: number,
    outPort: number,
    bufferId: number,
  ): boolean;
  protected abstract sendRequest(message: MessageBody): Promise<Message>;
  protected abstract sendChange(message: MessageBody, onFailure: FailureListener): Promise<void>;
  protected abstract sendBatch(batch: FlatBatch): Promise<FlatBatchResult>;

  sendPacket(frame: Uint8Array, to: number | Action[]): boolean {
    const actions = typeof to === 'number' ? [output(to)] : to;
    return this.send({ type: 'packetOut', bufferId: NO_BUFFER, inPort: PORT.CONTROLLER, actions, data: frame });
  }

  request<Request extends MessageBody>(message: Request): Promise<ReplyTo<Request>> {
    return this.#track(this.sendRequest(message), message) as Promise<ReplyTo<Request>>;
  }

  change(message: MessageBody): Promise<void> {
    return this.sendChange(message, this.#failureListener());
  }

  batch(batch: FlatBatch): Promise<FlatBatchResult> {
    return this.#track(this.sendBatch(batch));
  }

  addFlow(flow: FlowToAdd | string): Promise<void> {
    let message: MessageBody;
    try {
      if (flow === undefined) throw new TypeError('addFlow needs a flow');
      message = flowMod('add', typeof flow === 'string' ? parseFlow(flow, this.#notation) : flow);
    } catch (error) {
      return this.#refuse(error);
    }
    return this.change(message);
  }

  removeFlow(flows: FlowsToRemove | string): Promise<void> {
    try {
      const given: FlowsToRemove = typeof flows === 'string' ? this.#parseRemoval(flows) : flows;
      if (given.strict) return this.change(flowMod('deleteStrict', given));
      const message = flowMod('delete', given);
      message.cookieMask = cookieMaskOf(given);
      const isDirect = message.cookieMask === 0n || TRAITS[this.version].cookieFilter;
      return isDirect ? this.change(message) : this.#removeListed(flowFilter(message));
    } catch (error) {
      return this.#refuse(error);
    }
  }

  addGroup(group: Group | string): Promise<void> {
    return this.#changeGroup('add', group);
  }

  updateGroup(group: Group | string): Promise<void> {
    return this.#changeGroup('modify', group);
  }

  removeGroup(groupId: number): Promise<void> {
    return this.#changeGroup('delete', { groupId, groupType: 'all', buckets: [] });
  }

  addMeter(meter: Meter | string): Promise<void> {
    return this.#changeMeter('add', meter);
  }

  updateMeter(meter: Meter | string): Promise<void> {
    return this.#changeMeter('modify', meter);
  }

  removeMeter(meterId: number): Promise<void> {
    return this.#changeMeter('delete', { meterId, flags: 0, bands: [] });
  }

  async flows(given: FlowsToList = {}): Promise<FlowStats[]> {
    const filter = { ...flowFilter(given), cookieMask: cookieMaskOf(given) };
    const { cookie, cookieMask } = filter;
    const sent = TRAITS[this.version].cookieFilter ? filter : { ...filter, cookie: 0n, cookieMask: 0n };
    const { entries } = await this.#read({ type, kind: 'flow', ...sent });
    return cookieMask === 0n ? entries : entries.filter((flow) => ((flow.cookie ^ cookie) & cookieMask) === 0n);
  }

  async groups(): Promise<Group[]> {
    return (await this.#read({ type, kind: 'groupDescription' })).entries;
  }

  async meters(): Promise<Meter[]> {
    return (await this.#read({ type, kind: 'meterConfig', meterId: METER.ALL })).entries;
  }

  async description(): Promise<SwitchDescription> {
    const { manufacturer, hardware, software, serialNumber, datapath } = await this.#read({
      type,
      kind: 'description',
    });
    return { manufacturer, hardware, software, serialNumber, datapath };
  }

  async tableStats(): Promise<TableStats[]> {
    return (await this.#read({ type, kind: 'table' })).entries;
  }

  async portStats(portNo: number = PORT.ANY): Promise<PortStats[]> {
    return (await this.#read({ type, kind: 'port', portNo })).entries;
  }

  async queueStats(portNo: number = PORT.ANY, queueId: number = QUEUE.ALL): Promise<QueueStats[]> {
    return (await this.#read({ type, kind: 'queue', portNo, queueId })).entries;
  }

  async groupStats(groupId: number = GROUP.ALL): Promise<GroupStats[]> {
    return (await this.#read({ type, kind: 'group', groupId })).entries;
  }

  async meterStats(meterId: number = METER.ALL): Promise<MeterStats[]> {
    return (await this.#read({ type, kind: 'meter', meterId })).entries;
  }

  /** For a subclass whose switch is behind: the calling application gets no more of this device's events until then. */
  protected holdCaller(until: Promise<unknown>): void {
    const subscriber = actingSubscriber();
    if (subscriber !== undefined) this.lanes[subscriber.index]?.hold(until);
  }

  /** Text is read for this switch's version, and may name its ports. */
  get #notation(): { version: Version; ports: Map<string, number> } {
    const { version, ports } = this;
    return {
      version,
      get ports(): Map<string, number> {
        return new Map(ports.values().map(({ name, portNo }) => [name, portNo]));
      },
    };
  }

  /** As for `ovs-ofctl del-flows`, text selects from every table unless it names one. A priority makes it strict. */
  #parseRemoval(text: string): FlowsToRemove {
    if (text.trim() === '')
      throw new TypeError('an empty text would remove every flow; removeFlow({}) empties table 0');
    const filter = parseFlowFilter(text, this.#notation);
    if (!/(^|[\s,])priority[=:]/.test(text)) return filter;
    return { ...filter, tableId: filter.tableId === TABLE.ALL ? 0 : filter.tableId, strict: true };
  }

  async #read<Request extends MultipartRequest>(request: Request): Promise<MultipartReplyOf<Request['kind']>> {
    const reply: Message = await this.request<MessageBody>(request);
    if (reply.type === 'multipartReply' && reply.kind === request.kind) return reply as never;
    throw new DeviceError('bad-reply', `${this.id} answered a request for ${request.kind} with something else`);
  }

  /** Where a delete cannot select by cookie, the flows are listed and deleted one by one. */
  async #removeListed(filter: FlowFilter): Promise<void> {
    const items = (await this.flows(filter)).map((flow) => ({ flow: { ...flow, tableId: 0, strict: true } }));
    const [failure] = (await this.batch({ steps: [{ type: 'removeFlow', items }] })).failures;
    if (failure !== undefined) throw new DeviceError('refused', failure.message, failure.error);
  }

  #changeGroup(command: EntryCommand, group: Group | string): Promise<void> {
    try {
      const given = typeof group === 'string' ? parseGroup(group, this.#notation) : group;
      return this.change({ ...given, type: 'groupMod', command });
    } catch (error) {
      return this.#refuse(error);
    }
  }

  #changeMeter(command: EntryCommand, meter: Meter | string): Promise<void> {
    try {
      return this.change({ ...(typeof meter === 'string' ? parseMeter(meter) : meter), type: 'meterMod', command });
    } catch (error) {
      return this.#refuse(error);
    }
  }

  #refuse(cause: unknown): Promise<never> {
    return this.#track(Promise.reject(new DeviceError('unsupported', (cause as Error).message)));
  }

  #track<Result>(call: Promise<Result>, message?: MessageBody): Promise<Result> {
    return reportingFailure(call, this.#failureListener(), message);
  }

  /** Notes who made a call that fails, in case nothing awaits it. An application's calls share one listener. */
  #failureListener(): FailureListener {
    const subscriber = actingSubscriber();
    return this.#failureListeners?.get(subscriber) ?? this.#addFailureListener(subscriber);
  }

  #addFailureListener(subscriber: Subscriber | undefined): FailureListener {
    this.#failureListeners ??= new Map();
    return this.#failureListeners.getOrInsert(subscriber, (outcome, error, message) =>
      noteFailure(outcome, error, { subscriber, node: this.id, message }),
    );
  }
}

export function reportingFailure<Result>(
  call: Promise<Result>,
  onFailure: FailureListener,
  message: MessageBody | undefined,
): Promise<Result> {
  const outcome: Promise<Result> = call.catch((error) => {
    onFailure(outcome, error, message);
    throw error;
  });
  return outcome;
}

/** OpenFlow ignores a cookie that has no mask, and would select the flows of every application. */
function cookieMaskOf({ cookie, cookieMask }: { cookie?: bigint; cookieMask?: bigint }): bigint {
  return cookieMask ?? (cookie ? ALL_ONES_64 : 0n);
}
