import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child, run, runOk } from '../basics/child.ts';
import { tempDir } from '../basics/folders.ts';
import { Bridge, type BridgeOptions } from './ovs-bridge.ts';

export interface OvsOptions {
  /** Log every OpenFlow message, for `Bridge.received`. */
  logMessages?: boolean;
  /** Run inside a network namespace, by this command, with real network devices in place of dummies. */
  wrapper?: string[];
}

/** Private Open vSwitch daemons, which share nothing with those of the system. */
export class Ovs {
  readonly folder = tempDir('ovs');
  /** What points the ovs-* tools at these daemons. */
  readonly env = {
    OVS_RUNDIR: this.folder,
    OVS_LOGDIR: this.folder,
    OVS_DBDIR: this.folder,
    OVS_SYSCONFDIR: this.folder,
  };
  readonly #options: OvsOptions;
  #database: Child | undefined;
  #switch: Child | undefined;
  #bridgesMade = 0;

  constructor(options: OvsOptions) {
    this.#options = options;
  }

  /** The log of ovs-vswitchd. */
  get log(): string {
    return readFileSync(join(this.folder, 'ovs-vswitchd.log'), 'utf8');
  }

  async start(): Promise<void> {
    const [file, socket] = [join(this.folder, 'conf.db'), join(this.folder, 'db.sock')];
    await runOk('ovsdb-tool', ['create', file], { env: this.env });
    this.#database = new Child('ovsdb-server', [file, `--remote=punix:${socket}`, '--pidfile'], { env: this.env });
    await this.#database.until(
      async () => existsSync(socket) && (await run('ovs-vsctl', ['--no-wait', 'init'], { env: this.env })).code === 0,
      'ovsdb-server',
    );
    await this.#startSwitch();
  }

  vsctl(...args: string[]): Promise<string> {
    return runOk('ovs-vsctl', args, { env: this.env });
  }

  ofctl(...args: string[]): Promise<string> {
    return runOk('ovs-ofctl', args, { env: this.env });
  }

  appctl(...args: string[]): Promise<string> {
    return runOk('ovs-appctl', args, { env: this.env });
  }

  async addBridge(options: BridgeOptions = {}): Promise<Bridge> {
    const number = ++this.#bridgesMade;
    const bridge = new Bridge(this, { name: `br${number}`, dpid: BigInt(number), ...options });
    await bridge.create();
    return bridge;
  }

  /** Sets the identity for `ssl:` controllers; all three are paths. */
  async useTls({ key, cert, ca }: { key: string; cert: string; ca: string }): Promise<void> {
    await this.vsctl('set-ssl', key, cert, ca);
  }

  /** A reboot: bridges and ports come back, with empty tables. */
  async restart(): Promise<void> {
    await this.#switch?.kill();
    await this.#startSwitch();
  }

  async stop(): Promise<void> {
    await Promise.all([this.#switch?.kill(), this.#database?.kill()]);
  }

  async #startSwitch(): Promise<void> {
    const { wrapper, logMessages } = this.#options;
    const flags = ['--pidfile', '--log-file', '--disable-system', '-vconsole:err', '-vsyslog:off'];
    if (!wrapper) flags.push('--enable-dummy=override', '--disable-system-route');
    if (logMessages) flags.push('-vvconn:file:dbg');
    this.#switch = new Child('ovs-vswitchd', flags, { env: this.env, wrapper });
    await this.#switch.until(() => this.appctl('version'), 'ovs-vswitchd');
    if (logMessages) await this.appctl('vlog/disable-rate-limit', 'vconn');
    // Any change makes ovs-vsctl wait until the daemon has applied the whole database.
    await this.vsctl('set', 'Open_vSwitch', '.', `external_ids:pid=${this.#switch.pid}`);
  }
}

export async function startOvs(options: OvsOptions = {}): Promise<Ovs> {
  const ovs = new Ovs(options);
  try {
    await ovs.start();
  } catch (error) {
    await ovs.stop();
    throw error;
  }
  return ovs;
}
