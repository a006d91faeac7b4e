import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child, type RunResult, run, runOk } from '../basics/child.ts';
import { freePort } from '../basics/ports.ts';
import { startWeir, type Weir, type WeirOptions } from '../controller/weir.ts';
import { type Ovs, startOvs } from './ovs.ts';
import { Bridge, controllerCommands, OVS_PROTOCOLS } from './ovs-bridge.ts';
import { startProxy } from './proxy.ts';

/** A network of any shape, by the names of its nodes. Each name but a host's ends in a number of its own. */
export interface MininetPlan {
  /** These connect to Weir, with the number as their datapath id. */
  switches: string[];
  hubs: string[];
  learningSwitches: string[];
  hosts: string[];
  links: [string, string][];
}

export interface MininetOptions {
  /** As for `mn --topo`: minimal, single, linear, tree or torus, with arguments. */
  topo?: string | MininetPlan;
  /** Leaves IPv6 on, so that interfaces speak unasked, as they do under `mn`. */
  ipv6?: boolean;
  version?: '1.0' | '1.3';
  weir?: WeirOptions;
  /** Log every OpenFlow message, for `Bridge.received`. */
  logMessages?: boolean;
}

export interface MininetHost {
  name: string;
  ip: string;
  mac: string;
  /** Inside Mininet's own process namespace. */
  pid: number;
}

export interface LinkEnd {
  node: string;
  interface: string;
  port: number;
}

export interface PingResult {
  sent: number;
  received: number;
  /** Such as `h1 -> h3`. */
  lost: string[];
}

export interface Mininet {
  weir: Weir;
  ovs: Ovs;
  hosts: MininetHost[];
  switches: Bridge[];
  links: [LinkEnd, LinkEnd][];
  /** One ping from each host to each other, without retries. `wait` is the time allowed for each, in seconds. */
  pingAll(options?: { wait?: number }): Promise<PingResult>;
  exec(host: string, command: string[]): Promise<RunResult>;
  spawn(host: string, command: string[]): Child;
  /** A file of the host's `/proc/net`. */
  readNet(host: string, file: string): string;
  setLink(a: string, b: string, up: boolean): Promise<void>;
  stop(): Promise<void>;
}

interface Layout extends Pick<Mininet, 'hosts' | 'links'> {
  switches: { name: string; dpid: string }[];
}

type Part = { stop(): Promise<unknown> };

// Without IPv6, interfaces send nothing unasked.
const QUIET = 'for each in /proc/sys/net/ipv6/conf/*/disable_ipv6; do echo 1 > $each; done 2> /dev/null';

/** Mininet, Open vSwitch and Weir in a network namespace of their own. Returns once every switch is in the inventory. */
export async function startMininet(options: MininetOptions = {}): Promise<Mininet> {
  const parts: Part[] = [];
  async function stop(): Promise<void> {
    for (const part of parts.splice(0).reverse()) await part.stop();
  }
  function keep<T extends Part>(part: T): T {
    parts.push(part);
    return part;
  }
  try {
    return { ...(await build(options, keep)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function build(options: MininetOptions, keep: <T extends Part>(part: T) => T): Promise<Omit<Mininet, 'stop'>> {
  const { topo: shape = 'minimal', version = '1.3', logMessages } = options;
  const topo = typeof shape === 'string' ? shape : JSON.stringify(shape);
  const quiet = options.ipv6 ? 'true' : QUIET;
  const holder = keep(
    new Child('unshare', ['--net', 'sh', '-c', `${quiet}; ip link set lo up && echo up && exec cat`]),
  );
  await holder.until(() => holder.stdout, 'a network namespace');
  const wrapper = ['nsenter', `--net=/proc/${holder.pid}/ns/net`];
  const ovs = keep(await startOvs({ wrapper, logMessages }));

  // As the first process of a process namespace, the script takes every host's shell with it when it ends.
  const script = ['/usr/bin/python3', join(import.meta.dirname, 'mininet-network.py'), topo, OVS_PROTOCOLS[version]];
  const network = new Child('unshare', ['--pid', '--kill-child', '--mount-proc', ...script], { wrapper, env: ovs.env });
  keep({ stop: () => network.kill() });
  await network.until(() => network.stdout.endsWith('\n'), 'Mininet');
  const { hosts, links, ...layout }: Layout = JSON.parse(network.stdout);
  const switches = layout.switches.map(
    ({ name, dpid }) => new Bridge(ovs, { name, version, dpid: BigInt(`0x${dpid}`) }),
  );

  for (const hub of typeof shape === 'string' ? [] : shape.hubs) {
    await ovs.ofctl('-O', OVS_PROTOCOLS[version], 'add-flow', hub, 'priority=1,actions=flood');
  }

  function processOf(name: string): string {
    const host = hosts.find((each) => each.name === name);
    if (!host) throw new Error(`There is no host ${name} in ${topo}`);
    return `/proc/${network.pid}/root/proc/${host.pid}`;
  }
  const inHost = (name: string): { wrapper: string[] } => ({ wrapper: ['nsenter', `--net=${processOf(name)}/ns/net`] });
  const exec: Mininet['exec'] = (host, [program, ...args]) => run(program, args, inHost(host));
  await Promise.all(hosts.map((host) => exec(host.name, ['sh', '-c', quiet])));

  // The same port number on both sides keeps the Host header right.
  const httpPort = await freePort();
  const socket = join(ovs.folder, 'http.sock');
  keep(
    new Child(process.execPath, [join(import.meta.dirname, 'mininet-relay.ts'), socket, `${httpPort}`], { wrapper }),
  );
  keep(await startProxy(socket, httpPort));
  const weir = keep(await startWeir({ ...options.weir, httpPort, wrapper }));
  await ovs.vsctl(...switches.flatMap(({ name }) => controllerCommands(name, [weir.openflowPort])));
  await weir.waitForDevices(switches.length);

  return {
    ...{ weir, ovs, hosts, switches, links, exec },
    spawn: (host, [program, ...args]) => new Child(program, args, inHost(host)),
    readNet: (host, file) => readFileSync(`${processOf(host)}/net/${file}`, 'utf8'),
    pingAll: ({ wait = 10 } = {}) => pingAll(hosts, exec, wait),
    async setLink(a, b, up): Promise<void> {
      const ends = links.filter((link) => [a, b].every((name) => link.some((end) => end.node === name))).flat();
      if (ends.length === 0) throw new Error(`There is no link between ${a} and ${b} in ${topo}`);
      for (const end of ends) {
        const place = hosts.some((host) => host.name === end.node) ? inHost(end.node) : { wrapper };
        await runOk('ip', ['link', 'set', end.interface, up ? 'up' : 'down'], place);
      }
    },
  };
}

async function pingAll(hosts: MininetHost[], exec: Mininet['exec'], wait: number): Promise<PingResult> {
  const lost: string[] = [];
  await Promise.all(
    hosts.map(async (from) => {
      for (const to of hosts.filter((host) => host !== from)) {
        const { code } = await exec(from.name, ['ping', '-n', '-c1', `-W${wait}`, to.ip]);
        if (code !== 0) lost.push(`${from.name} -> ${to.name}`);
      }
    }),
  );
  const sent = hosts.length * (hosts.length - 1);
  return { sent, received: sent - lost.length, lost };
}
