import { encodeInto, type Message, type MessageBody } from '@weir/openflow';
import type { FlatBatch, FlatBatchResult } from '@weir/sync';
import { BaseDevice, type DeviceFacts, reportingFailure } from '../application/base-device.ts';
import { checkFlowMod } from '../application/entries.ts';
import type { ForwardingFlow } from '../application/forwarding-flow.ts';
import type { DeviceControl } from '../control/device-control.ts';
import { DeviceError } from '../errors.ts';
import type { FailureListener } from '../requests/types.ts';
import type { Pipe } from './pipe.ts';
import type { Command, Report } from './protocol.ts';

/** One application's messages on their way to one worker. At the first figure its events wait; at the second, `send` fails. */
export const COMMAND_PAUSE_BYTES = 1024 * 1024;
export const COMMAND_LIMIT_BYTES = 8 * 1024 * 1024;

/** The `Device` that a network-scope application holds. The switch's worker, on any member, carries out its calls. */
export class RemoteDevice extends BaseDevice {
  readonly #pipe: Pipe<Command, Report>;
  readonly #number: number;
  readonly #maxOpenCalls: number;
  #openCalls = 0;

  constructor(facts: DeviceFacts, pipe: Pipe<Command, Report>, number: number, maxOpenCalls: number) {
    super(facts);
    this.#pipe = pipe;
    this.#number = number;
    this.#maxOpenCalls = maxOpenCalls;
  }

  send(message: MessageBody): boolean {
    if (!this.#hasRoom()) return false;
    this.#encode(message);
    this.#pipe.extend('messages', this.#number);
    return true;
  }

  sendFlow(
    flow: ForwardingFlow,
    frame: Buffer,
    start: number,
    inPort: number,
    outPort: number,
    bufferId: number,
  ): boolean {
    if (!this.#hasRoom()) return false;
    flow.write(this.#pipe.writer, this.version, frame, start, inPort, outPort, bufferId);
    this.#pipe.extend('messages', this.#number);
    return true;
  }

  // An argument is copied at once: the application may change it, and one that cannot be copied fails only its own call.

  control(method: keyof DeviceControl, args: unknown[]): Promise<unknown> {
    return this.#call((device) => ({ type: 'control', device, method, args: structuredClone(args) }));
  }

  protected sendRequest(message: MessageBody): Promise<Message> {
    return this.#call((device) => ({ type: 'request', device, message: structuredClone(message) }));
  }

  protected sendBatch(batch: FlatBatch): Promise<FlatBatchResult> {
    return this.#call((device) => ({ type: 'batch', device, batch: structuredClone(batch) }));
  }

  protected sendChange(message: MessageBody, onFailure: FailureListener): Promise<void> {
    const call = this.#call<void>((device) => {
      this.#encode(message);
      return { type: 'change', device };
    });
    // The other half of the switch's quota stays free for the synchronizer, the poller and RPCs.
    if (2 * this.#openCalls >= this.#maxOpenCalls) this.holdCaller(call);
    return reportingFailure(call, onFailure, message);
  }

  #encode(message: MessageBody): void {
    checkFlowMod(message);
    encodeInto(this.#pipe.writer, message, this.version, 0);
  }

  #hasRoom(): boolean {
    const { backlog } = this.#pipe;
    if (backlog >= COMMAND_PAUSE_BYTES) this.holdCaller(this.#pipe.progress());
    return this.connected && backlog < COMMAND_LIMIT_BYTES;
  }

  async #call<Result>(prepare: (device: number) => Command): Promise<Result> {
    if (!this.connected) throw new DeviceError('disconnected', `${this.id} has disconnected or changed its owner`);
    if (this.#openCalls >= this.#maxOpenCalls) {
      throw new DeviceError('quota', `the switch already has ${this.#maxOpenCalls} open requests`);
    }
    let command: Command;
    try {
      command = prepare(this.#number);
    } catch (error) {
      throw new DeviceError('unsupported', (error as Error).message);
    }
    this.#openCalls++;
    try {
      return (await this.#pipe.call(command)) as Result;
    } finally {
      this.#openCalls--;
    }
  }
}
