// Open vSwitch's own sockets, since starting ovs-ofctl and ovs-appctl for each case would take most of the time.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { decode, encode, type Message, type MessageBody, type Version } from '@weir/openflow';
import type { Ovs } from '@weir/testkit';

const ANSWER_MS = 60_000;

export class SwitchEnded extends Error {}

function more(socket: Socket): Promise<Buffer[]> {
  return once(socket, 'data', { signal: AbortSignal.timeout(ANSWER_MS) });
}

/** What `ovs-appctl` talks to. */
export class ControlSocket implements Disposable {
  readonly #socket: Socket;

  constructor({ folder }: Ovs) {
    const pid = readFileSync(join(folder, 'ovs-vswitchd.pid'), 'utf8').trim();
    this.#socket = connect(join(folder, `ovs-vswitchd.${pid}.ctl`));
  }

  call(method: string, ...params: string[]): Promise<string> {
    const { promise, resolve, reject } = Promise.withResolvers<string>();
    const timer = setTimeout(reject, ANSWER_MS, new Error(`no answer to ${method} ${params.join(' ')}`));
    const chunks: Buffer[] = [];
    const take = (chunk: Buffer): void => {
      chunks.push(chunk);
      if (!/(null|"id":0|[^\\]")}$/.test(Buffer.concat(chunks.slice(-2)).subarray(-8).toString())) return;
      const { result, error } = JSON.parse(Buffer.concat(chunks).toString());
      if (error) reject(new Error(`${method} ${params.join(' ')}: ${error}`));
      else resolve(result);
    };
    const ended = (): void => reject(new SwitchEnded(`Open vSwitch ended during ${method} ${params.join(' ')}`));
    this.#socket
      .on('data', take)
      .on('close', ended)
      .write(JSON.stringify({ id: 0, method, params }));
    return promise.finally(() => {
      clearTimeout(timer);
      this.#socket.off('data', take).off('close', ended);
    });
  }

  [Symbol.dispose](): void {
    this.#socket.destroy();
  }
}

/** What `ovs-ofctl` talks to. */
export class ManagementSocket implements Disposable {
  readonly #socket: Socket;
  readonly #version: Version;
  #unread = Buffer.alloc(0);

  constructor({ folder }: Ovs, bridge: string, version: Version) {
    this.#version = version;
    this.#socket = connect(join(folder, `${bridge}.mgmt`)).on('data', (chunk: Buffer) => {
      this.#unread = Buffer.concat([this.#unread, chunk]);
    });
    this.#socket.write(Uint8Array.of(version, 0, 0, 8, 0, 0, 0, 0));
  }

  /** Sends the messages and a barrier. Gives all that comes before the barrier's reply. */
  async exchange(bodies: MessageBody[]): Promise<Message[]> {
    const all: MessageBody[] = [...bodies, { type: 'barrierRequest' }];
    this.#socket.write(
      Buffer.concat(all.map((body, xid) => encode({ ...body, version: this.#version, xid } as Message))),
    );
    for (const replies: Message[] = []; ; ) {
      while (this.#unread.length < 8 || this.#unread.length < this.#unread.readUInt16BE(2)) await more(this.#socket);
      const length = this.#unread.readUInt16BE(2);
      const reply = decode(this.#unread.subarray(0, length));
      this.#unread = this.#unread.subarray(length);
      if (reply.type === 'barrierReply') return replies;
      replies.push(reply);
    }
  }

  [Symbol.dispose](): void {
    this.#socket.destroy();
  }
}
