import { writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Bridge, runWeir, startOvs, startWeir, tempDir, until, type Weir } from '@weir/testkit';
import { benchmark, type Figures, stopwatch } from './harness/index.ts';
import { expectSuccess, NODES, routeFlow } from './subjects/flows.ts';

import { asXml, variedFlows } from './subjects/varied-flows.ts';

/** By name, the ways to fill a bridge. Each gives its seconds. */
type Subjects = Record<string, (bridge: Bridge) => Promise<number>>;

interface Body {
  type: string;
  bytes: Buffer;
}

const TIME = 'time (s)';
/** Lets Weir collect what a departed switch leaves behind, so that this does not slow the next subject. */
const SETTLE_MS = 500;

/** Other installed checkouts. If there are any, Weir is measured beside their controllers instead of ovs-ofctl. */
const BASELINES = process.env.BENCH_BASELINES?.split(delimiter).filter(Boolean) ?? [];

const definition = {
  name: 'flows',
  summary:
    'A table of varied flows from one request, durably stored and confirmed by Open vSwitch, beside ovs-ofctl. With BENCH_BASELINES=CHECKOUT[:CHECKOUT], beside the controllers of those checkouts instead.',
  flags: { flows: { value: 100_000, quick: 1000, help: 'flows in the request' } },
};

/** `routeFlow` in ovs-ofctl's notation. */
function routeText(index: number): string {
  const address = [10, (index >> 16) & 255, (index >> 8) & 255, index & 255].join('.');
  return `table=0,priority=100,ip,nw_dst=${address},actions=output:${1 + (index % 4)}`;
}

await benchmark(definition, async (bench) => {
  let bridges = 0;

  /** Each run has a switch of its own, since Open vSwitch goes on working for a while after a table is emptied. */
  async function onNewBridge(count: number, install: (bridge: Bridge) => Promise<number>): Promise<Figures> {
    const ovs = bench.keep(await startOvs());
    const bridge = await ovs.addBridge({ dpid: ++bridges });
    const seconds = await install(bridge);
    const held = Number(/flow_count=(\d+)/.exec(await bridge.ofctl('dump-aggregate'))?.[1]);
    bench.require(held === count, `The switch holds ${held} flows instead of ${count}`);
    await ovs.stop();
    await sleep(SETTLE_MS);
    return { [TIME]: seconds };
  }

  const start = async (...args: string[]): Promise<Weir> => bench.keep(await startWeir({ workers: 'default', args }));
  const plain = await start();
  const bundling = await start('--sync-bundles');
  const baselines = new Map<string, Weir>();
  for (const checkout of BASELINES) {
    const command = [process.execPath, resolve(checkout, 'apps/controller')];
    baselines.set(checkout, bench.keep(await startWeir({ workers: 'default', command })));
  }

  async function connect(weir: Weir, bridge: Bridge): Promise<void> {
    await bridge.setControllers([weir.openflowPort]);
    const summary = `/api/devices/${bridge.id}/summary`;
    await until(async () => (await weir.json<{ connected: boolean }>(summary)).connected, 'the switch');
  }

  async function throughWeir(weir: Weir, bridge: Bridge, { type, bytes }: Body): Promise<number> {
    await connect(weir, bridge);
    const path = `${NODES}/node=${bridge.id}/flow-node-inventory:table=0?wait=300000`;
    const elapsed = stopwatch();
    const reply = await weir.put(path, bytes, { headers: { 'content-type': type, accept: 'application/json' } });
    const seconds = elapsed();
    expectSuccess(reply);
    const { outcome } = reply.json as { outcome: string };
    bench.require(outcome === 'confirmed', `The outcome was ${outcome}`);
    return seconds;
  }

  /** The first request of a process also pays for compiling the code that serves it. */
  async function throughNewWeir(bridge: Bridge, body: Body): Promise<number> {
    const weir = await start();
    const seconds = await throughWeir(weir, bridge, body);
    await weir.kill();
    return seconds;
  }

  async function throughOfctl(bridge: Bridge, ...args: string[]): Promise<number> {
    const elapsed = stopwatch();
    await bridge.ofctl('add-flows', ...args);
    return elapsed();
  }

  /** The whole process of the command is timed, as that of ovs-ofctl is. */
  async function throughApply(bridge: Bridge, file: string): Promise<number> {
    await connect(plain, bridge);
    const elapsed = stopwatch();
    const args = ['apply', file, '--device', bridge.id, '--url', plain.url, '--wait', '300'];
    const { code, stdout, stderr } = await runWeir(args, { timeout: 330_000 });
    const seconds = elapsed();
    bench.require(code === 0 && stdout.includes('confirmed by the switch'), `weir apply said: ${stderr || stdout}`);
    return seconds;
  }

  const count = bench.settings.flows;
  const asJson = (flow: unknown[]): Body => ({
    type: 'application/json',
    bytes: Buffer.from(JSON.stringify({ 'flow-node-inventory:table': [{ id: 0, flow }] })),
  });
  function asFile(lines: string[]): string {
    const file = join(tempDir('flows'), 'flows.txt');
    writeFileSync(file, `${lines.join('\n')}\n`);
    return file;
  }

  const varied = variedFlows(count);
  const json = asJson(varied.map(({ data }) => data));
  const elements = varied.map(({ data }) => asXml('flow', data)).join('');
  const xml = {
    type: 'application/xml',
    bytes: Buffer.from(`<table xmlns="urn:opendaylight:flow:inventory"><id>0</id>${elements}</table>`),
  };
  const file = asFile(varied.map(({ text }) => text));
  const routes = asJson(varied.map((_, index) => ({ id: `route-${index}`, ...routeFlow(index) })));
  const routesFile = asFile(varied.map((_, index) => routeText(index)));

  function measure(subjects: Subjects): Promise<void> {
    const runs = Object.entries(subjects).map(([name, run]) => [name, () => onNewBridge(count, run)]);
    return bench.measure(Object.fromEntries(runs));
  }

  function compare(one: string, other: string, bound: number): void {
    bench.target(`${one} / ${other}`, bench.median(one, TIME) / bench.median(other, TIME), '<=', bound);
  }

  if (baselines.size > 0) {
    const subjects: Subjects = {};
    for (const [name, weir] of [['Weir', plain] as const, ...baselines]) {
      subjects[name] = (bridge) => throughWeir(weir, bridge, json);
    }
    await measure(subjects);
    for (const checkout of baselines.keys()) compare('Weir', checkout, 1.15);
    return;
  }

  const subjects: Subjects = {
    'Weir, JSON': (bridge) => throughWeir(plain, bridge, json),
    'Weir, JSON, just started': (bridge) => throughNewWeir(bridge, json),
    'Weir, JSON, --sync-bundles': (bridge) => throughWeir(bundling, bridge, json),
    'Weir, XML': (bridge) => throughWeir(plain, bridge, xml),
    'weir apply': (bridge) => throughApply(bridge, file),
    'ovs-ofctl --bundle': (bridge) => throughOfctl(bridge, '--bundle', file),
    'ovs-ofctl': (bridge) => throughOfctl(bridge, file),
    'one shape: Weir, JSON': (bridge) => throughWeir(plain, bridge, routes),
    'one shape: ovs-ofctl --bundle': (bridge) => throughOfctl(bridge, '--bundle', routesFile),
  };
  await measure(subjects);

  compare('Weir, JSON', 'ovs-ofctl --bundle', 2);
  compare('weir apply', 'ovs-ofctl --bundle', 1.5);
  compare('one shape: Weir, JSON', 'one shape: ovs-ofctl --bundle', 2);
});
