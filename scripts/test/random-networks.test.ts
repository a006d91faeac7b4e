import { needs } from '@weir/testkit';
import t from 'tap';
import { runTrial } from '../networks/trial.ts';

for (const [seed, changes] of [
  [1, ['roam', 'roam', 'fail']],
  [2, ['fail', 'roam', 'repair']],
]) {
  t.test(`random network ${seed}: ${changes.join(', ')}`, { skip: needs('mininet') }, async (t) => {
    await t.resolves(runTrial({ seed, maxSwitches: 5, changes, report: (text) => t.comment(text) }));
  });
}
