import {
  type Application,
  type ApplicationContext,
  type Device,
  defineApplication,
  type HostObservation,
  type PacketReceived,
} from '@weir/engine';
import { ETH_TYPE, PORT } from '@weir/openflow';
import { Allowance, Pool } from './allowance.ts';
import { readSender } from './sender.ts';

/** How long observations gather before they go to the datastore. It lets a probe on another worker get there first. */
const REPORT_MS = 50;
/** Observations that may wait for the datastore. Further ones are dropped. */
const MAX_WAITING = 16_384;

/** A worker's packets each second, beyond the ports' shares. Most IP packets only repeat what is known. */
const POOL_RATES = { arp: 1000, ip: 250 };
/** How often it is logged that packets were skipped. */
const LOG_SECONDS = 60;

/** ARP is counted apart, so that one busy host does not hide the others on its port. */
type Pools = Record<'arp' | 'ip', Pool>;

interface PortWatch {
  port: number;
  arp: Allowance;
  ip: Allowance;
  /** For each Ethernet type whose allowance is spent, the function that lets its packets through again. */
  muted: Map<number, () => void>;
}

function unmute({ muted }: PortWatch): void {
  for (const end of muted.values()) end();
  muted.clear();
}

/** The allowances of one device's ports. */
class DeviceWatch {
  readonly #device: Device;
  readonly #pools: Pools;
  readonly #ports = new Map<number, PortWatch>();
  /** Packets come in runs from one port, so this saves most lookups. */
  #latest: PortWatch | undefined;

  constructor(device: Device, pools: Pools) {
    this.#device = device;
    this.#pools = pools;
  }

  /** Undefined for a port that the device does not have. */
  port(port: number): PortWatch | undefined {
    if (this.#latest?.port !== port) this.#latest = this.#ports.get(port) ?? this.#add(port);
    return this.#latest;
  }

  reset(port: number): void {
    const watch = this.#ports.get(port);
    if (watch !== undefined) unmute(watch);
    this.#ports.delete(port);
    this.#latest = undefined;
  }

  #add(port: number): PortWatch | undefined {
    if (!this.#device.ports.has(port)) return undefined;
    return this.#ports.getOrInsert(port, {
      port,
      arp: new Allowance(this.#pools.arp),
      ip: new Allowance(this.#pools.ip),
      muted: new Map(),
    });
  }
}

/** Passes observations to the datastore, one batch at a time. */
class Reporter {
  readonly #app: ApplicationContext;
  #unread: { event: PacketReceived; watch: PortWatch }[] = [];
  #waiting: { observation: HostObservation; watch: PortWatch }[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(app: ApplicationContext) {
    this.#app = app;
  }

  /**
   * Packets are parsed once the read that brought them is done. If V8 inlined the parser into the packet-in path, it
   * would discard that path's code with the parser's, which it does after a full garbage collection.
   */
  add(event: PacketReceived, watch: PortWatch): void {
    if (this.#unread.push({ event, watch }) === 1) setImmediate(this.#readAll);
  }

  readonly #readAll = (): void => {
    for (const { event, watch } of this.#unread.splice(0)) this.#observe(event, watch);
  };

  #observe({ device, inPort, packet }: PacketReceived, watch: PortWatch): void {
    const sender = readSender(packet);
    if (sender === undefined || this.#waiting.length >= MAX_WAITING) return;
    // A software switch may hand over what its own machine sends from the port's interface.
    if (inPort !== PORT.LOCAL && sender.mac === device.ports.get(inPort)?.hwAddr) return;
    const { mac, vlan, ip } = sender;
    this.#waiting.push({ observation: { mac, vlan, ip, node: device.id, port: inPort, time: Date.now() }, watch });
    this.#reportSoon();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#unread = [];
    this.#waiting = [];
  }

  #reportSoon(): void {
    this.#timer ??= setTimeout(() => this.#report(), REPORT_MS);
  }

  async #report(): Promise<void> {
    const batch = this.#waiting.splice(0);
    try {
      const linked = await this.#app.datastore.operational.observeHosts(batch.map(({ observation }) => observation));
      // Every flooded frame comes in by the ports between switches too, and would use up the pools.
      const byNode = Map.groupBy(linked, ({ node }) => node);
      for (const { observation, watch } of batch) {
        if (!byNode.get(observation.node)?.some(({ port }) => port === watch.port)) continue;
        watch.arp.barFromPool();
        watch.ip.barFromPool();
      }
    } catch (err) {
      this.#app.log.warn({ err }, 'could not store hosts');
    }
    this.#timer = undefined;
    if (this.#waiting.length > 0) this.#reportSoon();
  }
}

function logSkipped(app: ApplicationContext, { arp, ip }: Pools): void {
  if (arp.shortages + ip.shortages === 0) return;
  app.log.info(
    { arp: arp.shortages, ip: ip.shortages },
    'more packets came than host-tracker reads; hosts may be listed late',
  );
  arp.shortages = 0;
  ip.shortages = 0;
}

/** Learns hosts from the packets that come to the controller anyway. It sends nothing and installs no flow. */
export function hostTracker(): Application {
  let ticker: NodeJS.Timeout;
  let reporter: Reporter;
  return defineApplication({
    name: 'host-tracker',
    start(app) {
      const pools = { arp: new Pool(POOL_RATES.arp), ip: new Pool(POOL_RATES.ip) };
      const watchOf = app.perDevice((device) => new DeviceWatch(device, pools));
      const spent: PortWatch[] = [];
      ticker = setInterval(() => {
        spent.splice(0).forEach(unmute);
        for (const pool of Object.values(pools)) pool.nextPeriod();
        if (pools.arp.period % LOG_SECONDS === 0) logSkipped(app, pools);
      }, 1000);
      reporter = new Reporter(app);
      app.datastore.operational.trackHosts();

      app.on('port-status', ({ device, port }) => watchOf(device).reset(port.portNo));
      app.on('packet-received', (event) => {
        const { ethType } = event;
        if (ethType !== ETH_TYPE.IPV4 && ethType !== ETH_TYPE.ARP && ethType !== ETH_TYPE.IPV6) return;
        const watch = watchOf(event.device).port(event.inPort);
        if (watch === undefined) return;
        if ((ethType === ETH_TYPE.ARP ? watch.arp : watch.ip).take()) reporter.add(event, watch);
        else if (!watch.muted.has(ethType)) {
          watch.muted.set(ethType, event.mute());
          spent.push(watch);
        }
      });
    },
    stop() {
      clearInterval(ticker);
      reporter.stop();
    },
  });
}
