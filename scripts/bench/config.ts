import { startWeir, until, type Weir } from '@weir/testkit';
import { benchmark, type Figures, formatNumber, residentMegabytes, stopwatch } from './harness/index.ts';
import { Fleet } from './subjects/fleet.ts';
import { expectSuccess, NODES, routeFlow } from './subjects/flows.ts';

const READY = 'ready after restart (s)';
const PEAK = 'peak resident (MB)';
const REWRITES = 'flow-mods after restart';
const WRITERS = 4;
const PATIENCE = { timeout: 20 * 60_000, interval: 100 };

const definition = {
  name: 'config',
  summary: 'A large config is written, installed and polled, and then Weir restarts; also at a tenth of the size.',
  repeats: 1,
  warmups: 0,
  flags: {
    switches: { value: 1000, quick: 20, help: 'switches' },
    flowsPerSwitch: { value: 1000, quick: 100, help: 'configured flows on each' },
    seconds: { value: 30, quick: 4, help: 'how long they are polled, before the restart and after it' },
  },
};

async function writeConfig(weir: Weir, fleet: Fleet, flows: number): Promise<void> {
  const waiting = fleet.switches.values();
  const writer = async (): Promise<void> => {
    for (const { id, dpid } of waiting) {
      const first = (Number(dpid) - 1) * flows;
      const flow = Array.from({ length: flows }, (_, index) => ({ id: `route-${index}`, ...routeFlow(first + index) }));
      const path = `${NODES}/node=${id}/flow-node-inventory:table=0`;
      expectSuccess(await weir.put(path, { 'flow-node-inventory:table': [{ id: 0, flow }] }));
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, writer));
}

await benchmark(definition, async (bench) => {
  const { switches, flowsPerSwitch, seconds } = bench.settings;

  async function runOnce(size: number): Promise<Figures> {
    const weir = bench.keep(await startWeir({ workers: 'default' }));
    const fleet = bench.keep(new Fleet(size, { tables: 8 }));
    const complete = (): boolean => fleet.switches.every((device) => device.flowCount === flowsPerSwitch);
    await fleet.connect(weir.openflowPort);
    await weir.waitForDevices(size);

    bench.progress(`writing ${formatNumber(size * flowsPerSwitch)} flows`);
    const sinceWrite = stopwatch();
    await writeConfig(weir, fleet, flowsPerSwitch);
    await until(complete, 'every flow on its switch', PATIENCE);
    const installed = sinceWrite();
    const polling = await fleet.watchPolling(bench, weir, seconds);
    const firstPeak = residentMegabytes(weir.pid).peak;

    bench.progress('restarting');
    await weir.stop();
    for (const device of fleet.switches) device.clearLog();
    const sinceRestart = stopwatch();
    await weir.restart();
    const ready = sinceRestart();
    // A second dump shows that the first has been compared with config.
    await until(() => fleet.switches.every((device) => device.count('multipart:flow') >= 2), 'two dumps', PATIENCE);
    const compared = sinceRestart();
    await fleet.watchPolling(bench, weir, seconds);
    bench.require(complete(), 'A switch did not hold its flows after the restart');
    bench.require(fleet.count('flowMod') === 0, `The restart caused ${fleet.count('flowMod')} flow-mods`);

    const figures = {
      'written and installed (s)': installed,
      ...polling,
      [READY]: ready,
      'all dumped twice after restart (s)': compared,
      [REWRITES]: fleet.count('flowMod'),
      [PEAK]: Math.max(firstPeak, residentMegabytes(weir.pid).peak),
    };
    await fleet.stop();
    await weir.kill();
    return figures;
  }

  const label = (size: number): string =>
    `${formatNumber(size * flowsPerSwitch)} flows on ${formatNumber(size)} switches`;
  await bench.measure(Object.fromEntries(bench.withTenth(switches).map((size) => [label(size), () => runOnce(size)])));
  bench.target(PEAK, bench.max(label(switches), PEAK), '<', 2048);
  bench.target(READY, bench.median(label(switches), READY), '<', 10);
  bench.target(REWRITES, bench.max(label(switches), REWRITES), '<=', 0);
});
