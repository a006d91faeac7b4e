import { once } from 'node:events';
import type { Socket } from 'node:net';
import {
  decodeAt,
  encode,
  Framer,
  type Message,
  type MessageBody,
  type MessageOf,
  type MessageType,
  type Version,
} from '@weir/openflow';
import { until } from '../basics/until.ts';
import { type DialOptions, dial } from './dial.ts';

/** One end of an OpenFlow connection that says only what a test tells it to. */
export class RawPeer {
  readonly socket: Socket;
  readonly received: Message[] = [];
  /** For messages that name no version. */
  version: Version = 4;
  readonly #unread: Message[] = [];

  /** Wraps a socket, such as one that a test's own server accepted from a switch. */
  constructor(socket: Socket) {
    this.socket = socket;
    const framer = new Framer();
    socket.on('error', () => {});
    socket.on('data', (chunk: Buffer) => {
      try {
        framer.push(chunk, (buffer, offset) => {
          const message = decodeAt(buffer, offset);
          this.received.push(message);
          this.#unread.push(message);
        });
      } catch (error) {
        socket.destroy(error as Error);
      }
    });
  }

  static async connect(port: number, options: DialOptions = {}): Promise<RawPeer> {
    const peer = new RawPeer(dial(port, options, () => {}));
    await once(peer.socket, options.tls ? 'secureConnect' : 'connect');
    return peer;
  }

  get closed(): boolean {
    return this.socket.closed;
  }

  send(...messages: (Uint8Array | (MessageBody & { version?: number; xid?: number }))[]): void {
    const encoded = messages.map((message) =>
      message instanceof Uint8Array ? message : encode({ version: this.version, xid: 0, ...message } as Message),
    );
    this.socket.write(Buffer.concat(encoded));
  }

  /** The oldest message of this type, or of any, that no earlier call has returned. */
  async next<Type extends MessageType>(type?: Type): Promise<MessageOf<Type>> {
    const find = (): number => this.#unread.findIndex((message) => type === undefined || message.type === type);
    const what = `a message of type ${type ?? 'any'}`;
    await until(() => find() >= 0 || this.closed, what, { interval: 5 });
    if (find() < 0) throw new Error(`The connection closed before ${what} came`, { cause: this.socket.errored });
    return this.#unread.splice(find(), 1)[0] as MessageOf<Type>;
  }

  async waitForClose(): Promise<void> {
    await until(() => this.closed, 'the peer to close the connection');
  }

  async stop(): Promise<void> {
    this.socket.destroy();
  }
}
