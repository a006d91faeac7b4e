import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { decodeAt, type MessageBody } from '@weir/openflow';
import type { FlatBatch } from '@weir/sync';
import type { Application, ApplicationContext } from '../application/api.ts';
import type { Device } from '../application/device.ts';
import { batchWithDefaultCookie, withDefaultCookie } from '../application/entries.ts';
import { CONFIG_EVENTS } from '../application/events.ts';
import type { PacketReceived } from '../application/packet-received.ts';
import { actingSubscriber, calling, type Subscriber } from '../application/subscriber.ts';
import { RAW_MESSAGES } from '../application/topics.ts';
import type { ApplicationInfo } from '../control/applications.ts';
import type { Counters } from '../counters/counters.ts';
import { DeviceError } from '../errors.ts';
import { forEachMessage, Pipe } from './pipe.ts';
import type { Command, Report } from './protocol.ts';

/** Events on their way from one worker to one application. Beyond it they wait in their lanes, under those limits. */
export const TRANSIT_BYTES = 1024 * 1024;
/** The pause before a worker looks for the application again. */
const RECONNECT_MS = 100;

export interface RelayParts {
  counters: Counters;
  /** Has the port joined to the application, wherever it runs, or closed. */
  connect(port: MessagePort): void;
}

/**
 * Stands in for a network-scope application on one worker, at its place among the others. It passes on the events of
 * the worker's devices, and carries out the application's calls on them. It serves one instance at a time.
 */
export class Relay implements Application<unknown> {
  readonly name: string;
  readonly cookies: bigint[];
  readonly intercepts: boolean;
  readonly #parts: RelayParts;
  readonly #numbers = new Map<Device, number>();
  readonly #devices = new Map<number, Device>();
  #app!: ApplicationContext;
  #subscriber: Subscriber | undefined;
  /** Set while the application listens. */
  #pipe: Pipe<Report, Command> | undefined;
  #ethTypes = [-1];
  #lastNumber = 0;
  #isStopped = false;

  constructor({ name, cookies, intercepts }: ApplicationInfo, parts: RelayParts) {
    this.name = name;
    this.cookies = cookies;
    this.intercepts = intercepts;
    this.#parts = parts;
  }

  start(app: ApplicationContext): void {
    this.#app = app;
    this.#subscriber = actingSubscriber();
    app.on('device-connected', ({ device }) => {
      this.#numbers.set(device, ++this.#lastNumber);
      this.#devices.set(this.#lastNumber, device);
      this.#introduce(device, this.#lastNumber);
    });
    app.on('device-disconnected', ({ device }) => {
      const number = this.#numberOf(device);
      this.#numbers.delete(device);
      this.#devices.delete(number);
      this.#pipe?.send({ type: 'disconnected', device: number });
    });
    for (const name of CONFIG_EVENTS) {
      app.on(name, ({ type: _, device, ...fields }) => {
        this.#pipe?.send({ type: 'event', device: this.#numberOf(device), name, fields });
        return this.#room();
      });
    }
    app.on('packet-received', (packet) => this.#passPacket(packet));
    app.on(RAW_MESSAGES as 'error', (event) => {
      const { device, bytes } = event as unknown as { device: Device; bytes: Buffer };
      this.#pipe?.writer.bytes(bytes);
      this.#pipe?.extend('messages', this.#numberOf(device));
      return this.#room();
    });
    this.#connect();
  }

  stop(): void {
    this.#isStopped = true;
    this.#pipe?.close();
  }

  #connect(): void {
    const { port1, port2 } = new MessageChannel();
    const pipe: Pipe<Report, Command> = new Pipe(port1, {
      receive: (command, bytes) => {
        calling.subscriber = this.#subscriber;
        try {
          return command.type === 'listen' ? this.#listen(pipe, command.ethTypes) : this.#obey(command, bytes);
        } finally {
          calling.subscriber = undefined;
        }
      },
      closed: () => {
        this.#pipe = undefined;
        if (!this.#isStopped) setTimeout(() => this.#connect(), RECONNECT_MS).unref();
      },
    });
    this.#parts.connect(port2);
  }

  #listen(pipe: Pipe<Report, Command>, ethTypes: number[]): void {
    this.#ethTypes = ethTypes;
    if (this.#pipe === pipe) return;
    this.#pipe = pipe;
    for (const [number, device] of this.#devices) this.#introduce(device, number);
  }

  #introduce({ id, version, features, ports }: Device, device: number): void {
    this.#pipe?.send({ type: 'connected', device, facts: { id, version, features, ports: new Map(ports) } });
  }

  #numberOf(device: Device): number {
    return this.#numbers.get(device) as number;
  }

  /** A promise, which makes the device's next event wait, while too much is on its way. */
  #room(): Promise<void> | undefined {
    const pipe = this.#pipe;
    return pipe !== undefined && pipe.backlog >= TRANSIT_BYTES ? pipe.progress().then(() => this.#room()) : undefined;
  }

  #passPacket(packet: PacketReceived): Promise<void> | undefined {
    if (this.#ethTypes[0] !== -1 && !this.#ethTypes.includes(packet.ethType)) return undefined;
    const pipe = this.#pipe;
    if (pipe === undefined) {
      this.#parts.counters.drop('not-owner');
      if (this.intercepts) packet.stop();
      return undefined;
    }
    const device = this.#numberOf(packet.device);
    pipe.writer.copy(packet.bytes, packet.offset, packet.end);
    if (this.intercepts) {
      const stop = (): void => packet.stop();
      return pipe.call({ type: 'intercept', device }).then((stopped) => (stopped ? stop() : undefined), stop);
    }
    pipe.extend('messages', device);
    return this.#room();
  }

  #obey(command: Exclude<Command, { type: 'listen' }>, bytes: Buffer): unknown {
    const device = this.#devices.get(command.device);
    const { cookie } = this.#app;
    const messageAt = (offset: number): MessageBody => withDefaultCookie(decodeAt(bytes, offset), cookie);
    if (command.type === 'messages') {
      return forEachMessage(bytes, (offset) => {
        try {
          device?.send(messageAt(offset));
        } catch (error) {
          this.#subscriber?.failed(error, device?.id, 'send');
        }
      });
    }
    if (device === undefined) throw new DeviceError('disconnected', 'the switch has disconnected or changed its owner');
    switch (command.type) {
      case 'change':
        return device.change(messageAt(0));
      case 'request':
        return device.request(command.message);
      case 'batch':
        return device.batch(batchWithDefaultCookie(command.batch, cookie));
      case 'control': {
        const control = this.#app.remote(device.id);
        const { method, args } = command;
        if (method === 'batch') return control.batch(batchWithDefaultCookie(args[0] as FlatBatch, cookie));
        if (method !== 'change') return Reflect.apply(control[method], control, args);
        return control.change((args[0] as MessageBody[]).map((message) => withDefaultCookie(message, cookie)));
      }
      default:
        throw new DeviceError('unsupported', "the switch's member runs an older Weir, which lacks this call");
    }
  }
}
