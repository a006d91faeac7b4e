import type { Socket } from 'node:net';
import { MessageChannel } from 'node:worker_threads';
import type { SwitchFeatures, Version } from '@weir/openflow';
import type { Channel } from '@weir/threads';
import { Admission } from '../connection/admission.ts';
import { AuxiliaryRelay, RelayOutlet } from '../connection/auxiliary.ts';
import { Connection, type ConnectionHost, type Receiver } from '../connection/connection.ts';
import { dial } from '../connection/dial.ts';
import { HUNG_UP_AFTER_TLS, type Peer, peerName, targetName } from '../connection/peer.ts';
import type { Census } from '../counters/census.ts';
import { SwitchDevice } from '../device/device.ts';
import type { DeviceEnvironment } from '../device/environment.ts';
import type { AuxiliaryConnection, MainService } from '../protocol.ts';
import type { DialTarget, TlsSettings } from '../settings.ts';

/** Takes a worker's sockets through TLS and the handshake, and keeps the devices that come of them. */
export class Connections {
  readonly byEpoch: Map<number, SwitchDevice> = new Map();
  readonly byId: Map<string, SwitchDevice> = new Map();
  readonly #environment: DeviceEnvironment;
  readonly #main: Channel<MainService>;
  readonly #census: Census;
  readonly #admission: Admission;
  readonly #host: ConnectionHost;
  readonly #open = new Set<Connection>();
  readonly #outlets = new WeakMap<SwitchDevice, Set<RelayOutlet>>();

  constructor(environment: DeviceEnvironment, main: Channel<MainService>, census: Census) {
    this.#environment = environment;
    this.#main = main;
    this.#census = census;
    this.#admission = new Admission(environment.settings.admission);
    this.#host = {
      ...environment,
      identified: (connection, version, features) => this.#identified(connection, version, features),
      released: (connection, identified) => {
        this.#open.delete(connection);
        if (!identified) census.handshakeEnded();
        census.closed();
      },
    };
  }

  accept(socket: Socket, peer: Peer): void {
    if (peer.tls) void this.#acceptTls(socket, peer);
    else this.#open.add(new Connection(socket, peer, this.#host));
  }

  async dial(target: DialTarget): Promise<string | undefined> {
    const result = await dial(target, this.#environment.settings);
    if ('failure' in result) return result.failure;
    this.#environment.clearAlarm('unreachable', targetName(target));
    this.#census.accepted();
    this.#open.add(new Connection(result.socket, result.peer, this.#host));
    await new Promise((resolve) => result.socket.once('close', resolve));
  }

  attachAuxiliary(epoch: number, { port, version, auxiliaryId }: AuxiliaryConnection): void {
    const device = this.byEpoch.get(epoch);
    if (device === undefined || device.isClosed || device.version !== version) {
      new RelayOutlet(port, () => {}).refuse('it has no primary connection of its version');
      return;
    }
    const outlets = this.#outlets.getOrInsertComputed(device, () => new Set());
    const outlet = new RelayOutlet(
      port,
      (type, bytes, offset, length) => device.receive(type, bytes, offset, length, auxiliaryId),
      () => {
        outlets.delete(outlet);
        device.countAuxiliary(-1);
      },
    );
    outlets.add(outlet);
    device.countAuxiliary(1);
  }

  async shutDown(): Promise<void> {
    await Promise.all(this.byEpoch.values().map((device) => device.shutDown()));
    for (const connection of this.#open) connection.close('Weir is shutting down', 'debug');
  }

  async #acceptTls(plain: Socket, peer: Peer): Promise<void> {
    const { settings, log, alarm } = this.#environment;
    plain.on('error', () => {});
    try {
      const { secure } = await import('../connection/tls.ts');
      const { socket, certificate } = await secure(plain, settings.tls as TlsSettings, settings.handshakeTimeoutMs);
      if (socket.destroyed) throw new Error(HUNG_UP_AFTER_TLS);
      this.#open.add(new Connection(socket, { ...peer, certificate }, this.#host));
    } catch (error) {
      plain.destroy();
      this.#census.handshakeEnded();
      this.#census.closed();
      const { message } = error as Error;
      log.warn({ peer: peerName(peer) }, `closed the connection from ${peerName(peer)}: ${message}`);
      // A health check opens the port and sends nothing.
      if (!(error instanceof Error && error.cause === 'silent')) {
        alarm('tls-refused', peer.address, `a switch at ${peer.address} cannot connect: ${message}`);
      }
    }
  }

  #identified(connection: Connection, version: Version, features: SwitchFeatures): Receiver | string {
    const id = `openflow:${features.datapathId}`;
    const objection = this.#admission.objection(id, connection.peer.certificate);
    if (objection !== undefined) return objection;
    this.#census.handshakeEnded();
    if (features.auxiliaryId !== 0) return this.#relay(id, connection, version, features.auxiliaryId);
    const device = new SwitchDevice(id, connection, version, features, this.#environment);
    this.#register(device).catch((error) => {
      this.#environment.log.error({ err: error, node: id }, 'failed to set up a device');
      connection.destroy('its set-up failed');
    });
    return device;
  }

  #relay(id: string, connection: Connection, version: Version, auxiliaryId: number): Receiver {
    const { counters, log } = this.#environment;
    const { port1, port2 } = new MessageChannel();
    this.#main.transfer(port2).notify('joinPrimary', id, { version, auxiliaryId, port: port2 });
    return new AuxiliaryRelay(connection, port1, counters, (reason) => {
      log.info({ node: id, peer: peerName(connection.peer), auxiliaryId, reason }, 'auxiliary connection closed');
    });
  }

  async #register(device: SwitchDevice): Promise<void> {
    const { id, connection } = device;
    const epoch = await this.#main.call('claim', id, peerName(connection.peer));
    if (typeof epoch === 'string') {
      connection.close(epoch);
      return;
    }
    this.byEpoch.set(epoch, device);
    this.byId.set(id, device);
    void device.ended.then(() => {
      for (const outlet of this.#outlets.get(device) ?? []) outlet.refuse('its primary connection has closed');
      this.byEpoch.delete(epoch);
      if (this.byId.get(id) === device) this.byId.delete(id);
      this.#main.notify('release', id, epoch);
    });
    if (!device.isClosed) await device.begin(epoch);
  }
}
