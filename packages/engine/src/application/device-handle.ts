import { decodeAt, type Message, type MessageBody } from '@weir/openflow';
import type { FlatBatch, FlatBatchResult } from '@weir/sync';
import { APPLICATION_LIMIT_BYTES, type Output } from '../connection/output.ts';
import { typeIndex } from '../counters/message-types.ts';
import type { RequestQueue } from '../requests/queue.ts';
import type { FailureListener, Requests } from '../requests/types.ts';
import type { FlowGuard } from '../service.ts';
import { runFlatBatch } from '../synchronizer/index.ts';
import { BaseDevice, type DeviceFacts } from './base-device.ts';
import type { EntryLedger } from './entries.ts';
import type { ForwardingFlow } from './forwarding-flow.ts';

const FLOW_MOD = typeIndex('flowMod');

export interface HandleParts extends DeviceFacts {
  queue: Pick<RequestQueue, 'output' | 'congestion'>;
  requests: Requests;
  ledger: EntryLedger;
  guard?: FlowGuard;
}

/** The `Device` that the applications on a switch's own worker hold during one term of ownership. */
export class DeviceHandle extends BaseDevice {
  readonly #queue: HandleParts['queue'];
  readonly #output: Output;
  readonly #requests: Requests;
  readonly #ledger: EntryLedger;
  readonly #guard: FlowGuard | undefined;
  #claimed: ForwardingFlow | undefined;

  constructor(parts: HandleParts) {
    super(parts);
    this.#queue = parts.queue;
    this.#output = parts.queue.output;
    this.#requests = parts.requests;
    this.#ledger = parts.ledger;
    this.#guard = parts.guard;
  }

  send(message: MessageBody): boolean {
    if (!this.connected) {
      this.#output.refused(typeIndex(message.type));
      return false;
    }
    if (this.#guard?.admits(message) === false) return true;
    return this.#output.send(this.#ledger.claim(message), this.version, 0, APPLICATION_LIMIT_BYTES) || this.#full();
  }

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
    if (writer === undefined) return this.#full();
    if (flow !== this.#claimed) {
      this.#ledger.claimCookie(flow.cookie);
      this.#claimed = flow;
    }
    const at = writer.length;
    flow.write(writer, this.version, frame, start, inPort, outPort, bufferId);
    if (this.#guard?.guardsPriority(flow.priority) && !this.#guard.admits(decodeAt(writer.buffer, at)))
      writer.length = at;
    else this.#output.added(FLOW_MOD);
    return true;
  }

  protected sendRequest(message: MessageBody): Promise<Message> {
    return this.#requests.request(message);
  }

  protected sendChange(message: MessageBody, onFailure: FailureListener): Promise<void> {
    const outcome = this.#requests.change(this.#ledger.claim(message), onFailure);
    const { congestion } = this.#queue;
    if (congestion !== undefined) this.holdCaller(congestion);
    return outcome;
  }

  protected async sendBatch(batch: FlatBatch): Promise<FlatBatchResult> {
    return await runFlatBatch(this.#requests, this.version, this.#ledger.claimBatch(batch));
  }

  #full(): false {
    this.holdCaller(this.#output.drained());
    return false;
  }
}
