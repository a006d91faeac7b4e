import { isDeepStrictEqual } from 'node:util';
import {
  type Bridge,
  type Etcd,
  startEtcd,
  startOvs,
  startProxy,
  startWeir,
  type TcpProxy,
  until,
  type Weir,
} from '@weir/testkit';
import type { Bench } from '../bench/harness/index.ts';
import { expectSuccess, NODES, routeFlow } from '../bench/subjects/flows.ts';

/** Flows 1 to this are written once, before any fault, and must stay on the bridges from then on. */
export const STABLE_FLOWS = 20;

export interface Member {
  name: string;
  weir: Weir;
  /** Its ways to the three etcd servers. */
  proxies: TcpProxy[];
}

interface Alarm {
  member: string;
  kind: string;
}

interface Inventory {
  'opendaylight-inventory:nodes': {
    node?: { id: string; 'flow-node-inventory:table'?: { flow?: { id: string }[] }[] }[];
  };
}

/** A flow's number is its id and its cookie. */
export const flowOf = (number: number): object => ({ ...routeFlow(number, 1), id: String(number), cookie: number });
export const flowKey = (node: string, number: number | string): string => `${node}/table=0/flow=${number}`;

/** Three members in exclusive mode, three etcd servers, and bridges of both OpenFlow versions connected to all members. */
export class Deployment {
  readonly etcd: Etcd;
  readonly members: Member[];
  readonly bridges: Bridge[];
  #stableSince = 0;

  constructor(etcd: Etcd, members: Member[], bridges: Bridge[]) {
    this.etcd = etcd;
    this.members = members;
    this.bridges = bridges;
  }

  async installStableFlows(): Promise<void> {
    const flow = Array.from({ length: STABLE_FLOWS }, (_, i) => flowOf(i + 1));
    for (const { id } of this.bridges)
      expectSuccess(await this.members[0].weir.patch(`/api/devices/${id}/config`, { flow }));
    await this.bridgesEqual(await configOf(this.members[0]));
    this.#stableSince = performance.now();
  }

  /** Throws if a stable flow is missing, or is younger than it would be had it never been removed or rewritten. */
  async checkStableFlows(): Promise<void> {
    const seconds = (performance.now() - this.#stableSince) / 1000;
    for (const bridge of this.bridges) {
      const stable = (await bridge.flows({ stats: true })).filter((line) => cookieOf(line) <= STABLE_FLOWS);
      const untouched = stable.filter((line) => Number(/duration=([\d.]+)s/.exec(line)?.[1]) >= seconds - 0.1);
      if (untouched.length === STABLE_FLOWS) continue;
      throw new Error(`${bridge.id} has kept only ${untouched.length} of its ${STABLE_FLOWS} stable flows`);
    }
  }

  async bridgesEqual(config: Set<string>): Promise<void> {
    for (const bridge of this.bridges) {
      const wanted = new Set(config.values().filter((key) => key.startsWith(`${bridge.id}/`)));
      await until(
        async () => {
          const held = new Set((await bridge.flows()).map((line) => flowKey(bridge.id, cookieOf(line))));
          if (isDeepStrictEqual(held, wanted)) return true;
          throw new Error(`they differ in ${[...held.symmetricDifference(wanted)].slice(0, 5)}`);
        },
        `${bridge.id} to equal config`,
        { interval: 200 },
      );
    }
  }

  /** Waits until each member either says that it is out, or is ready and has the config of the others that are. */
  agreement(): Promise<{ out: Member[]; config: Set<string> | undefined }> {
    const look = async (): Promise<{ out: Member[]; config: Set<string> | undefined }> => {
      const states = await Promise.all(this.members.map(stateOf));
      const configs = states.filter((state) => state !== 'out');
      if (configs.some((config) => !isDeepStrictEqual(config, configs[0]))) throw new Error('their configs differ');
      return { out: this.members.filter((_, i) => states[i] === 'out'), config: configs.at(0) };
    };
    return until(look, 'the members to agree', { interval: 200 });
  }
}

const cookieOf = (line: string): number => Number(/cookie=(\w+)/.exec(line)?.[1] ?? 0);

export async function configOf({ weir }: Member): Promise<Set<string>> {
  const reply = await weir.get(`${NODES}?content=config`);
  if (reply.status === 404) return new Set();
  expectSuccess(reply);
  const nodes = (reply.json as Inventory)['opendaylight-inventory:nodes'].node ?? [];
  return new Set(
    nodes.flatMap(({ id, 'flow-node-inventory:table': tables }) =>
      (tables?.[0].flow ?? []).map((flow) => flowKey(id, flow.id)),
    ),
  );
}

/** A member is out if it has the alarm, fails /readyz and holds no lease. Throws while it is neither that nor ready. */
async function stateOf(member: Member): Promise<Set<string> | 'out'> {
  const { name, weir } = member;
  // The read comes first, since it makes the member look at etcd.
  const config = await configOf(member);
  const kinds = (await weir.json<Alarm[]>('/api/alarms'))
    .filter((alarm) => alarm.member === name)
    .map(({ kind }) => kind);
  const { connected } = await weir.json<{ connected: boolean }>('/api/cluster');
  const isReady = (await weir.get('/readyz')).status === 200;
  if (kinds.includes('etcd-diverged') && !isReady && !connected) return 'out';
  // A write that changes nothing still goes through etcd's log, which only a member that follows the log can do.
  const probe = await weir.patch('/api/devices/openflow:98/config', { flow: [] });
  if (isReady && connected && probe.status === 200) return config;
  throw new Error(`${name} is neither ready nor out; its alarms are [${kinds}], and a write gets ${probe.status}`);
}

/** `command` starts the members, if not this checkout's controller. */
export async function deploy(bench: Pick<Bench, 'keep'>, command?: string[]): Promise<Deployment> {
  const [etcd, ovs] = await Promise.all([
    startEtcd({ members: 3 }).then((it) => bench.keep(it)),
    startOvs().then((it) => bench.keep(it)),
  ]);
  const members = await Promise.all(
    ['a', 'b', 'c'].map(async (name, i): Promise<Member> => {
      const servers = [...etcd.members.slice(i), ...etcd.members.slice(0, i)];
      const proxies = await Promise.all(servers.map(async ({ port }) => bench.keep(await startProxy(port))));
      const urls = proxies.map(({ port }) => `127.0.0.1:${port}`).join();
      const args = ['--etcd', urls, '--name', name, '--sync-mode', 'exclusive', '--no-lldp'];
      const weir = await startWeir({ command, workers: 1, args });
      bench.keep({ stop: () => weir.kill() });
      return { name, weir, proxies };
    }),
  );
  const controllers = members.map(({ weir }) => weir.openflowPort);
  const bridges: Bridge[] = [];
  for (const version of ['1.3', '1.3', '1.0'] as const) {
    bridges.push(await ovs.addBridge({ dpid: bridges.length + 1, version, controllers }));
  }
  const deployment = new Deployment(etcd, members, bridges);
  await deployment.installStableFlows();
  return deployment;
}
