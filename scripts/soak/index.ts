import { join } from 'node:path';
import { seededRandom, startWeir, until, type Weir } from '@weir/testkit';
import {
  type Bench,
  benchmark,
  type Figures,
  formatNumber,
  openDescriptors,
  residentMegabytes,
} from '../bench/harness/index.ts';
import { FLAT, growth, laterThirds } from './flatness.ts';
import { activities, keepDoing } from './mischief.ts';
import { Subject } from './subject.ts';

const SAMPLES = 60;
/** In a shorter run, heaps and caches are still on their way to their working size. */
const MIN_MINUTES_TO_JUDGE_MEMORY = 5;
/** Timers of polls and requests come and go. */
const SPARE_HANDLES = 32;

const definition = {
  name: 'soak',
  summary: 'Reconnects, floods, config writes, slow readers and killed workers, all at once and for a long time.',
  once: true,
  flags: {
    minutes: { value: 20, quick: 0.15, help: 'length of the run' },
    switches: { value: 500, quick: 30, help: 'switches' },
    killSeconds: { value: 30, quick: 3, help: 'time between two killed workers' },
    seed: { value: 1, help: 'seed of the random choices' },
  },
};

async function vitalSigns(weir: Weir): Promise<Figures> {
  const metrics = await weir.metrics();
  return {
    'resident (MB)': residentMegabytes(weir.pid).now,
    'worker heaps (MB)': metrics.sum('weir_worker_heap_bytes') / 2 ** 20,
    handles: metrics.sum('weir_worker_handles'),
    descriptors: openDescriptors(weir.pid),
  };
}

function judgeFlatness(bench: Bench, samples: Figures[], judgeMemory: boolean): void {
  for (const [name, part] of Object.entries(laterThirds(samples)))
    for (const sample of part) bench.record(name, sample);
  if (!judgeMemory) {
    bench.progress(`Memory is judged only in runs of ${MIN_MINUTES_TO_JUDGE_MEMORY} minutes or more.`);
    return;
  }
  for (const measure of Object.keys(samples[0])) {
    const ratio = growth(samples, measure);
    bench.target(`${measure}, last third / middle third`, ratio, '<=', FLAT);
    bench.require(ratio <= FLAT, `Not flat: ${measure} grew by a factor of ${formatNumber(ratio)}`);
  }
}

await benchmark(definition, async (bench) => {
  const { minutes, switches, killSeconds, seed } = bench.settings;
  const weir = bench.keep(
    await startWeir({ workers: 'default', args: ['--app', join(import.meta.dirname, 'application.ts')] }),
  );
  const subjects = Array.from({ length: switches }, (_, index) => new Subject(index + 1));
  const total = (key: 'returned' | 'outOfOrder'): number => subjects.reduce((sum, subject) => sum + subject[key], 0);
  await Promise.all(subjects.map(({ device }) => bench.keep(device).connect(weir.openflowPort, { reconnect: true })));
  await weir.waitForDevices(switches);
  const atRest = await vitalSigns(weir);

  const samples: Figures[] = [];
  async function sample(): Promise<void> {
    const signs = await vitalSigns(weir);
    const text = Object.entries(signs).map(([measure, value]) => `${formatNumber(value)} ${measure}`);
    bench.progress(`sample ${samples.push(signs)}: ${text.join(', ')}`);
  }
  const end = AbortSignal.timeout(Math.round(minutes * 60_000));
  const mischief = Object.entries(activities(weir, subjects, seededRandom(seed), killSeconds * 1000));
  await Promise.all([
    keepDoing({ pause: (minutes * 60_000) / SAMPLES, round: sample }, end),
    ...mischief.map(async ([name, activity]) => bench.record('done', { [name]: await keepDoing(activity, end) })),
  ]);

  bench.progress('waiting for calm');
  await weir.waitForDevices(switches);
  const unequal = (): string[] => subjects.filter((subject) => !subject.equalsConfig).map(({ device }) => device.id);
  await until(() => unequal().length === 0).catch(() => bench.require(false, `Not equal to config: ${unequal()}`));
  for (const measure of ['handles', 'descriptors']) {
    await until(async () => (await vitalSigns(weir))[measure] <= atRest[measure] * FLAT + SPARE_HANDLES).catch(() =>
      bench.require(false, `The ${measure} did not return to about ${atRest[measure]}`),
    );
  }

  const killed = (await weir.metrics()).sum('weir_worker_restarts_total');
  const [returned, outOfOrder] = [total('returned'), total('outOfOrder')];
  bench.record('outcome', { 'workers replaced': killed, 'frames returned': returned, 'out of order': outOfOrder });
  bench.record('outcome', { 'switches unequal to config': unequal().length });
  bench.require(outOfOrder === 0, `${outOfOrder} frames came back out of order or twice`);
  bench.require(returned > 0 && killed > 0, 'No frame came back, or no worker died: the run has shown nothing');
  bench.record('at rest, before', atRest);
  judgeFlatness(bench, samples, minutes >= MIN_MINUTES_TO_JUDGE_MEMORY);
  bench.record('at rest, after', await vitalSigns(weir));
});
