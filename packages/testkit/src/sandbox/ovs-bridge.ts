import { LOOPBACK } from '../basics/ports.ts';
import { until } from '../basics/until.ts';

let logMarks = 0;

export const OVS_PROTOCOLS = { '1.0': 'OpenFlow10', '1.3': 'OpenFlow13' } as const;

/** A loopback port, or a target as Open vSwitch spells it, such as `ssl:127.0.0.1:6653`. */
export type ControllerTarget = number | string;

export interface BridgeOptions {
  name?: string;
  dpid?: bigint | number;
  /** By default 1.3. */
  version?: '1.0' | '1.3';
  /** Ports numbered from 1; by default 4. */
  ports?: number;
  controllers?: ControllerTarget[];
}

/** The tools and the log of the Open vSwitch that a bridge is on. */
interface OvsTools extends Record<'vsctl' | 'ofctl' | 'appctl', (...args: string[]) => Promise<string>> {
  readonly log: string;
}

/** The ovs-vsctl commands that attach a bridge, with the quickest retry Open vSwitch allows and no probes of its own. */
export function controllerCommands(bridge: string, targets: ControllerTarget[]): string[] {
  const records = targets.flatMap((target, index) => [
    ...['--', `--id=@${bridge}c${index}`, 'create', 'Controller'],
    `target="${typeof target === 'number' ? `tcp:${LOOPBACK}:${target}` : target}"`,
    ...['max_backoff=1000', 'inactivity_probe=0', 'connection_mode=out-of-band'],
  ]);
  const references = targets.map((_, index) => `@${bridge}c${index}`);
  return [...records, '--', 'set', 'Bridge', bridge, `controller=[${references}]`];
}

function lines(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^(OFPST|NXST)_/.test(line));
}

export class Bridge {
  readonly name: string;
  readonly dpid: bigint;
  readonly id: string;
  readonly version: '1.0' | '1.3';
  readonly #ovs: OvsTools;
  readonly #options: BridgeOptions;

  constructor(ovs: OvsTools, options: BridgeOptions) {
    this.#ovs = ovs;
    this.#options = options;
    this.name = options.name ?? 'br0';
    this.dpid = BigInt(options.dpid ?? 1);
    this.id = `openflow:${this.dpid}`;
    this.version = options.version ?? '1.3';
  }

  async create(): Promise<void> {
    const { ports = 4, controllers = [] } = this.#options;
    await this.#ovs.vsctl(
      ...['add-br', this.name, '--', 'set', 'Bridge', this.name, 'fail_mode=secure', 'datapath_type=dummy'],
      `protocols=${OVS_PROTOCOLS[this.version]}`,
      `other_config:datapath-id=${this.dpid.toString(16).padStart(16, '0')}`,
      ...Array.from({ length: ports }, (_, index) => this.#portCommands(index + 1)).flat(),
      ...controllerCommands(this.name, controllers),
    );
  }

  async remove(): Promise<void> {
    await this.#ovs.vsctl('del-br', this.name);
  }

  /** Open vSwitch empties the tables when a bridge gets its first controller or loses its last. */
  async setControllers(targets: ControllerTarget[]): Promise<void> {
    await this.#ovs.vsctl(...controllerCommands(this.name, targets));
  }

  /** Drops every controller connection; they come back by themselves. */
  async reconnect(): Promise<void> {
    await this.#ovs.appctl('bridge/reconnect', this.name);
  }

  /** The role of each connected controller by its TCP port. Open vSwitch refreshes this every few seconds. */
  async roles(): Promise<Record<number, string>> {
    const records = (await this.#ovs.vsctl('get', 'Bridge', this.name, 'controller')).match(/[\da-f-]{36}/g) ?? [];
    const roles: Record<number, string> = {};
    for (const record of records) {
      const text = await this.#ovs.vsctl('get', 'Controller', record, 'target', 'role', 'is_connected');
      const [target, role, connected] = lines(text);
      if (connected === 'true') roles[Number(/:(\d+)"$/.exec(target)?.[1])] = role;
    }
    return roles;
  }

  portName(port: number): string {
    return `${this.name}p${port}`;
  }

  async addPort(port: number): Promise<void> {
    await this.#ovs.vsctl(...this.#portCommands(port));
  }

  async removePort(port: number): Promise<void> {
    await this.#ovs.vsctl('del-port', this.name, this.portName(port));
  }

  async setPortUp(port: number, up: boolean): Promise<void> {
    await this.#ovs.appctl('netdev-dummy/set-admin-state', this.portName(port), up ? 'up' : 'down');
  }

  /** Makes a frame arrive on a port. */
  async inject(port: number, frame: Uint8Array): Promise<void> {
    await this.#ovs.appctl('netdev-dummy/receive', this.portName(port), Buffer.from(frame).toString('hex'));
  }

  /** Runs `ovs-ofctl COMMAND BRIDGE ARGS...` in this bridge's version, with ports as numbers. */
  ofctl(command: string, ...args: string[]): Promise<string> {
    return this.#ovs.ofctl('-O', OVS_PROTOCOLS[this.version], '--no-names', command, this.name, ...args);
  }

  /** The flows as ovs-ofctl prints them, sorted. */
  async flows({ stats = false } = {}): Promise<string[]> {
    return lines(await this.ofctl('dump-flows', ...(stats ? [] : ['--no-stats']))).sort();
  }

  async groups(): Promise<string[]> {
    return lines(await this.ofctl('dump-groups')).sort();
  }

  /** One line for each meter, with its bands. */
  async meters(): Promise<string[]> {
    const text = lines(await this.ofctl('dump-meters')).join(' ');
    return lines(text.replaceAll(' meter=', '\nmeter=')).sort();
  }

  /** The first line of each message that controllers sent to any bridge of these daemons. Needs `logMessages`. */
  async received(): Promise<string[]> {
    // The log is written in the background, but in order: once it shows this request, it has all that came before.
    const mark = `in_port=${++logMarks}`;
    await this.ofctl('dump-aggregate', mark);
    await until(() => new RegExp(`_AGGREGATE request.* ${mark}$`, 'm').test(this.#ovs.log), 'the log to catch up');
    return [...this.#ovs.log.matchAll(/\|vconn\|DBG\|(?:tcp|ssl):\S+ received: (.*)/g)].map((found) => found[1]);
  }

  #portCommands(port: number): string[] {
    const name = this.portName(port);
    return ['--', 'add-port', this.name, name, '--', 'set', 'Interface', name, 'type=dummy', `ofport_request=${port}`];
  }
}
