import { setTimeout as sleep } from 'node:timers/promises';
import { startWeir } from '@weir/testkit';
import { benchmark, cpuMeter, type Figures, residentMegabytes, stopwatch } from './harness/index.ts';

/** Compilation and garbage collection left over from the start are not idling. */
const SETTLE_MS = 2000;

const definition = {
  name: 'idle',
  summary: 'Start-up time, memory and CPU with default settings and no switch.',
  flags: { seconds: { value: 10, quick: 1, help: 'how long CPU use is watched' } },
};

await benchmark(definition, async (bench) => {
  async function runOnce(): Promise<Figures> {
    const elapsed = stopwatch();
    const weir = bench.keep(await startWeir({ args: ['--app', 'l2switch'], workers: 'default' }));
    const ready = elapsed();
    await sleep(SETTLE_MS);
    const cpu = cpuMeter(weir.pid);
    await sleep(bench.settings.seconds * 1000);
    const figures = { 'ready (s)': ready, 'resident (MB)': residentMegabytes(weir.pid).now, 'CPU (%)': cpu() };
    await weir.stop();
    return figures;
  }

  await bench.measure({ Weir: runOnce });
  for (const [measure, bound] of Object.entries({ 'ready (s)': 1, 'resident (MB)': 200, 'CPU (%)': 1 })) {
    bench.target(measure, bench.median('Weir', measure), '<', bound);
  }
});
