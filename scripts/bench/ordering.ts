import { join } from 'node:path';
import type { Scope } from '@weir/engine';
import { startWeir } from '@weir/testkit';
import { benchmark, type Figures } from './harness/index.ts';
import { startLoad } from './load/jobs.ts';
import { orderingVerdict } from './load/sequence.ts';

const APPLICATION = join(import.meta.dirname, 'subjects/ordering-app.ts');

const definition = {
  name: 'ordering',
  summary:
    "Numbered packet-ins pass through a user's application; each must come in order, once, or be counted as dropped.",
  repeats: 1,
  warmups: 0,
  flags: {
    messages: { value: 10_000_000, quick: 100_000, help: 'packet-ins in a run, over all switches' },
    switches: { value: 256, quick: 16, help: 'switches' },
    window: { value: 512, help: 'unanswered packet-ins per switch, in the runs that must wait and are not overloaded' },
    workers: { value: 0, help: "Weir's workers; 0 is its default" },
  },
};

await benchmark(definition, async (bench) => {
  const { switches, window, workers } = bench.settings;
  const messages = Math.ceil(bench.settings.messages / switches);

  async function runOnce(
    scope: Scope,
    handler: 'sync' | 'async',
    version: '1.0' | '1.3',
    window: number,
  ): Promise<Figures> {
    const options = { args: ['--app', APPLICATION], env: { ORDERING_HANDLER: handler, ORDERING_SCOPE: scope } };
    const weir = bench.keep(await startWeir({ ...options, workers: workers || 'default' }));
    const counts = await startLoad('numbered', { port: weir.openflowPort, version, switches, messages, window }).result;
    const dropped = (await weir.metrics()).sum('weir_dropped_messages_total', { reason: 'backlog' });
    await weir.stop();

    const verdict = orderingVerdict(counts.sent, dropped, counts);
    for (const [fault, count] of Object.entries(verdict))
      bench.require(count === 0, `${scope}, ${handler}: ${count} ${fault}`);
    return {
      sent: counts.sent,
      'dropped and counted': dropped,
      ...verdict,
      'delivered/s': counts.delivered / counts.seconds,
    };
  }

  await bench.measure({
    'sync handler, 1.0': () => runOnce('worker', 'sync', '1.0', messages),
    'async handler, 1.3': () => runOnce('worker', 'async', '1.3', window),
    'async handler, overloaded': () => runOnce('worker', 'async', '1.3', messages),
    'network scope, sync, 1.0': () => runOnce('network', 'sync', '1.0', window),
    'network scope, async, 1.3': () => runOnce('network', 'async', '1.3', window),
    'network scope, overloaded': () => runOnce('network', 'async', '1.3', messages),
  });
});
