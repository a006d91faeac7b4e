import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '@weir/http/api';
import { flowConfig, groupConfig } from '@weir/model/compile';
import { parseFlow, parseGroup } from '@weir/openflow';
import { arpFrame, link, type SimulatedSwitch, seededRandom, startWeir, until, type Weir } from '@weir/testkit';
import { benchmark, type Figures, percentile, stopwatch } from './harness/index.ts';
import { Fleet } from './subjects/fleet.ts';

const SPINES = 4;
const TRACES = 10;
const PROBE_PAUSE_MS = 20;
const SETUP = { timeout: 150_000, interval: 250 };
const BROADCAST = 'arp,dl_dst=ff:ff:ff:ff:ff:ff';
const [SLOWEST, WHOLE, ECHO, REQUEST] = ['slowest (s)', 'whole (s)', 'slowest echo (ms)', 'slowest other request (ms)'];

interface Host {
  mac: string;
  ip: string;
  /** The index of its leaf. */
  leaf: number;
  port: number;
}

/** Filters with many masks and priorities, as an access list has. None of them is for the hosts. */
function filters(count: number, random: () => number): string[] {
  const upTo = (limit: number): number => Math.floor(random() * limit);
  return Array.from({ length: count }, (_, index) => {
    const source = `nw_src=172.${16 + (index >> 8)}.${index & 255}.0/${24 + upTo(3) * 4}`;
    const service = [`tcp,tp_dst=${1 + upTo(1000)}`, `udp,tp_dst=${1 + upTo(1000)}`, 'ip', 'icmp'][upTo(4)];
    const destination = ['', `,nw_dst=192.168.${upTo(256)}.0/24`, ',nw_dst=10.0.0.0/8'][upTo(3)];
    return `priority=${100 + upTo(400)},${service},${source}${destination} actions=drop`;
  });
}

/** Table 0 filters and handles broadcasts; table 1 has a route to every host, spread over the spines by a group. */
function configOf(leaf: number | undefined, hosts: Host[], size: number, seed: number): object {
  const local = hosts.filter((host) => host.leaf === leaf).map(({ port }) => `output:${port}`);
  const routeTo = (host: Host): string =>
    leaf === undefined ? `output:${host.leaf + 1}` : host.leaf === leaf ? `output:${host.port}` : 'group:1';
  const texts = [
    'priority=1000,dl_type=0x88cc actions=CONTROLLER',
    `priority=900,${BROADCAST} actions=${leaf === undefined ? 'FLOOD' : ['output:1', ...local]}`,
    'priority=0 actions=goto_table:1',
    ...hosts.map((host) => `table=1,priority=100,dl_dst=${host.mac} actions=${routeTo(host)}`),
  ];
  texts.push(...filters(Math.max(0, size - texts.length), seededRandom(seed)));
  const buckets = Array.from({ length: SPINES }, (_, index) => `bucket=output:${index + 1}`);
  return {
    flow: texts.map((text, index) => ({ id: `f${index}`, ...flowConfig(parseFlow(text), 4) })),
    group: leaf === undefined ? [] : [groupConfig(parseGroup(`group_id=1,type=select,${buckets}`))],
  };
}

async function echo(device: SimulatedSwitch): Promise<void> {
  const [connection] = device.connections;
  const before = device.count('echoReply');
  connection.send({ type: 'echoRequest', data: new Uint8Array() });
  while (device.count('echoReply') === before) await once(connection.socket, 'data');
}

/** Times echo requests from the switches, and a small HTTP request, for as long as the work takes. */
async function whileProbing(weir: Weir, fleet: Fleet, work: Promise<Figures>): Promise<Figures> {
  let isDone = false;
  async function probe(ask: (device: SimulatedSwitch) => Promise<unknown>): Promise<number[]> {
    const times: number[] = [];
    do {
      const elapsed = stopwatch();
      await ask(fleet.switches[times.length % fleet.switches.length]);
      times.push(elapsed() * 1000);
      await sleep(PROBE_PAUSE_MS);
    } while (!isDone);
    return times;
  }
  const [echoes, requests, figures] = await Promise.all([
    probe(echo),
    probe(({ id }) => weir.json(`/api/devices/${id}/summary`)),
    work.finally(() => {
      isDone = true;
    }),
  ]);
  return {
    ...figures,
    'median echo (ms)': percentile(echoes, 0.5),
    [ECHO]: Math.max(...echoes),
    'median other request (ms)': percentile(requests, 0.5),
    [REQUEST]: Math.max(...requests),
  };
}

const definition = {
  name: 'trace',
  summary: 'Traces and checks on a simulated leaf-spine network, and how long other requests wait meanwhile.',
  warmups: 0,
  flags: {
    switches: { value: 100, quick: 12, help: `switches, of which ${SPINES} are spines` },
    flows: { value: 1000, quick: 100, help: 'flows per switch' },
    hosts: { value: 200, quick: 20, help: 'hosts' },
  },
};

await benchmark(definition, async (bench) => {
  const { switches, flows, hosts: hostCount } = bench.settings;
  const leafCount = switches - SPINES;
  const hosts = Array.from({ length: hostCount }, (_, index): Host => {
    const bytes = [(index + 1) >> 8, (index + 1) & 255];
    const mac = `02:00:00:00:${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(':')}`;
    return {
      mac,
      ip: `10.0.${bytes.join('.')}`,
      leaf: index % leafCount,
      port: SPINES + 1 + Math.floor(index / leafCount),
    };
  });
  const weir = bench.keep(await startWeir({ workers: 'default', args: ['--app', 'host-tracker'] }));
  const fleet = bench.keep(new Fleet(switches, { ports: SPINES + Math.ceil(hostCount / leafCount), tables: 2 }));
  const [spines, leaves] = [fleet.switches.slice(0, SPINES), fleet.switches.slice(SPINES)];
  for (const [uplink, spine] of spines.entries()) {
    for (const [index, leaf] of leaves.entries()) {
      if (!spine.ports.has(index + 1)) spine.addPort(index + 1);
      link(leaf, uplink + 1, spine, index + 1);
    }
  }

  bench.progress(`storing ${flows} flows for each of ${switches} switches`);
  for (const [index, { id }] of fleet.switches.entries()) {
    const { status, text } = await weir.put(
      `/api/devices/${id}/config`,
      configOf(index < SPINES ? undefined : index - SPINES, hosts, flows, index),
    );
    if (status !== 200) throw new Error(`the config of ${id} was refused: ${text}`);
  }
  await fleet.connect(weir.openflowPort);
  await until(() => fleet.switches.every(({ flowCount }) => flowCount >= flows), 'the flows', SETUP);
  await until(
    async () => (await weir.json<Api<'Topology'>>('/api/topology')).links.length === 2 * SPINES * leafCount,
    'the links',
    SETUP,
  );
  await until(
    async () => {
      for (const host of hosts) leaves[host.leaf].packetIn(host.port, arpFrame(host));
      return (await weir.json<Api<'HostList'>>('/api/hosts')).length === hostCount;
    },
    'the hosts',
    SETUP,
  );

  const random = seededRandom(1);
  async function traceTo(to: string, expected: Api<'Trace'>['verdict'], from = hosts[0]): Promise<number> {
    const elapsed = stopwatch();
    const { verdict, summary } = await weir.json<Api<'Trace'>>(`/api/trace?from=${from.ip}&to=${to}`);
    bench.require(verdict === expected, `a trace was to end as ${expected}, but: ${summary}`);
    return elapsed();
  }
  async function traces(): Promise<Figures> {
    const times: number[] = [];
    while (times.length < TRACES) {
      const [from, to] = [0, 1].map(() => hosts[Math.floor(random() * hostCount)]);
      if (from.leaf !== to.leaf) times.push(await traceTo(to.ip, 'delivered', from));
    }
    return { 'median (s)': percentile(times, 0.5), [SLOWEST]: Math.max(...times) };
  }
  async function check(): Promise<Figures> {
    const [readings, elapsed] = [new Set<string>(), stopwatch()];
    const asking = setInterval(async () => {
      const { status, text } = await weir.get('/api/progress?job=bench');
      if (status === 200) readings.add(text);
    }, 250);
    const result = await weir.json<Api<'Check'>>('/api/check?job=bench').finally(() => clearInterval(asking));
    const isWhole = result.flows >= switches * flows && result.pairs === hostCount * (hostCount - 1);
    bench.require(isWhole, `the check covered ${result.flows} flows and ${result.pairs} pairs`);
    bench.require(result.findings.length === 0, `the check found: ${result.findings[0]?.message}`);
    return { [WHOLE]: elapsed(), 'progress readings': readings.size };
  }

  await bench.measure({
    'polling alone': () => whileProbing(weir, fleet, sleep(3000, {})),
    trace: () => whileProbing(weir, fleet, traces()),
    // An ARP request that nobody answers has to be followed through every switch.
    'trace to an unknown address': async () => ({ [WHOLE]: await traceTo('10.255.0.1', 'dropped') }),
    check: () => whileProbing(weir, fleet, check()),
  });
  bench.target('slowest trace between two hosts (s)', bench.max('trace', SLOWEST), '<', 0.5);
  bench.target('slowest trace to an unknown address (s)', bench.max('trace to an unknown address', WHOLE), '<', 0.5);
  bench.target('slowest check (s)', bench.max('check', WHOLE), '<', 10);
  bench.target('slowest echo during a check (ms)', bench.max('check', ECHO), '<', 250);
  bench.target('slowest other request during a check (ms)', bench.max('check', REQUEST), '<', 250);
});
