import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { devNull } from 'node:os';
import { crc32 } from 'node:zlib';
import type { Logger } from 'pino';
import { peerName } from '../connection/peer.ts';
import type { EngineSettings, ListenerSettings } from '../settings.ts';
import { Throttle } from '../throttle.ts';
import type { Alarms } from './alarms.ts';
import type { WorkerSlot } from './worker-slot.ts';

/** Asked of the kernel, which may allow less: room for a whole network reconnecting at once. */
const ACCEPT_BACKLOG = 65_535;
/**
 * Moving a socket to another thread takes a second descriptor for a moment. Without one, Node drops the message
 * silently and leaves the socket open. The others are for threads that open something in that moment.
 */
const SPARE_DESCRIPTORS = 4;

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
      this.#alarms.raise('connection-limit', '', `switches cannot connect: ${excess}`);
      socket.destroy();
      return;
    }
    const { channel, census, alive } = this.#slots[crc32(name) % this.#slots.length].link;
    if (!alive) {
      socket.destroy();
      return;
    }
    census.accepted();
    // The socket travels alone, so that no other notification depends on its move.
    channel.flush();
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
    if (connections >= maxConnections)
      return `the limit of ${maxConnections} connections is reached; see max-connections`;
    if (handshakes >= maxHandshakes)
      return `the limit of ${maxHandshakes} unfinished handshakes is reached; see max-handshakes`;
    return hasSpareDescriptors() ? undefined : 'the process is out of file descriptors; see ulimit -n';
  }

  #complain(message: string): void {
    const times = this.#complaints.admit();
    if (times > 0) this.#log.warn({ times }, message);
  }
}

function hasSpareDescriptors(): boolean {
  const opened: number[] = [];
  try {
    while (opened.length < SPARE_DESCRIPTORS) opened.push(openSync(devNull, 'r'));
    return true;
  } catch (error) {
    return !['EMFILE', 'ENFILE'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    for (const descriptor of opened) closeSync(descriptor);
  }
}
