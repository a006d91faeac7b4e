import { setTimeout as sleep } from 'node:timers/promises';
import {
  ALL_ONES_64,
  type AsyncConfig,
  encode,
  errorBody,
  FLOW_REMOVED_REASONS,
  type Hello,
  type Message,
  type MessageBody,
  PACKET_IN_REASONS,
  PORT,
  PORT_STATUS_REASONS,
  type RoleBody,
} from '@weir/openflow';
import { type BundledChange, Bundles } from './bundles.ts';
import { type Change, isChange } from './changes.ts';
import { answerMultipart } from './multipart.ts';
import { requestNames, seededRandom } from './quirks.ts';
import { Refusal } from './refusal.ts';
import type { ControllerRole, Line, Notification, ServedSwitch } from './served.ts';

/** With the `reorder` quirk, changes that no barrier follows take effect after this long. */
const REORDER_WINDOW_MS = 50;
const ERROR_DATA_LENGTH = 64;

/** A switch's side of one socket, from hello to close: what it does with each message. */
export class Responder {
  role: ControllerRole = 'equal';
  #async: AsyncConfig = { packetInMask: [0b011, 0], portStatusMask: [0b111, 0b111], flowRemovedMask: [0b1111, 0] };
  readonly #connection: Line;
  readonly #device: ServedSwitch;
  readonly #bundles = new Bundles();
  #state: 'greeting' | 'open' | 'ended' = 'greeting';
  /** What has arrived behind a delayed change. */
  #backlog: Message[] | undefined;
  #unordered: Message[] = [];
  #reorderTimer: NodeJS.Timeout | undefined;
  /** Settles when a delayed role reply has gone out. */
  #roleReply: Promise<void> | undefined;
  #random: (() => number) | undefined;

  constructor(connection: Line) {
    this.#connection = connection;
    this.#device = connection.device;
  }

  end(): void {
    this.#state = 'ended';
    this.role = 'equal';
    clearTimeout(this.#reorderTimer);
  }

  wants(message: Notification): boolean {
    const [masks, reasons]: [[number, number], readonly unknown[]] =
      message.type === 'packetIn'
        ? [this.#async.packetInMask, PACKET_IN_REASONS]
        : message.type === 'portStatus'
          ? [this.#async.portStatusMask, PORT_STATUS_REASONS]
          : [this.#async.flowRemovedMask, FLOW_REMOVED_REASONS];
    const mask = masks[this.role === 'slave' ? 1 : 0];
    return this.#state === 'open' && (mask & (1 << reasons.indexOf(message.reason))) !== 0;
  }

  take(message: Message): void {
    if (this.#state === 'ended') return;
    if (this.#backlog) return void this.#backlog.push(message);
    const { ignore, delay } = this.#device.quirks;
    const names = requestNames(message);
    if (names.some((name) => ignore?.includes(name))) return;
    const lateness = names.map((name) => delay?.[name]).find((value) => value !== undefined);
    const wait = typeof lateness === 'number' ? sleep(lateness, undefined, { ref: false }) : lateness;
    if (wait && isChange(message)) this.#stall(message, wait);
    else this.#schedule(message, message.type === 'barrierRequest' ? this.#afterRoleReply(wait) : wait);
    if (wait && message.type === 'roleRequest') {
      const roleReply = wait.then(() => {
        if (this.#roleReply === roleReply) this.#roleReply = undefined;
      });
      this.#roleReply = roleReply;
    }
  }

  /** A barrier's reply never overtakes a role reply, which would tell the controller that there are no roles. */
  #afterRoleReply(wait: Promise<unknown> | undefined): Promise<unknown> | undefined {
    return this.#roleReply ? Promise.all([this.#roleReply, wait]) : wait;
  }

  #stall(message: Message, wait: Promise<unknown>): void {
    const backlog: Message[] = [];
    this.#backlog = backlog;
    void wait.then(() => {
      this.#backlog = undefined;
      if (this.#state !== 'ended') this.#schedule(message);
      for (const next of backlog) this.take(next);
    });
  }

  /** `request` is the message, or as much of it as could be read. */
  refuse(xid: number, request: Uint8Array, { type, code }: Refusal): void {
    const { version, quirks } = this.#device;
    const data = request.subarray(0, quirks.errorsWithoutData ? 0 : ERROR_DATA_LENGTH);
    this.#device.errors.push({ type, code, xid });
    this.#connection.send(errorBody(version, type, code, data), xid);
  }

  #schedule(message: Message, wait?: Promise<unknown>): void {
    if (this.#device.quirks.reorder !== undefined && isChange(message)) {
      this.#unordered.push(message);
      this.#reorderTimer ??= setTimeout(() => this.#applyUnordered(), REORDER_WINDOW_MS);
      return;
    }
    if (message.type === 'barrierRequest' || message.type === 'roleRequest') this.#applyUnordered();
    const answer = this.#attempt(message);
    if (wait) void wait.then(() => this.#state !== 'ended' && answer?.());
    else answer?.();
  }

  #applyUnordered(): void {
    clearTimeout(this.#reorderTimer);
    this.#reorderTimer = undefined;
    if (this.#unordered.length === 0) return;
    this.#random ??= seededRandom(this.#device.quirks.reorder ?? 0);
    const random = this.#random;
    const drawn = this.#unordered.splice(0).map((message) => ({ message, place: random() }));
    for (const { message } of drawn.sort((a, b) => a.place - b.place)) this.#attempt(message)?.();
  }

  /** Serves a message, and returns the function that sends its answer, if it has one. */
  #attempt(message: Message): (() => void) | undefined {
    try {
      this.#admit(message);
      if (message.type === 'multipartRequest') {
        return message.more ? undefined : answerMultipart(this.#connection, message, message.xid);
      }
      const reply = this.#serve(message);
      return reply && (() => this.#connection.send(reply, message.xid));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return () => this.refuse(message.xid, encode(message), error);
    }
  }

  #admit(message: Message): void {
    const { version, quirks } = this.#device;
    if (message.type === 'hello' || message.type === 'error') return;
    if (message.version !== version) throw new Refusal('BAD_REQUEST', 'BAD_VERSION');
    const bundled = message.type === 'bundleAdd' || message.type === 'bundleControl';
    if (requestNames(message).some((name) => quirks.refuse?.includes(name))) {
      if (bundled || message.type === 'experimenter') throw new Refusal('BAD_REQUEST', 'BAD_EXPERIMENTER');
      throw new Refusal('BAD_REQUEST', message.type === 'multipartRequest' ? 'BAD_MULTIPART' : 'BAD_TYPE');
    }
    if (this.#connection.role === 'slave' && (bundled || isChange(message)))
      throw new Refusal('BAD_REQUEST', 'IS_SLAVE');
    const refusal = quirks.refuseIf?.(message);
    if (refusal) throw new Refusal(...refusal);
  }

  #serve(message: Message): MessageBody | undefined {
    const device = this.#device;
    if (isChange(message)) return void this.#apply(message);
    switch (message.type) {
      case 'hello':
        return void this.#greet(message, message.version);
      case 'error':
      case 'echoReply':
        return undefined;
      case 'echoRequest':
        return { type: 'echoReply', data: message.data };
      case 'featuresRequest':
        return { type: 'featuresReply', ...device.features(), auxiliaryId: this.#connection.auxiliaryId };
      case 'barrierRequest':
        return { type: 'barrierReply' };
      case 'getConfigRequest':
        return { type: 'getConfigReply', ...device.config };
      case 'setConfig':
        device.config = { flags: message.flags, missSendLength: message.missSendLength };
        return undefined;
      case 'getAsyncRequest':
        return { ...this.#async, type: 'getAsyncReply' };
      case 'setAsync':
        this.#async = message;
        return undefined;
      case 'roleRequest':
        return { type: 'roleReply', ...this.#changeRole(message) };
      case 'queueGetConfigRequest': {
        const { port } = message;
        if (port !== PORT.ANY && !device.ports.has(port)) throw new Refusal('QUEUE_OP_FAILED', 'BAD_PORT');
        const ports = port === PORT.ANY ? [...device.ports.keys()] : [port];
        return {
          type: 'queueGetConfigReply',
          port,
          queues: ports.map((port) => ({ queueId: 0, port, properties: [] })),
        };
      }
      case 'bundleAdd':
        return void this.#bundles.add(message);
      case 'bundleControl':
        return this.#bundles.control(message, (changes) => this.#commit(changes));
      default:
        throw new Refusal('BAD_REQUEST', message.type === 'experimenter' ? 'BAD_EXPERIMENTER' : 'BAD_TYPE');
    }
  }

  #apply(change: Change): void {
    this.#device.apply(change);
    this.#device.recordChanges([change], this.#connection);
  }

  #greet(hello: Hello, offered: number): void {
    if (this.#state !== 'greeting') return;
    const { version, quirks } = this.#device;
    this.#state = 'open';
    const isTooNew = quirks.hello?.refusesNewer && offered > version;
    if (quirks.hello?.late && !isTooNew) this.#connection.greet();
    if (!isTooNew && (hello.versions?.includes(version) ?? offered >= version)) return;
    this.#connection.send(errorBody(version, 'HELLO_FAILED', 'INCOMPATIBLE'));
    this.#connection.socket.end();
  }

  #changeRole({ role, generationId }: RoleBody): RoleBody {
    const device = this.#device;
    if (device.quirks.alwaysMaster) return { role: 'master', generationId: 0n };
    if (role === 'master' || role === 'slave') {
      // Generation ids wrap around, so it is their signed distance that counts.
      if (BigInt.asIntN(64, generationId - (device.generationId ?? generationId)) < 0n) {
        throw new Refusal('ROLE_REQUEST_FAILED', 'STALE');
      }
      device.generationId = generationId;
    }
    if (role === 'master') {
      for (const { session } of device.connections) if (session.role === 'master') session.role = 'slave';
    }
    if (role !== 'noChange') this.role = role;
    return { role: this.role, generationId: device.generationId ?? ALL_ONES_64 };
  }

  #commit(changes: BundledChange[]): boolean {
    let current = changes[0];
    try {
      this.#device.tables.atomically(() => {
        for (current of changes) {
          this.#admit(current);
          this.#device.apply(current);
        }
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refuse(current.xid, encode(current), error);
      return false;
    }
    this.#device.recordChanges(changes, this.#connection);
    return true;
  }
}
