import { writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Bridge, startOvs, startWeir, tempDir, until, type Weir } from '@weir/testkit';
import { benchmark, type Figures, formatNumber, stopwatch } from './harness/index.ts';
import { expectSuccess, NODES, routeFlow } from './subjects/flows.ts';

const TIME = 'time (s)';
/** Lets Weir collect what a departed switch leaves behind, so that this does not slow the next subject. */
const SETTLE_MS = 500;

/** Other installed checkouts. If there are any, Weir is measured beside their controllers instead of ovs-ofctl. */
const BASELINES = process.env.BENCH_BASELINES?.split(delimiter).filter(Boolean) ?? [];

const definition = {
  name: 'flows',
  summary:
    'Flows from one REST request, durably stored and confirmed by Open vSwitch, beside ovs-ofctl. With BENCH_BASELINES=CHECKOUT[:CHECKOUT], beside the controllers of those checkouts instead.',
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

  async function throughWeir(weir: Weir, bridge: Bridge, body: Buffer): Promise<number> {
    await bridge.setControllers([weir.openflowPort]);
    const summary = `/api/devices/${bridge.id}/summary`;
    await until(async () => (await weir.json<{ connected: boolean }>(summary)).connected, 'the switch');
    const elapsed = stopwatch();
    const reply = await weir.put(`${NODES}/node=${bridge.id}/flow-node-inventory:table=0?wait=300000`, body);
    const seconds = elapsed();
    expectSuccess(reply);
    const { outcome } = reply.json as { outcome: string };
    bench.require(outcome === 'confirmed', `The outcome was ${outcome}`);
    return seconds;
  }

  /** The first request of a process also pays for compiling the code that serves it. */
  async function throughNewWeir(bridge: Bridge, body: Buffer): Promise<number> {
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

  const label = (subject: string, count: number): string => `${subject}, ${formatNumber(count)} flows`;
  for (const count of bench.withTenth(bench.settings.flows)) {
    const indexes = Array.from({ length: count }, (_, index) => index);
    const flow = indexes.map((index) => ({ id: `route-${index}`, ...routeFlow(index) }));
    const body = Buffer.from(JSON.stringify({ 'flow-node-inventory:table': [{ id: 0, flow }] }));
    const file = join(tempDir('flows'), 'flows.txt');
    writeFileSync(file, indexes.map((index) => `${routeText(index)}\n`).join(''));
    const subjects: Record<string, (bridge: Bridge) => Promise<number>> = {
      Weir: (bridge) => throughWeir(plain, bridge, body),
    };
    for (const [checkout, weir] of baselines) subjects[checkout] = (bridge) => throughWeir(weir, bridge, body);
    if (baselines.size === 0) {
      subjects['Weir, just started'] = (bridge) => throughNewWeir(bridge, body);
      subjects['Weir --sync-bundles'] = (bridge) => throughWeir(bundling, bridge, body);
      subjects['ovs-ofctl --bundle'] = (bridge) => throughOfctl(bridge, '--bundle', file);
      subjects['ovs-ofctl'] = (bridge) => throughOfctl(bridge, file);
    }
    const runs = Object.entries(subjects).map(([name, run]) => [label(name, count), () => onNewBridge(count, run)]);
    await bench.measure(Object.fromEntries(runs));
  }

  const median = (subject: string): number => bench.median(label(subject, bench.settings.flows), TIME);
  for (const checkout of BASELINES) bench.target(`Weir / ${checkout}`, median('Weir') / median(checkout), '<=', 1.15);
  if (BASELINES.length > 0) return;
  const fastest = Math.min(median('ovs-ofctl --bundle'), median('ovs-ofctl'));
  bench.target('Weir / the faster ovs-ofctl', median('Weir') / fastest, '<=', 2);
});
