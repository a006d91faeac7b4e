import type { DeviceRecord } from '@weir/datastore';
import {
  decodeAt,
  describeError,
  encodeBody,
  type Port,
  type SwitchFeatures,
  VERSION_NAMES,
  type Version,
} from '@weir/openflow';
import type { Logger } from 'pino';
import type { Connection, Receiver } from '../connection/connection.ts';
import { peerName } from '../connection/peer.ts';
import type { Caller, DeviceControl } from '../control/device-control.ts';
import { NOT_PUBLISHED, NOT_TRANSLATED, RECEIVED, TRANSLATED_IN } from '../counters/counters.ts';
import { typeIndex, UNKNOWN_TYPE } from '../counters/message-types.ts';
import { DeviceError } from '../errors.ts';
import { RequestQueue } from '../requests/queue.ts';
import { Requester } from '../requests/requester.ts';
import { Throttle } from '../throttle.ts';
import type { DeviceEnvironment } from './environment.ts';
import { InventoryEntry } from './inventory.ts';
import { Ownership } from './ownership.ts';
import { PortCheck } from './port-check.ts';
import { PortTable } from './ports.ts';
import { reportsLostMastership } from './role.ts';
import { surveySwitch } from './survey.ts';

const PACKET_IN = typeIndex('packetIn');
const PORT_STATUS = typeIndex('portStatus');
const FLOW_REMOVED = typeIndex('flowRemoved');
const ERROR = typeIndex('error');
const EXPERIMENTER = typeIndex('experimenter');

/** A switch on its primary connection, from its features reply until the connection closes. */
export class SwitchDevice implements Receiver {
  readonly id: string;
  readonly connection: Connection;
  /** Settles when the connection has closed and the services have stopped. */
  readonly ended: Promise<void>;
  readonly #ended: PromiseWithResolvers<void> = Promise.withResolvers();
  readonly #environment: DeviceEnvironment;
  readonly #features: SwitchFeatures;
  readonly #log: Logger;
  readonly #queue: RequestQueue;
  readonly #ports = new PortTable();
  readonly #portCheck: PortCheck;
  readonly #ownership: Ownership;
  readonly #malformed = new Throttle();
  #state: { name: 'surveying' } | { name: 'listed'; inventory: InventoryEntry } | { name: 'closed' } = {
    name: 'surveying',
  };
  #auxiliaryConnections = 0;

  constructor(
    id: string,
    connection: Connection,
    version: Version,
    features: SwitchFeatures,
    environment: DeviceEnvironment,
  ) {
    this.id = id;
    this.connection = connection;
    this.ended = this.#ended.promise;
    this.#environment = environment;
    this.#features = features;
    this.#log = environment.log.child({ node: id });
    this.#queue = new RequestQueue(connection.output, version, environment.clock, environment.settings);
    this.#queue.onEndlessReply = () => this.#dropForEndlessReply();
    this.#portCheck = new PortCheck(version, this.#ports, new Requester(this.#queue), (port) =>
      this.#portChanged(port),
    );
    this.#ownership = new Ownership({
      environment,
      connection,
      log: this.#log,
      queue: this.#queue,
      device: { id, version, features, ports: this.#ports.ports },
      onMalformed: (error) => this.#reportMalformed(error),
    });
    connection.output.onLeaseLapsed = () => this.#leaseLapsed();
  }

  get isClosed(): boolean {
    return this.#state.name === 'closed';
  }

  get version(): Version {
    return this.#queue.version;
  }

  /** Surveys the switch, lists it under the directory's epoch, and stands for its ownership. */
  async begin(epoch: number): Promise<void> {
    const { id, version } = this;
    const { settings, datastore, worker } = this.#environment;
    const survey = await surveySwitch(new Requester(this.#queue), version, this.#features, settings.tableFeatures);
    if (this.isClosed) return;
    const { ports, tableFeatures, ...found } = survey;
    const { address, port, tls } = this.connection.peer;
    this.#ports.list(ports);
    const record: DeviceRecord = {
      id,
      epoch,
      version,
      worker,
      address,
      port,
      tls,
      connectedAt: Date.now(),
      role: 'pending',
      owned: false,
      auxiliaryConnections: this.#auxiliaryConnections,
      features: this.#features,
      ...found,
    };
    const listing = { record, ports: this.#ports.ports, tableFeatures };
    const inventory = new InventoryEntry(datastore.operational, this.#log, listing);
    this.#state = { name: 'listed', inventory };
    const peer = peerName(this.connection.peer);
    this.#log.info({ peer, version: VERSION_NAMES[version], gaps: found.gaps }, 'device connected');
    this.#environment.campaign(id, epoch);
  }

  gain(term: bigint): void {
    if (this.#state.name === 'listed') void this.#ownership.gain(term, this.#state.inventory);
  }

  async standBy(): Promise<void> {
    if (this.#state.name === 'listed') await this.#ownership.standBy(this.#state.inventory);
  }

  control(caller: Caller): Promise<DeviceControl> {
    return this.#ownership.control(caller);
  }

  /** Confirms pending writes, then hangs up. The switch keeps its flows. */
  async shutDown(): Promise<void> {
    await this.#ownership.close(new DeviceError('disconnected', 'Weir is shutting down'), this.#environment.lease.held);
    this.connection.close('Weir is shutting down');
  }

  countAuxiliary(change: 1 | -1): void {
    this.#auxiliaryConnections += change;
    if (this.#state.name === 'listed')
      this.#state.inventory.update({ auxiliaryConnections: this.#auxiliaryConnections });
  }

  receive(type: number, bytes: Buffer, offset: number, length: number, auxiliaryId = 0): void {
    if (type !== PACKET_IN && this.#consume(type, bytes, offset, length, auxiliaryId)) return;
    if (this.#portCheck.packetsWanted > 0 && type === PACKET_IN) this.#portCheck.packetIn(bytes, offset);
    const { publisher } = this.#ownership;
    if (publisher === undefined) {
      this.#discard(type);
      return;
    }
    const { tap } = this.#environment;
    if (tap.active) tap.offer(this.id, auxiliaryId, type, bytes, offset, length);
    publisher.publish(type, bytes, offset, length);
  }

  tick(now: number): void {
    this.#queue.tick(now);
    this.#portCheck.tick(now);
  }

  recordGap(gap: string): void {
    if (this.#state.name === 'listed') this.#state.inventory.recordGap(gap);
  }

  closed(reason: string): void {
    const before = this.#state;
    this.#state = { name: 'closed' };
    const cause = new DeviceError('disconnected', `${this.id} disconnected: ${reason}`);
    const stopped = this.#ownership.close(cause, false);
    this.#queue.failAll(cause);
    if (before.name === 'listed') before.inventory.remove();
    const peer = peerName(this.connection.peer);
    this.#log.info({ peer, reason }, before.name === 'listed' ? 'device disconnected' : 'connection closed early');
    void stopped.then(this.#ended.resolve);
  }

  /** Lets the engine use a message. Returns true if applications are not to see it. */
  #consume(type: number, bytes: Buffer, offset: number, length: number, auxiliaryId: number): boolean {
    const { cells } = this.#environment.counters;
    if (type === UNKNOWN_TYPE) {
      cells[NOT_TRANSLATED + type]++;
      return true;
    }
    if (type === PORT_STATUS || type === FLOW_REMOVED || type === ERROR) this.#observe(bytes, offset);
    if (type === EXPERIMENTER && reportsLostMastership(bytes, offset, length)) this.#deposed();
    // Requests go out on the primary connection only, so nothing on another can answer one.
    if (auxiliaryId !== 0 || !this.#queue.receive(type, bytes, offset, length)) return false;
    cells[TRANSLATED_IN + type]++;
    return true;
  }

  #observe(bytes: Buffer, offset: number): void {
    let message: ReturnType<typeof decodeAt>;
    try {
      message = decodeAt(bytes, offset);
    } catch {
      return; // Its translator meets the same fault, and counts and logs it.
    }
    const inventory = this.#state.name === 'listed' ? this.#state.inventory : undefined;
    if (message.type === 'portStatus') {
      const reason = this.#ports.report(message);
      if (reason !== undefined) inventory?.putPort(message.port, reason);
      if (reason === 'add') this.#ownership.programming?.portAdded();
    } else if (message.type === 'flowRemoved') {
      this.#ownership.programming?.flowRemoved(message);
    } else if (message.type === 'error' && describeError(message).code === 'IS_SLAVE') {
      this.#deposed();
    }
  }

  #deposed(): void {
    if (this.#state.name !== 'listed' || this.#state.inventory.record.role !== 'master') return;
    this.#state.inventory.update({ role: 'slave' });
    this.#environment.alarm('deposed', this.id, `another controller has taken the master role on ${this.id}`);
  }

  /** Acts as if the switch had sent the port status that it left out. */
  #portChanged(port: Port): void {
    this.recordGap('the switch does not report every link that comes up');
    const bytes = Buffer.from(encodeBody({ type: 'portStatus', reason: 'modify', port }, this.version));
    this.#environment.counters.cells[RECEIVED + PORT_STATUS]++;
    this.receive(PORT_STATUS, bytes, 0, bytes.length);
  }

  #dropForEndlessReply(): void {
    if (this.isClosed) return;
    const reason = 'it keeps sending parts of a statistics reply that never ends';
    this.#environment.alarm('endless-reply', this.id, `dropped the connection of ${this.id}: ${reason}`);
    this.connection.destroy(reason);
  }

  #discard(type: number): void {
    const { counters } = this.#environment;
    counters.cells[TRANSLATED_IN + type]++;
    if (![PACKET_IN, PORT_STATUS, FLOW_REMOVED, ERROR, EXPERIMENTER].includes(type)) return;
    counters.cells[NOT_PUBLISHED + type]++;
    counters.drop(this.isClosed ? 'disconnected' : 'not-owner');
  }

  #leaseLapsed(): void {
    if (this.#state.name !== 'listed') return;
    // What the socket still holds would go out after another member may have taken over.
    if (this.connection.output.unsentBytes > 0) this.connection.destroy('the lease ran out with writes unsent');
    else this.#ownership.leaseLapsed(this.#state.inventory);
  }

  #reportMalformed(error: unknown): void {
    const times = this.#malformed.admit();
    if (times > 0) this.#log.warn({ times }, `ignored a malformed message: ${(error as Error).message}`);
  }
}
