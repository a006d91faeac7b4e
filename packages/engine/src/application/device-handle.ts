import {
  type Action,
  type Flow,
  type FlowMod,
  flowMod,
  type Group,
  type Message,
  type MessageBody,
  type Meter,
  NO_BUFFER,
  output,
  PORT,
  type Port,
  type SwitchFeatures,
  type Version,
} from '@weir/openflow';
import type { BatchFlow, FlatBatch, FlatBatchResult } from '@weir/sync';
import { APPLICATION_LIMIT_BYTES, type Output } from '../connection/output.ts';
import { typeIndex } from '../counters/message-types.ts';
import type { Requests } from '../requests/types.ts';
import { runFlatBatch } from '../synchronizer/index.ts';
import type { Device } from './device.ts';
import type { EntryLedger } from './entries.ts';
import type { ForwardingFlow } from './forwarding-flow.ts';

const FLOW_MOD = typeIndex('flowMod');

export interface HandleParts {
  id: string;
  version: Version;
  features: SwitchFeatures;
  ports: ReadonlyMap<number, Port>;
  output: Output;
  requests: Requests;
  ledger: EntryLedger;
}

/** The `Device` that applications hold during one term of ownership. */
export class DeviceHandle implements Device {
  readonly id: string;
  readonly version: Version;
  readonly features: SwitchFeatures;
  readonly ports: ReadonlyMap<number, Port>;
  connected = true;
  /** Applications' `perDevice` state, by slot. */
  readonly slots: unknown[] = [];
  readonly #output: Output;
  readonly #requests: Requests;
  readonly #ledger: EntryLedger;
  #claimed: ForwardingFlow | undefined;

  constructor(parts: HandleParts) {
    this.id = parts.id;
    this.version = parts.version;
    this.features = parts.features;
    this.ports = parts.ports;
    this.#output = parts.output;
    this.#requests = parts.requests;
    this.#ledger = parts.ledger;
  }

  send(message: MessageBody): boolean {
    if (this.connected) return this.#output.send(this.#ledger.claim(message), this.version, 0, APPLICATION_LIMIT_BYTES);
    this.#output.refused(typeIndex(message.type));
    return false;
  }

  sendPacket(frame: Uint8Array, to: number | Action[]): boolean {
    const actions = typeof to === 'number' ? [output(to)] : to;
    return this.send({ type: 'packetOut', bufferId: NO_BUFFER, inPort: PORT.CONTROLLER, actions, data: frame });
  }

  /** Sends `flow`, filled in for the Ethernet frame at `frame[start]`. */
  sendFlow(
    flow: ForwardingFlow,
    frame: Buffer,
    start: number,
    inPort: number,
    outPort: number,
    bufferId: number,
  ): boolean {
    if (!this.connected) {
      this.#output.refused(FLOW_MOD);
      return false;
    }
    const writer = this.#output.writerFor(FLOW_MOD, APPLICATION_LIMIT_BYTES);
    if (writer === undefined) return false;
    if (flow !== this.#claimed) {
      this.#ledger.claimCookie(flow.cookie);
      this.#claimed = flow;
    }
    flow.write(writer, this.version, frame, start, inPort, outPort, bufferId);
    this.#output.added(FLOW_MOD);
    return true;
  }

  request(message: MessageBody): Promise<Message> {
    return this.#requests.request(message);
  }

  change(message: MessageBody): Promise<void> {
    return this.#requests.change(this.#ledger.claim(message));
  }

  addFlow(flow: Partial<Flow & Pick<FlowMod, 'bufferId'>>): Promise<void> {
    return this.change(flowMod('add', flow));
  }

  removeFlow({ strict, ...flow }: Partial<BatchFlow>): Promise<void> {
    return this.change(flowMod(strict ? 'deleteStrict' : 'delete', flow));
  }

  addGroup(group: Group): Promise<void> {
    return this.change({ ...group, type: 'groupMod', command: 'add' });
  }

  updateGroup(group: Group): Promise<void> {
    return this.change({ ...group, type: 'groupMod', command: 'modify' });
  }

  removeGroup(groupId: number): Promise<void> {
    return this.change({ type: 'groupMod', command: 'delete', groupId, groupType: 'all', buckets: [] });
  }

  addMeter(meter: Meter): Promise<void> {
    return this.change({ ...meter, type: 'meterMod', command: 'add' });
  }

  updateMeter(meter: Meter): Promise<void> {
    return this.change({ ...meter, type: 'meterMod', command: 'modify' });
  }

  removeMeter(meterId: number): Promise<void> {
    return this.change({ type: 'meterMod', command: 'delete', meterId, flags: 0, bands: [] });
  }

  async batch(batch: FlatBatch): Promise<FlatBatchResult> {
    return await runFlatBatch(this.#requests, this.version, this.#ledger.claimBatch(batch));
  }
}
