import { benchmark, type Figures } from './harness/index.ts';
import { startLoad } from './load/jobs.ts';
import { CEILING, OS_KEN, startL2Switch, startOthers, WEIR } from './subjects/controllers.ts';

const RATE = 'responses/s';

const definition = {
  name: 'latency',
  summary: 'Round trips through l2switch when each switch waits for its response, beside other controllers.',
  peers: true,
  flags: {
    seconds: { value: 3, quick: 0.5, help: 'length of a run' },
    switches: { value: 16, help: 'switches' },
    macs: { value: 1000, help: 'source addresses per switch' },
    workers: { value: 0, help: "Weir's workers; 0 is its default" },
  },
};

await benchmark(definition, async (bench) => {
  const { seconds, switches, macs, workers } = bench.settings;
  const ports = new Map([[WEIR, await startL2Switch(bench, workers)], ...(await startOthers(bench))]);

  async function runOnce(name: string, port: number): Promise<Figures> {
    const { perSecond, roundTrips, wrong, unanswered } = await startLoad('packets', { port, switches, macs, seconds })
      .result;
    bench.require(wrong + unanswered === 0, `${name}: ${wrong} wrong responses, ${unanswered} missing`);
    return { [RATE]: perSecond, 'p50 (µs)': roundTrips.p50 * 1000, 'p99 (µs)': roundTrips.p99 * 1000 };
  }

  await bench.measure(Object.fromEntries([...ports].map(([name, port]) => [name, () => runOnce(name, port)])));

  for (const name of ports.keys().filter((each) => each !== WEIR && each !== CEILING)) {
    bench.target(
      `${WEIR} / ${name}`,
      bench.median(WEIR, RATE) / bench.median(name, RATE),
      '>=',
      name === OS_KEN ? 3 : 1,
    );
  }
});
