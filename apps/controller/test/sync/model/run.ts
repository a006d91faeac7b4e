import { parseArgs } from 'node:util';
import { startOvs } from '@weir/testkit';
import { runModel } from './rounds.ts';
import { openVswitchTargets, simulatedTargets } from './targets.ts';

const HELP = `Checks the synchronizer's four rules under random edits and faults, for longer than the tests do.

  node apps/controller/test/sync/model/run.ts [options]

  --switch simulated|ovs   every profile of the simulated switch, or Open vSwitch on 1.3 and 1.0 (default: ovs)
  --steps N                how many steps in all, shared among the switches (default: 10000)
  --seed N                 (default: 1)
  --bridges N              how many Open vSwitch bridges run side by side (default: 8)
  --minutes N              stop after the round in which this time runs out
  --patience SECONDS       how long a status may stay wrong before that counts as a violation (default: 60)`;
const STEPS_PER_ROUND = 125;

const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: {
    ...{ switch: text('ovs'), steps: text('10000'), seed: text('1'), bridges: text('8') },
    ...{ minutes: text('Infinity'), patience: text('60'), help: { type: 'boolean' } },
  },
});
if (values.help || !['ovs', 'simulated'].includes(values.switch)) {
  console.log(HELP);
  process.exit(values.help ? 0 : 2);
}

const ovs = values.switch === 'ovs' ? await startOvs() : undefined;
try {
  const targets = ovs ? openVswitchTargets(ovs, Number(values.bridges)) : simulatedTargets();
  const perRound = STEPS_PER_ROUND * targets.length;
  const seen = await runModel(targets, {
    seed: Number(values.seed),
    steps: STEPS_PER_ROUND,
    rounds: Math.ceil(Number(values.steps) / perRound),
    pollMs: 25 * targets.length,
    patience: 1000 * Number(values.patience),
    onRound(round) {
      console.log(
        `${round * perRound} steps and ${round} restarts without a violation, in ${Math.round(performance.now() / 1000)} s`,
      );
      return performance.now() < 60_000 * Number(values.minutes);
    },
  });
  console.table(seen);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await ovs?.stop();
}
