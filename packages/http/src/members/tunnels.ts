import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { within } from '@weir/threads';

// A tunnel carries a MessagePort from a worker of one member to an application on another, over calls between members.
// The worker's member makes all the calls: one at a time in each direction, which keeps the messages in order. The
// threads at the two ends acknowledge what they take, and so bound what waits here. Any failure ends the tunnel.

/** A read with nothing to bring is answered after this long, which shows that the other member is alive. */
const READ_WAIT_MS = 1000;
/** A tunnel ends when the other member has been silent for this long. */
export const TUNNEL_SILENCE_MS = 10_000;
/** A call carries about this many messages at most, each of up to some 128 KiB. */
const MESSAGES_PER_CALL = 32;

/** What the member that runs an application offers the others. */
export interface TunnelApi {
  openTunnel(application: string): Promise<string>;
  /** False if the tunnel has ended. Without messages, it ends the tunnel. */
  writeTunnel(id: string, messages?: unknown[]): Promise<boolean>;
  /** Undefined once the tunnel has ended and all was read. */
  readTunnel(id: string): Promise<unknown[] | undefined>;
}

/** What has come out of a port and waits to be carried on. */
class Outbox {
  readonly #messages: unknown[] = [];
  #isClosed = false;
  #news = Promise.withResolvers<void>();

  constructor(port: MessagePort) {
    port.on('message', (message) => {
      this.#messages.push(message);
      this.#news.resolve();
    });
    port.once('close', () => {
      this.#isClosed = true;
      this.#news.resolve();
    });
  }

  /** Waits a while for messages. Undefined once the port has closed and all were taken. */
  async take(): Promise<unknown[] | undefined> {
    if (this.#messages.length === 0 && !this.#isClosed) {
      this.#news = Promise.withResolvers();
      await within(READ_WAIT_MS, this.#news.promise);
    }
    return this.#messages.length === 0 && this.#isClosed ? undefined : this.#messages.splice(0, MESSAGES_PER_CALL);
  }
}

/** The application's end of tunnels. `attach` takes a port that stands for the other member's worker. */
export function acceptTunnels(attach: (application: string, port: MessagePort) => void): TunnelApi {
  const tunnels = new Map<string, { port: MessagePort; outbox: Outbox; silence: NodeJS.Timeout }>();

  function end(id: string): void {
    const tunnel = tunnels.get(id);
    tunnels.delete(id);
    clearTimeout(tunnel?.silence);
    tunnel?.port.close();
  }

  return {
    async openTunnel(application) {
      const id = (await import('uuid')).v4();
      const { port1, port2 } = new MessageChannel();
      const silence = setTimeout(end, TUNNEL_SILENCE_MS, id).unref();
      tunnels.set(id, { port: port1, outbox: new Outbox(port1), silence });
      attach(application, port2);
      return id;
    },
    async writeTunnel(id, messages) {
      if (messages === undefined) end(id);
      for (const message of messages ?? []) tunnels.get(id)?.port.postMessage(message);
      return tunnels.has(id);
    },
    async readTunnel(id) {
      tunnels.get(id)?.silence.refresh();
      const messages = await tunnels.get(id)?.outbox.take();
      if (messages === undefined) end(id);
      return messages;
    },
  };
}

/** The worker's end of a tunnel. It resolves, with the port closed, when the tunnel has ended. */
export async function carry(port: MessagePort, application: string, other: TunnelApi): Promise<void> {
  const outbox = new Outbox(port);

  async function write(id: string): Promise<void> {
    for (let messages = await outbox.take(); messages !== undefined; messages = await outbox.take()) {
      if (messages.length > 0 && !(await other.writeTunnel(id, messages))) return;
    }
    await other.writeTunnel(id);
  }

  async function read(id: string): Promise<void> {
    for (let messages = await other.readTunnel(id); messages !== undefined; messages = await other.readTunnel(id)) {
      for (const message of messages) port.postMessage(message);
    }
    port.close();
  }

  let id: string | undefined;
  try {
    id = await other.openTunnel(application);
    await Promise.all([write(id), read(id)]);
  } catch (error) {
    if (id !== undefined) other.writeTunnel(id).catch(() => {});
    throw error;
  } finally {
    port.close();
  }
}
