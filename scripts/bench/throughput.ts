import { benchmark, type Figures, formatNumber } from './harness/index.ts';
import { type Job, startLoad } from './load/jobs.ts';
import { CEILING, OS_KEN, startL2Switch, startOthers, WEIR } from './subjects/controllers.ts';

const RATE = 'responses/s';
const TRACKING = `${WEIR}, with host-tracker`;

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
    workers: { value: 0, help: "Weir's workers; 0 is its default" },
  },
};

await benchmark(definition, async (bench) => {
  const { seconds, switches, macs, manySwitches, manyMacs, workers } = bench.settings;
  const weir = await startL2Switch(bench, workers);
  const tracking = await startL2Switch(bench, workers, ['--app', 'host-tracker']);
  const others = await startOthers(bench);

  const variants: Record<string, Partial<Job>> = { [`${WEIR}, OpenFlow 1.3`]: { version: '1.3' } };
  if (manySwitches > 0) variants[`${WEIR}, ${formatNumber(manySwitches)} switches`] = { switches: manySwitches };
  if (manyMacs > 0) variants[`${WEIR}, ${formatNumber(manyMacs)} MACs`] = { macs: manyMacs };

  function subject(name: string, changes: Partial<Job>): [string, () => Promise<Figures>] {
    const job = { port: weir, switches, macs, seconds, ...changes };
    const window = Math.max(bench.settings.minWindow, Math.floor(bench.settings.window / job.switches));
    const runOnce = async (): Promise<Figures> => {
      const { perSecond, cpuPercent, unanswered, wrong } = await startLoad('packets', { ...job, window }).result;
      bench.require(wrong === 0, `${name} sent ${wrong} responses that did not fit their request`);
      return { [RATE]: perSecond, 'generator CPU (%)': cpuPercent, unanswered };
    };
    return [name, runOnce];
  }

  await bench.measure(
    Object.fromEntries([
      subject(WEIR, {}),
      subject(TRACKING, { port: tracking }),
      ...[...others].map(([name, port]) => subject(name, { port })),
      ...Object.entries(variants).map(([name, changes]) => subject(name, changes)),
    ]),
  );

  const ratio = (one: string, other: string): number => bench.median(one, RATE) / bench.median(other, RATE);
  for (const name of others.keys()) {
    if (name !== CEILING) bench.target(`${WEIR} / ${name}`, ratio(WEIR, name), '>=', name === OS_KEN ? 50 : 1);
  }
  bench.target(`${TRACKING} / ${WEIR}`, ratio(TRACKING, WEIR), '>=', 0.9);
  for (const name of Object.keys(variants)) bench.target(`${name} / ${WEIR}`, ratio(name, WEIR), '>=', 0.6);
});
