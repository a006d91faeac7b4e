import { join } from 'node:path';
import { startWeir } from '@weir/testkit';
import { type Bench, benchmark, type Figures, formatNumber } from './harness/index.ts';
import { type Job, startLoad } from './load/jobs.ts';
import { CEILING, OS_KEN, startL2Switch, startOthers, WEIR } from './subjects/controllers.ts';

const RATE = 'responses/s';
const [ALONE, TRACKING, PAIRS] = ['l2switch alone', 'with host-tracker', 'each pair'];
const SENDING = 'an ordinary application, with send';
const ADDING = 'an ordinary application, with addFlow';

const definition = {
  name: 'throughput',
  summary: 'Packet-in responses per second through l2switch, beside other controllers.',
  peers: true,
  flags: {
    seconds: { value: 3, quick: 0.5, help: 'length of a run' },
    switches: { value: 16, help: 'switches' },
    macs: { value: 1000, help: 'source addresses per switch' },
    manySwitches: { value: 1000, quick: 100, help: 'switches in the run with many; 0 leaves it out' },
    manyMacs: { value: 100_000, quick: 10_000, help: 'addresses in the run with many; 0 leaves it out' },
    window: { value: 65_536, help: 'unanswered packet-ins, over all switches' },
    minWindow: { value: 800, help: 'but at least this many for each switch: the 64 KiB that cbench writes at a time' },
    pairs: {
      value: 8,
      quick: 1,
      help: 'pairs of runs with and without host-tracker; with --repeats 0, only these run',
    },
    workers: { value: 0, help: "Weir's workers; 0 is its default" },
  },
};

type Run = () => Promise<Figures>;
type ThroughputBench = Bench<keyof typeof definition.flags>;

function loadOn(bench: ThroughputBench, name: string, changes: Partial<Job> & { port: number }): Run {
  const { seconds, switches, macs } = bench.settings;
  const job = { switches, macs, seconds, ...changes };
  const window = Math.max(bench.settings.minWindow, Math.floor(bench.settings.window / job.switches));
  return async () => {
    const { perSecond, cpuPercent, unanswered, wrong } = await startLoad('packets', { ...job, window }).result;
    bench.require(wrong === 0, `${name} sent ${wrong} responses that did not fit their request`);
    return { [RATE]: perSecond, 'generator CPU (%)': cpuPercent, unanswered };
  };
}

async function compareControllers(bench: ThroughputBench): Promise<void> {
  const { manySwitches, manyMacs, workers } = bench.settings;
  const weir = await startL2Switch(bench, workers);
  const ordinary = async (call: string): Promise<number> => {
    const args = ['--app', join(import.meta.dirname, 'subjects/ordinary-app.ts')];
    const options = { args, env: { ORDINARY_CALL: call }, workers: workers || ('default' as const) };
    return bench.keep(await startWeir(options)).openflowPort;
  };
  const [sending, adding] = [await ordinary('send'), await ordinary('addFlow')];
  const others = await startOthers(bench);

  const variants: Record<string, Partial<Job>> = { [`${WEIR}, OpenFlow 1.3`]: { version: '1.3' } };
  if (manySwitches > 0) variants[`${WEIR}, ${formatNumber(manySwitches)} switches`] = { switches: manySwitches };
  if (manyMacs > 0) variants[`${WEIR}, ${formatNumber(manyMacs)} MACs`] = { macs: manyMacs };

  const subject = (name: string, changes: Partial<Job>): [string, Run] => [
    name,
    loadOn(bench, name, { port: weir, ...changes }),
  ];
  await bench.measure(
    Object.fromEntries([
      subject(WEIR, {}),
      subject(SENDING, { port: sending }),
      subject(ADDING, { port: adding }),
      ...[...others].map(([name, port]) => subject(name, { port })),
      ...Object.entries(variants).map(([name, changes]) => subject(name, changes)),
    ]),
  );

  const ratio = (one: string, other: string): number => bench.median(one, RATE) / bench.median(other, RATE);
  for (const name of others.keys()) {
    if (name === CEILING) continue;
    const bounds = name === OS_KEN ? { [WEIR]: 50 } : { [WEIR]: 1.4, [SENDING]: 0.4, [ADDING]: 0.1 };
    for (const [ours, bound] of Object.entries(bounds))
      bench.target(`${ours} / ${name}`, ratio(ours, name), '>=', bound);
  }
  for (const name of Object.keys(variants)) bench.target(`${name} / ${WEIR}`, ratio(name, WEIR), '>=', 0.6);
}

/** Two fresh processes take turns, so that each has had the same work and the same pauses, and each goes first as often. */
async function weighHostTracker(bench: ThroughputBench): Promise<void> {
  const { workers, pairs, warmups } = bench.settings;
  const runs = {
    [ALONE]: loadOn(bench, ALONE, { port: await startL2Switch(bench, workers) }),
    [TRACKING]: loadOn(bench, TRACKING, { port: await startL2Switch(bench, workers, ['--app', 'host-tracker']) }),
  };
  for (let pair = 1 - warmups; pair <= pairs; pair++) {
    const figures: Record<string, Figures> = {};
    for (const name of pair % 2 === 0 ? [ALONE, TRACKING] : [TRACKING, ALONE]) figures[name] = await runs[name]();
    const ratio = figures[TRACKING][RATE] / figures[ALONE][RATE];
    bench.progress(
      `${TRACKING} / ${ALONE}, ${pair > 0 ? `pair ${pair} of ${pairs}` : 'warm-up'}: ${formatNumber(ratio)}`,
    );
    if (pair < 1) continue;
    for (const name of [ALONE, TRACKING]) bench.record(name, figures[name]);
    bench.record(PAIRS, { ratio });
  }
  bench.target(`${TRACKING} / ${ALONE}`, bench.median(PAIRS, 'ratio'), '>=', 0.9);
}

await benchmark(definition, async (bench) => {
  if (bench.settings.repeats > 0) await compareControllers(bench);
  if (bench.settings.pairs > 0) await weighHostTracker(bench);
});
