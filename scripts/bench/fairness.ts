import { benchmark, type Figures } from './harness/index.ts';
import { startLoad } from './load/jobs.ts';
import { startL2Switch } from './subjects/controllers.ts';

const P99 = 'echo p99 (ms)';
/** The flood is ended when the echoes are, long before this. */
const FLOOD_SECONDS = 1800;

const definition = {
  name: 'fairness',
  summary: 'Echo round trips of quiet switches while another switch floods l2switch with packet-ins.',
  flags: {
    seconds: { value: 3, quick: 0.5, help: 'length of a run' },
    switches: { value: 15, help: 'quiet switches' },
    window: { value: 131_072, help: 'unanswered packet-ins of the flooding switch' },
  },
};

await benchmark(definition, async (bench) => {
  const { seconds, switches, window } = bench.settings;

  async function runOnce(port: number): Promise<Figures> {
    const flood = startLoad('packets', { port, switches: 1, window, seconds: FLOOD_SECONDS });
    await flood.started();
    const { p50, p99, max } = await startLoad('echoes', { port, switches, seconds }).result;
    flood.finish();
    const { perSecond } = await flood.result;
    return { 'echo p50 (ms)': p50, [P99]: p99, 'echo max (ms)': max, 'flood responses/s': perSecond };
  }

  const [spread, together] = [await startL2Switch(bench, 0), await startL2Switch(bench, 1)];
  const subjects = { 'default workers': () => runOnce(spread), 'all on one worker': () => runOnce(together) };
  await bench.measure(subjects);
  for (const name of Object.keys(subjects)) bench.target(`${P99}, ${name}`, bench.median(name, P99), '<', 50);
});
