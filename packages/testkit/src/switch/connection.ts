import type { Socket } from 'node:net';
import {
  DecodeError,
  decodeAt,
  encode,
  encodeBody,
  Framer,
  FramingError,
  type Message,
  type MessageBody,
  TRAITS,
  type Version,
} from '@weir/openflow';
import { type DialOptions, dial } from './dial.ts';
import { MessageLog } from './message-log.ts';
import { Refusal } from './refusal.ts';
import { Responder } from './responder.ts';
import type { ControllerRole, ServedSwitch } from './served.ts';

const RECONNECT_MS = 100;

export interface ConnectOptions extends DialOptions {
  /** Not 0: an auxiliary connection beside the main one to the same port. */
  auxiliaryId?: number;
  /** Keep dialling whenever the connection fails or ends; a number is the pause in milliseconds. */
  reconnect?: boolean | number;
}

/** A switch's line to one controller. It stays the same object across reconnects. */
export class Connection<Device extends ServedSwitch> extends MessageLog {
  readonly device: Device;
  readonly port: number;
  readonly auxiliaryId: number;
  /** Settles when the first socket opens, or when it fails and is not to be dialled again. */
  readonly opened: Promise<void>;
  /** How many sockets have opened so far. */
  connects = 0;
  socket: Socket;
  session: Responder;
  readonly #options: ConnectOptions;
  readonly #opening = Promise.withResolvers<void>();
  #state: 'down' | 'up' | 'silent' = 'down';
  #redial: NodeJS.Timeout | undefined;
  #givenUp = false;

  constructor(device: Device, port: number, options: ConnectOptions) {
    super(device.keepsMessages);
    this.device = device;
    this.port = port;
    this.auxiliaryId = options.auxiliaryId ?? 0;
    this.opened = this.#opening.promise;
    this.#options = options;
    this.session = new Responder(this);
    this.socket = this.#dial();
  }

  get closed(): boolean {
    return this.#state === 'down';
  }

  /** An auxiliary connection has the role of its main one. */
  get role(): ControllerRole {
    if (this.auxiliaryId === 0) return this.session.role;
    const main = this.device.connections.find((other) => other.auxiliaryId === 0 && other.port === this.port);
    return main?.role ?? 'equal';
  }

  /** Sends a message in the switch's version, with its own xid if it has one. */
  send(message: MessageBody & { xid?: number }, xid = message.xid ?? 0): void {
    this.sendRaw(encodeBody(message, this.device.version, xid));
  }

  /** Writes any bytes. Those of one tick leave together. */
  sendRaw(bytes: Uint8Array): void {
    const { socket } = this;
    if (this.#state !== 'up' || !socket.writable) return;
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    socket.write(bytes);
  }

  sendHello(): void {
    const own = this.device.version;
    const { version = own, bitmap = version === own && TRAITS[own].helloBitmap && [own] } =
      this.device.quirks.hello ?? {};
    this.sendRaw(encode({ type: 'hello', version: version as Version, xid: 0, versions: bitmap || undefined }));
  }

  /** Says hello as often as the quirks ask. */
  greet(): void {
    for (let left = this.device.quirks.hello?.times ?? 1; left > 0; left--) this.sendHello();
  }

  /** Leaves the controller's bytes in the socket, so that its buffers fill. The switch still sends. */
  stopReading(): void {
    this.socket.pause();
  }

  /** Discards what arrives and sends nothing, while the socket stays open. */
  goSilent(): void {
    if (this.#state === 'up') this.#state = 'silent';
  }

  /** Undoes `stopReading` and `goSilent`. */
  resume(): void {
    if (this.#state === 'silent') this.#state = 'up';
    this.socket.resume();
  }

  /** Breaks the socket. With `reconnect`, another follows. */
  drop(): void {
    this.#state = 'down';
    this.session.end();
    this.socket.destroy();
  }

  /** Ends the connection for good. */
  close(): void {
    this.#givenUp = true;
    clearTimeout(this.#redial);
    this.#opening.resolve();
    this.drop();
    this.device.forget(this);
  }

  #dial(): Socket {
    const framer = new Framer();
    const socket = dial(this.port, this.#options, () => {
      this.#state = 'up';
      this.connects++;
      if (!this.device.quirks.hello?.late) this.greet();
      this.#opening.resolve();
    });
    socket.on('data', (chunk: Buffer) => {
      try {
        framer.push(chunk, (buffer, offset, length) => this.#read(buffer, offset, length));
      } catch (error) {
        if (!(error instanceof FramingError)) throw error;
        this.drop();
      }
    });
    return socket.on('close', () => this.#lost());
  }

  #read(buffer: Buffer, offset: number, length: number): void {
    if (this.#state !== 'up') return;
    let message: Message;
    try {
      message = decodeAt(buffer, offset);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const frame = buffer.subarray(offset, offset + length);
      this.session.refuse(frame.readUInt32BE(4), frame, new Refusal('BAD_REQUEST', 'BAD_LEN'));
      return;
    }
    this.record(message);
    this.device.record(message);
    if (this.device.quirks.intercept?.(message, this) !== true) this.session.take(message);
  }

  #lost(): void {
    const { reconnect } = this.#options;
    this.drop();
    if (this.#givenUp) return;
    if (!reconnect) {
      this.#opening.reject(this.socket.errored ?? new Error(`The controller on port ${this.port} hung up`));
      this.close();
      return;
    }
    const again = (): void => {
      this.session = new Responder(this);
      this.socket = this.#dial();
    };
    this.#redial = setTimeout(again, reconnect === true ? RECONNECT_MS : reconnect);
  }
}
