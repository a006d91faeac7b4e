import { startWeir, until } from '@weir/testkit';
import { benchmark, type Figures, formatNumber, residentMegabytes, stopwatch } from './harness/index.ts';
import { Fleet } from './subjects/fleet.ts';

const CONNECTED = 'all in the inventory (s)';
const PEAK = 'peak resident (MB)';
/** The run at a tenth of the size is only there for comparison. */
const TENTH_SECONDS = 30;

const definition = {
  name: 'scale',
  summary: 'Many switches connect at once and are then polled; also at a tenth of the size.',
  repeats: 1,
  warmups: 0,
  flags: {
    switches: { value: 10_000, quick: 200, help: 'switches; `ulimit -Hn` must be higher' },
    seconds: { value: 300, quick: 4, help: 'how long they are polled' },
    ports: { value: 4, help: 'ports per switch' },
    tables: { value: 8, help: 'flow tables per switch' },
  },
};

await benchmark(definition, async (bench) => {
  const { switches, seconds, ports, tables } = bench.settings;

  async function runOnce(size: number): Promise<Figures> {
    const weir = bench.keep(await startWeir({ workers: 'default' }));
    const fleet = bench.keep(new Fleet(size, { ports, tables }));
    const elapsed = stopwatch();
    await fleet.connect(weir.openflowPort);
    // Asking for the inventory costs the controller time, so it starts only once every switch has been greeted.
    await until(() => fleet.switches.every((device) => device.count('multipart:description') > 0), 'the handshakes');
    await weir.waitForDevices(size);
    const connected = elapsed();
    const polling = await fleet.watchPolling(
      bench,
      weir,
      size === switches ? seconds : Math.min(seconds, TENTH_SECONDS),
    );
    const dropped = Math.max(fleet.drops, size - (await weir.devices()).length);
    const figures = { [CONNECTED]: connected, dropped, [PEAK]: residentMegabytes(weir.pid).peak, ...polling };
    await fleet.stop();
    await weir.kill();
    return figures;
  }

  const label = (size: number): string => `${formatNumber(size)} switches`;
  await bench.measure(Object.fromEntries(bench.withTenth(switches).map((size) => [label(size), () => runOnce(size)])));
  bench.target(CONNECTED, bench.median(label(switches), CONNECTED), '<', 15);
  bench.target('dropped', bench.max(label(switches), 'dropped'), '<=', 0);
  bench.target(PEAK, bench.max(label(switches), PEAK), '<', 1024);
});
