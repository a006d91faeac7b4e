import { needs, startOvs } from '@weir/testkit';
import t from 'tap';
import { runModel } from './model/rounds.ts';
import { openVswitchTargets, simulatedTargets } from './model/targets.ts';

/** A run in which nothing went wrong would prove little. */
function assertEventful(t, seen, events) {
  for (const event of events)
    t.ok(
      seen.some((each) => each[event] > 0),
      `it came across: ${event}`,
    );
}

t.test('the four rules hold on every profile of the simulated switch', async (t) => {
  const seen = await runModel(simulatedTargets(), { seed: 1, rounds: 2, steps: 30 });
  const events = ['confirmed', 'failed', 'not-connected', 'old version kept', 'expired', 'drift', 'twin', 'backed off'];
  assertEventful(t, seen, events);
});

t.test('they hold on Open vSwitch, on 1.3 and 1.0', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const seen = await runModel(openVswitchTargets(ovs, 4), { seed: 1, rounds: 1, steps: 40 });
  assertEventful(t, seen, ['confirmed', 'failed', 'old version kept', 'drift']);
});
