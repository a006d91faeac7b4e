import assert from 'node:assert/strict';
import { type LinkEnd, type Mininet, type MininetPlan, startMininet, until } from '@weir/testkit';
import { type Cable, Dice, randomPlan, reach } from './plan.ts';

const STATIONS = 4;
const PLACES = 7;
/** Several rounds of probes, and longer than l2switch gives a new tree to settle. */
const QUIET_MS = 1500;
const DISCOVERY = ['--lldp-interval', '250', '--lldp-link-lifetime', '2500'];
const PING_SECONDS = 15;

export type Change = 'fail' | 'repair' | 'roam';

export interface TrialOptions {
  seed: number;
  maxSwitches: number;
  /** What happens to the network, in order. Everything is checked at the start and after each. */
  changes: Change[];
  report(text: string): void;
}

/** A pair of addresses that moves from place to place, while no link goes down. */
interface Station {
  mac: string;
  ip: string;
  place: string;
  former?: string;
}

interface PortRef {
  node: string;
  port: number;
}

const portName = ({ node, port }: PortRef): string => `${node.replace('openflow:', 's')}:${port}`;

class Trial {
  readonly #net: Mininet;
  readonly #plan: MininetPlan;
  readonly #dice: Dice;
  readonly #stations: Station[];
  readonly #failed: Cable[] = [];

  constructor(net: Mininet, plan: MininetPlan, dice: Dice) {
    this.#net = net;
    this.#plan = plan;
    this.#dice = dice;
    this.#stations = plan.hosts
      .slice(0, STATIONS)
      .map((place, index) => ({ mac: `02:00:00:00:01:0${index + 1}`, ip: `10.1.0.${index + 1}`, place }));
  }

  async start(): Promise<string> {
    await Promise.all(this.#stations.map((station) => this.#plugIn(station)));
    return this.#plan.links.map((cable) => cable.join('-')).join(' ');
  }

  /** Takes down the cables between two devices, if the network stays in one piece without them. */
  async fail(): Promise<string> {
    const { switches, hubs, learningSwitches, hosts } = this.#plan;
    const nodes = [switches, hubs, learningSwitches, hosts].flat().length;
    const spare = this.#cables().filter((cable) => reach(cable[0], this.#cables(cable)).size === nodes);
    if (spare.length === 0) return 'no link can be spared';
    const cable = this.#dice.pick(spare);
    this.#failed.push(cable);
    await this.#net.setLink(...cable, false);
    return `${cable.join('-')} fails`;
  }

  async repair(): Promise<string> {
    const cable = this.#failed.shift();
    if (cable === undefined) return 'no link is down';
    await this.#net.setLink(...cable, true);
    return `${cable.join('-')} is repaired`;
  }

  /** A station goes to a free place, or back to the one it came from, and pings the others without announcing itself. */
  async roam(): Promise<string> {
    const station = this.#stations.find(({ former }) => former) ?? this.#dice.pick(this.#stations);
    const from = station.place;
    const free = this.#plan.hosts.filter((place) => this.#stations.every((each) => each.place !== place));
    [station.place, station.former] = station.former ? [station.former, undefined] : [this.#dice.pick(free), from];
    await this.#shell(from, `ip addr flush dev ${from}-eth0; ip link set ${from}-eth0 address 02:00:00:00:02:00`);
    await this.#plugIn(station);
    await this.#pingOthers(station);
    return `${station.ip} roams from ${from} to ${station.place}`;
  }

  async check(): Promise<void> {
    await this.#settle();
    const counts = (): number[] => this.#stations.map(({ place }) => this.#broadcastsAt(place));
    const before = counts();
    const received = (): number[] => counts().map((count, index) => count - before[index]);
    // A sender gets a copy of its own broadcast too.
    for (const [index, { place, ip }] of this.#stations.entries()) {
      await this.#net.exec(place, ['ping', '-nb', '-c1', '-W0.01', '10.1.0.255']);
      await until(() => received().every((count) => count > index), `the broadcast of ${ip} to reach every host`);
    }
    await Promise.all(this.#stations.map((station) => this.#pingOthers(station)));
    assert.deepEqual(received(), Array(STATIONS).fill(STATIONS), 'each broadcast reaches each host once');
    await this.#checkHosts();
  }

  /** Waits until Weir has the segments that the cables make, and goes on having them. */
  async #settle(): Promise<void> {
    const segments = this.#segments();
    const expected = segments.map((ports) => ports.join(' ')).sort();
    const linkCount = segments.reduce((sum, { length }) => sum + length * (length - 1), 0);
    let rightSince: number | undefined;
    await until(async () => {
      const since = rightSince ?? performance.now();
      rightSince = undefined;
      const found = await this.#net.weir.json<{ ports: PortRef[] }[]>('/api/segments');
      assert.deepEqual(found.map(({ ports }) => ports.map(portName).sort().join(' ')).sort(), expected);
      assert.equal((await this.#net.weir.json<{ links: unknown[] }>('/api/topology')).links.length, linkCount);
      rightSince = since;
      return performance.now() - since > QUIET_MS;
    }, 'the topology to settle');
  }

  /** A station is listed at the one OpenFlow port that it can reach directly. With several, it is on a segment. */
  async #checkHosts(): Promise<void> {
    const expected = this.#stations.flatMap(({ mac, place }) => {
      const ports = this.#portsAround(place);
      return ports.length === 1 ? [`${mac} ${ports[0]}`] : [];
    });
    await until(async () => {
      const hosts = await this.#net.weir.json<{ mac: string; attachment: PortRef }[]>('/api/hosts');
      assert.deepEqual(hosts.map(({ mac, attachment }) => `${mac} ${portName(attachment)}`).sort(), expected);
      return true;
    }, 'each host to be listed at its port');
  }

  #segments(): string[][] {
    const { switches, hubs, learningSwitches } = this.#plan;
    const direct = this.#ends().filter((ends) => ends.every(({ node }) => switches.includes(node)));
    const shared = [...hubs, ...learningSwitches].map((device) => this.#portsAround(device));
    const all = [...direct.map((ends) => ends.map(portName).sort()), ...shared].filter(({ length }) => length > 1);
    return [...new Map(all.map((ports) => [ports.join(), ports])).values()];
  }

  /** The OpenFlow ports that a frame from this node reaches first. */
  #portsAround(start: string): string[] {
    const { switches } = this.#plan;
    const inside = reach(start, this.#cables(), switches).difference(new Set(switches));
    const border = this.#ends().filter((ends) => ends.some(({ node }) => inside.has(node)));
    return border
      .flatMap((ends) => ends.filter(({ node }) => switches.includes(node)))
      .map(portName)
      .sort();
  }

  /** The links that are up, and would be without `also`. */
  #ends(also?: Cable): LinkEnd[][] {
    const down = also ? [...this.#failed, also] : this.#failed;
    return this.#net.links.filter((ends) => !down.some((cable) => ends.every(({ node }) => cable.includes(node))));
  }

  #cables(without?: Cable): Cable[] {
    return this.#ends(without).map(([one, other]) => [one.node, other.node]);
  }

  /** Neighbours are static, so that no ARP broadcast mends a wrong path. */
  async #plugIn({ mac, ip, place }: Station): Promise<void> {
    const device = `dev ${place}-eth0`;
    const neighbours = this.#stations.map((each) => `ip neigh replace ${each.ip} lladdr ${each.mac} ${device}`);
    const own = [
      `ip addr flush ${device}`,
      `ip link set ${device} address ${mac}`,
      `ip addr add ${ip}/24 brd + ${device}`,
    ];
    await this.#shell(place, [...own, ...neighbours].join(' && '));
  }

  /** It may take a few tries, since Open vSwitch's datapath keeps a removed flow for a moment. */
  async #pingOthers(from: Station): Promise<void> {
    for (const { ip } of this.#stations.filter((station) => station !== from)) {
      const { code } = await this.#net.exec(from.place, ['ping', '-n', '-c1', '-i0.2', `-w${PING_SECONDS}`, ip]);
      assert.equal(code, 0, `${from.ip} at ${from.place} gets no reply from ${ip}`);
    }
  }

  #broadcastsAt(place: string): number {
    const lines = this.#net.readNet(place, 'netstat').split('\n');
    const [names, values] = lines.filter((line) => line.startsWith('IpExt:')).map((line) => line.split(' '));
    return Number(values[names.indexOf('InBcastPkts')]);
  }

  async #shell(place: string, command: string): Promise<void> {
    const { code, stderr } = await this.#net.exec(place, ['sh', '-c', command]);
    assert.equal(code, 0, stderr);
  }
}

/** Builds the seed's network in Mininet, and rejects at the first check that fails. Odd seeds use OpenFlow 1.3, even ones 1.0. */
export async function runTrial({ seed, maxSwitches, changes, report }: TrialOptions): Promise<void> {
  const dice = new Dice(seed);
  const plan = randomPlan(dice, maxSwitches, PLACES);
  const args = ['--app', 'l2switch', '--app', 'host-tracker', ...DISCOVERY];
  const net = await startMininet({ topo: plan, version: seed % 2 === 1 ? '1.3' : '1.0', weir: { args } });
  try {
    const trial = new Trial(net, plan, dice);
    for (const step of ['start', ...changes] as const) {
      report(await trial[step]());
      await trial.check();
    }
  } finally {
    await net.stop();
  }
}
