import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { link, SimulatedSwitch, until } from '@weir/testkit/switch';
import { type LogLine, startController } from './controller.ts';
import { IpHost } from './ip-host.ts';
import { type Layout, layoutOf } from './layout.ts';

const ERROR_LEVEL = 50;

export interface SimulationOptions {
  /** As for `--app`: names of built-in applications, and files. */
  apps: (string | URL)[];
  /** `single,N`, `linear,N`, `ring,N` or `tree,DEPTH,FANOUT`; by default one switch with two hosts. */
  topo?: string;
  /** By default 1.3. */
  version?: '1.0' | '1.3';
  /** The applications' own settings, by application name. */
  settings?: Record<string, object>;
  /** Further flags for Weir. */
  args?: string[];
}

/** A real Weir, with simulated switches and hosts. */
export interface Simulation extends AsyncDisposable {
  /** Where Weir serves HTTP. */
  url: string;
  /** `switches[0]` is `openflow:1`. */
  switches: SimulatedSwitch[];
  /** `hosts[0]` is h1, at 10.0.0.1. */
  hosts: IpHost[];
  logs: LogLine[];
  /** The errors among them, such as handlers that threw. */
  readonly errors: LogLine[];
  /** An HTTP request with JSON both ways, such as to `/apps/NAME/PATH`. */
  request(method: string, path: string, body?: unknown): Promise<{ status: number; body: unknown }>;
  /** Pings between all pairs of hosts, and gives those that failed, such as `h1 -> h3`. */
  pingAll(timeoutMs?: number): Promise<string[]>;
  /** Takes the link between two switches, given by their numbers, down or up. */
  setLink(one: number, other: number, up: boolean): void;
  stop(): Promise<void>;
}

/** Runs applications against a simulated network. It resolves once every switch is connected. */
export async function simulate(options: SimulationOptions): Promise<Simulation> {
  const { apps, topo = 'single,2', version = '1.3', settings = {}, args = [] } = options;
  const layout = layoutOf(topo);
  const app = apps.map(nameOrPath);
  const controller = await startController({ app, 'app-settings': settings }, args);
  const { url, logs } = controller;
  const { switches, hosts, linkPorts } = buildNetwork(layout, version);

  async function request(method: string, path: string, body?: unknown): ReturnType<Simulation['request']> {
    const headers = body === undefined ? {} : { headers: { 'content-type': 'application/json' } };
    const reply = await fetch(new URL(path, url), { method, ...headers, body: JSON.stringify(body) });
    const text = await reply.text();
    return {
      status: reply.status,
      body: reply.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text || undefined,
    };
  }

  async function stop(): Promise<void> {
    await controller.stop();
    await Promise.all(switches.map((each) => each.stop()));
  }

  try {
    await Promise.all(switches.map((each) => each.connect(controller.openflowPort, { reconnect: 100 })));
    await until(() => switches.every((each) => each.count('setConfig') > 0), 'the switches to connect');
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    ...{ url, switches, hosts, logs, request, stop },
    [Symbol.asyncDispose]: stop,
    get errors() {
      return logs.filter(({ level = 0 }) => level >= ERROR_LEVEL);
    },
    async pingAll(timeoutMs) {
      const lost = hosts.map(async (from) => {
        const others = hosts.filter((to) => to !== from);
        const answered = await Promise.all(others.map((to) => from.ping(to, timeoutMs)));
        return others.filter((_, at) => !answered[at]).map((to) => `${from.name} -> ${to.name}`);
      });
      return (await Promise.all(lost)).flat();
    },
    setLink(one, other, up) {
      const port = linkPorts.get(`${one}-${other}`);
      if (port === undefined) throw new Error(`there is no link between switches ${one} and ${other} in ${topo}`);
      switches[one - 1].setLinkUp(port, up);
    },
  };
}

function nameOrPath(app: string | URL): string {
  if (app instanceof URL || app.startsWith('file:')) return fileURLToPath(app);
  return /^[\w-]+$/.test(app) ? app : resolve(app);
}

function buildNetwork(
  layout: Layout,
  version: '1.0' | '1.3',
): Pick<Simulation, 'switches' | 'hosts'> & { linkPorts: Map<string, number> } {
  const switches = Array.from({ length: layout.switches }, (_, index) => {
    return new SimulatedSwitch({ dpid: index + 1, version, ports: 0, timeouts: true });
  });
  const newPort = (number: number): [SimulatedSwitch, number] => {
    const device = switches[number - 1];
    device.addPort(device.ports.size + 1);
    return [device, device.ports.size];
  };
  const hosts = layout.hosts.map((number, index) => new IpHost(index + 1, ...newPort(number)));
  const linkPorts = new Map<string, number>();
  for (const [one, other] of layout.links) {
    const [near, far] = [newPort(one), newPort(other)];
    link(...near, ...far);
    linkPorts.set(`${one}-${other}`, near[1]).set(`${other}-${one}`, far[1]);
  }
  return { switches, hosts, linkPorts };
}
