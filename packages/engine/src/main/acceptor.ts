import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { crc32 } from 'node:zlib';
import type { Logger } from 'pino';
import { peerName } from '../connection/peer.ts';
import type { EngineSettings, ListenerSettings } from '../settings.ts';
import { Throttle } from '../throttle.ts';
import type { Alarms } from './alarms.ts';
import type { WorkerSlot } from './worker-slot.ts';

/** Asked of the kernel, which may allow less: room for a whole network reconnecting at once. */
const ACCEPT_BACKLOG = 65_535;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the address is already in use',
  EADDRNOTAVAIL: 'this machine does not have that address',
  EACCES: 'permission denied',
  ENOTFOUND: 'the host name is unknown',
};

/** Accepts sockets and moves each, unread, to the worker that its peer's address hashes to. */
export class Acceptor {
  refused = 0;
  readonly #settings: EngineSettings;
  readonly #slots: WorkerSlot[];
  readonly #log: Logger;
  readonly #alarms: Alarms;
  readonly #servers: Server[] = [];
  readonly #complaints = new Throttle();

  constructor(settings: EngineSettings, slots: WorkerSlot[], alarms: Alarms, log: Logger) {
    this.#alarms = alarms;
    this.#settings = settings;
    this.#slots = slots;
    this.#log = log;
  }

  /** Returns the address it is bound to. */
  async listen({ host, port, tls }: ListenerSettings): Promise<string> {
    // Only a socket that has never been read from can change threads.
    const server = createServer({ pauseOnConnect: true }, (socket) => this.#accept(socket, tls));
    try {
      await once(server.listen({ host, port, backlog: ACCEPT_BACKLOG }), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      const cause = LISTEN_FAULTS[code] ? `${LISTEN_FAULTS[code]} (${code})` : message;
      throw new Error(`cannot listen for OpenFlow on ${peerName({ address: host, port })}: ${cause}`);
    }
    server.on('error', (error) => this.#complain(`cannot accept connections for now: ${error.message}`));
    this.#servers.push(server);
    return peerName(server.address() as AddressInfo);
  }

  close(): void {
    for (const server of this.#servers.splice(0)) server.close();
  }

  #accept(socket: Socket, tls: boolean): void {
    const { remoteAddress, remotePort: port } = socket;
    if (remoteAddress === undefined || port === undefined) {
      socket.destroy();
      return;
    }
    const peer = { address: remoteAddress.replace(/^::ffff:(?=\d+\.)/, ''), port, tls };
    const name = peerName(peer);
    const excess = this.#excess();
    if (excess !== undefined) {
      this.refused++;
      this.#complain(`refused the connection from ${name}: ${excess}`);
      this.#alarms.raise(
        'connection-limit',
        '',
        `switches cannot connect: ${excess}; see max-connections and max-handshakes`,
      );
      socket.destroy();
      return;
    }
    const { channel, census, alive } = this.#slots[crc32(name) % this.#slots.length].link;
    if (!alive) {
      socket.destroy();
      return;
    }
    census.accepted();
    channel.transfer(socket as never).notify('accept', socket, peer);
    channel.flush();
  }

  #excess(): string | undefined {
    const { maxConnections, maxHandshakes } = this.#settings;
    let connections = 0;
    let handshakes = 0;
    for (const { link } of this.#slots) {
      connections += link.census.connections;
      handshakes += link.census.handshakes;
    }
    if (connections >= maxConnections) return `the limit of ${maxConnections} connections is reached`;
    return handshakes >= maxHandshakes ? `the limit of ${maxHandshakes} unfinished handshakes is reached` : undefined;
  }

  #complain(message: string): void {
    const times = this.#complaints.admit();
    if (times > 0) this.#log.warn({ times }, message);
  }
}
