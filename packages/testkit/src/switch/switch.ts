import {
  CAPABILITY,
  FLOW_FLAG,
  type FlowRemovedReason,
  type FlowStats,
  type Group,
  type Meter,
  type MultipartReply,
  type MultipartRequest,
  NO_BUFFER,
  PORT_CONFIG,
  PORT_STATE,
  type PortMod,
  type SwitchConfig,
  type SwitchDescription,
  type SwitchFeatures,
  TABLE,
  TRAITS,
  type Version,
} from '@weir/openflow';
import type { Change } from './changes.ts';
import { Connection, type ConnectOptions } from './connection.ts';
import { Datapath } from './datapath.ts';
import type { FlowEntry } from './flow-entry.ts';
import { MessageLog } from './message-log.ts';
import { SwitchPort } from './ports.ts';
import { PROFILES, type ProfileName } from './profiles.ts';
import type { MultipartQuirkOf, QuirksOf } from './quirks.ts';
import { Refusal } from './refusal.ts';
import type { Notification } from './served.ts';
import { statistics } from './statistics.ts';
import { type TableSizes, Tables } from './tables.ts';

export type SwitchConnection = Connection<SimulatedSwitch>;
export type Quirks = QuirksOf<SwitchConnection>;
export type MultipartQuirk = MultipartQuirkOf<SwitchConnection>;

export interface SwitchOptions extends Partial<TableSizes> {
  dpid?: bigint | number;
  /** Behave like this real switch. The other options override it. */
  profile?: ProfileName;
  /** By default 1.3. */
  version?: '1.0' | '1.3';
  /** Ports numbered from 1; by default 4. */
  ports?: number;
  /** Packet buffers; by default none, as in Open vSwitch. */
  buffers?: number;
  /** CAPABILITY bits; by default every kind of statistics. */
  capabilities?: number;
  description?: Partial<SwitchDescription>;
  /** The generation id left behind by earlier controllers. */
  generationId?: bigint;
  /** Let flows expire as time passes. Otherwise only `expire` makes them. */
  timeouts?: boolean;
  /** `false` counts messages without keeping them, for long or large runs. */
  log?: boolean;
  quirks?: Quirks;
}

const DEFAULT_CONFIG: SwitchConfig = { flags: 0, missSendLength: 128 };
const ALL_ACTIONS_10 = 0xfff;
const EXPIRY_INTERVAL_MS = 250;

function withProfile(options: SwitchOptions): SwitchOptions {
  if (options.profile === undefined) return options;
  if (!Object.hasOwn(PROFILES, options.profile)) {
    throw new RangeError(`no profile is named ${options.profile}; there are ${Object.keys(PROFILES).join(', ')}`);
  }
  const profile: SwitchOptions = structuredClone(PROFILES[options.profile]);
  return { ...profile, ...options, quirks: { ...profile.quirks, ...options.quirks } };
}

/** An OpenFlow switch with real tables, for testing controllers and their applications. */
export class SimulatedSwitch extends MessageLog {
  readonly dpid: bigint;
  /** The name in the controller's inventory. */
  readonly id: string;
  readonly version: Version;
  readonly bufferCount: number;
  readonly description: SwitchDescription;
  readonly tables: Tables;
  readonly datapath: Datapath = new Datapath(this);
  readonly ports = new Map<number, SwitchPort>();
  /** The errors sent to controllers. */
  readonly errors: { type: string; code: string; xid: number }[] = [];
  /** The changes accepted from controllers, in the order in which they took effect. */
  readonly accepted: { change: Change; connection: SwitchConnection }[] = [];
  connections: readonly SwitchConnection[] = [];
  quirks: Quirks;
  config = DEFAULT_CONFIG;
  generationId: bigint | undefined;
  readonly #capabilities: number;
  readonly #expiry: NodeJS.Timeout | undefined;

  constructor(given: SwitchOptions = {}) {
    super(given.log ?? true);
    const options = withProfile(given);
    this.dpid = BigInt(options.dpid ?? 1);
    this.id = `openflow:${this.dpid}`;
    this.version = options.version === '1.0' ? 1 : 4;
    this.bufferCount = options.buffers ?? 0;
    this.quirks = options.quirks ?? {};
    this.generationId = options.generationId;
    this.description = {
      manufacturer: 'Weir',
      hardware: 'Simulated switch',
      software: 'testkit',
      serialNumber: String(this.dpid),
      datapath: this.id,
      ...options.description,
    };
    const { FLOW_STATS, TABLE_STATS, PORT_STATS, QUEUE_STATS, GROUP_STATS } = CAPABILITY;
    const common = FLOW_STATS | TABLE_STATS | PORT_STATS | QUEUE_STATS;
    this.#capabilities = options.capabilities ?? (TRAITS[this.version].groups ? common | GROUP_STATS : common);
    const {
      tables = TRAITS[this.version].pipeline ? 254 : 1,
      maxFlows = 1e6,
      maxGroups = 1e5,
      maxMeters = 1e5,
    } = options;
    const sizes = { tables, maxFlows, maxGroups, maxMeters };
    this.tables = new Tables(
      this.version,
      sizes,
      (entry, reason) => this.#reportRemoval(entry, reason),
      () => this.quirks,
    );
    for (let portNo = 1; portNo <= (options.ports ?? 4); portNo++) this.addPort(portNo);
    if (options.timeouts) this.#expiry = setInterval(() => this.#expireDue(), EXPIRY_INTERVAL_MS).unref();
  }

  /** Adds a controller. Resolves when the socket is open, which is before the handshake. */
  async connect(port: number, options: ConnectOptions = {}): Promise<SwitchConnection> {
    const connection = new Connection<SimulatedSwitch>(this, port, options);
    this.connections = [...this.connections, connection];
    await connection.opened;
    return connection;
  }

  forget(connection: SwitchConnection): void {
    this.connections = this.connections.filter((other) => other !== connection);
  }

  /** Breaks every connection. Those made with `reconnect` come back. */
  disconnect(): void {
    for (const connection of this.connections) connection.drop();
  }

  /** Breaks every connection and forgets all that controllers have set. */
  reboot(): void {
    this.disconnect();
    this.tables.clear();
    this.config = DEFAULT_CONFIG;
    this.generationId = undefined;
    for (const port of this.ports.values()) port.description = { ...port.description, config: 0 };
  }

  /** Closes every connection for good and pulls the cables. The tables stay, and `connect` works again. */
  async stop(): Promise<void> {
    clearInterval(this.#expiry);
    for (const connection of this.connections) connection.close();
    for (const port of this.ports.values()) port.cable = undefined;
  }

  flows(): FlowStats[] {
    return Array.from(this.tables.flows.values(), (entry) => entry.stats);
  }

  get flowCount(): number {
    return this.tables.flows.size;
  }

  groups(): Group[] {
    return Array.from(this.tables.groups.values(), (entry) => entry.group);
  }

  meters(): Meter[] {
    return Array.from(this.tables.meters.values(), (entry) => entry.meter);
  }

  features(): SwitchFeatures {
    return {
      datapathId: this.dpid,
      bufferCount: this.bufferCount,
      tableCount: this.tables.sizes.tables,
      auxiliaryId: 0,
      capabilities: this.#capabilities,
      actions: TRAITS[this.version].pipeline ? 0 : ALL_ACTIONS_10,
      ports: TRAITS[this.version].portDump ? [] : Array.from(this.ports.values(), (port) => port.description),
    };
  }

  /** The whole reply to a multipart request. */
  statistics(request: MultipartRequest): MultipartReply {
    return statistics(this, request);
  }

  /** Makes a change, as a controller or an operator would. Throws a `Refusal` where a switch answers with an error. */
  apply(change: Change): void {
    if (change.type === 'portMod') {
      this.#changePort(change);
    } else if (change.type === 'tableMod') {
      const known = change.tableId < this.tables.sizes.tables || change.tableId === TABLE.ALL;
      if (!known) throw new Refusal('TABLE_MOD_FAILED', 'BAD_TABLE');
    } else if (change.type === 'packetOut') {
      this.tables.checkActions(change.actions);
      this.datapath.send(change.actions, change.inPort, change.data, change.bufferId);
    } else {
      this.tables.apply(change);
      const releases =
        change.type === 'flowMod' && change.bufferId !== NO_BUFFER && !change.command.startsWith('delete');
      if (releases) this.datapath.release(change.bufferId);
    }
  }

  recordChanges(changes: Change[], connection: SwitchConnection): void {
    if (this.keepsMessages) for (const change of changes) this.accepted.push({ change, connection });
  }

  override clearLog(): void {
    super.clearLog();
    this.errors.length = 0;
    this.accepted.length = 0;
    for (const connection of this.connections) connection.clearLog();
  }

  /** Lets the chosen flows with a timeout run out now, and returns how many did. */
  expire(chosen: (flow: FlowStats) => unknown = () => true): number {
    const due = [...this.tables.flows.values()].filter(
      (entry) => (entry.flow.idleTimeout > 0 || entry.flow.hardTimeout > 0) && chosen(entry.stats),
    );
    for (const entry of due) this.tables.remove(entry, entry.flow.hardTimeout > 0 ? 'hardTimeout' : 'idleTimeout');
    return due.length;
  }

  /** A frame arrives on a port and goes through the tables. */
  receive(portNo: number, frame: Uint8Array): void {
    const port = this.ports.get(portNo);
    if (!port?.up || port.has(PORT_CONFIG.NO_RECV)) return;
    port.received.count(frame.length);
    this.datapath.process(portNo, frame);
  }

  /** Sends a frame to the controllers, whatever the tables hold. */
  packetIn(portNo: number, frame: Uint8Array): void {
    this.datapath.miss(portNo, frame);
  }

  /** Sends a message to each controller whose role and async config ask for it. */
  notify(message: Notification): void {
    for (const connection of this.connections) {
      if (connection.auxiliaryId === 0 && connection.session.wants(message)) connection.send(message);
    }
  }

  port(portNo: number): SwitchPort {
    const port = this.ports.get(portNo);
    if (!port) throw new RangeError(`${this.id} has no port ${portNo}`);
    return port;
  }

  addPort(portNo: number): void {
    const port = new SwitchPort(this.version, this.dpid, portNo);
    this.ports.set(portNo, port);
    this.notify({ type: 'portStatus', reason: 'add', port: port.description });
  }

  removePort(portNo: number): void {
    const { description } = this.port(portNo);
    this.ports.delete(portNo);
    this.notify({ type: 'portStatus', reason: 'delete', port: description });
  }

  setLinkUp(portNo: number, up: boolean): void {
    const port = this.port(portNo);
    const live = TRAITS[this.version].portSpeeds ? PORT_STATE.LIVE : 0;
    const state = up ? live : PORT_STATE.LINK_DOWN;
    if (state === port.description.state) return;
    port.description = { ...port.description, state };
    if (!up || !this.quirks.silentLinkUp) this.notify({ type: 'portStatus', reason: 'modify', port: port.description });
    port.cable?.carrier?.(up);
  }

  #changePort({ portNo, hwAddr, config, mask, advertise }: PortMod): void {
    const port = this.ports.get(portNo);
    if (!port) throw new Refusal('PORT_MOD_FAILED', 'BAD_PORT');
    const old = port.description;
    if (hwAddr !== old.hwAddr) throw new Refusal('PORT_MOD_FAILED', 'BAD_HW_ADDR');
    port.description = {
      ...old,
      config: (old.config & ~mask) | (config & mask),
      advertised: advertise || old.advertised,
    };
    this.notify({ type: 'portStatus', reason: 'modify', port: port.description });
  }

  #expireDue(): void {
    const now = performance.now();
    const over = (seconds: number, since: number): boolean => seconds > 0 && now - since >= seconds * 1000;
    for (const entry of this.tables.flows.values()) {
      if (over(entry.flow.hardTimeout, entry.usage.since)) this.tables.remove(entry, 'hardTimeout');
      else if (over(entry.flow.idleTimeout, entry.usage.lastUsed)) this.tables.remove(entry, 'idleTimeout');
    }
  }

  #reportRemoval(entry: FlowEntry, reason: FlowRemovedReason): void {
    if (entry.flow.flags & FLOW_FLAG.SEND_FLOW_REM) this.notify({ type: 'flowRemoved', reason, ...entry.stats });
  }
}
