import { until } from '@weir/testkit';
import t from 'tap';
import { runAfter } from '../../src/statistics/timetable.ts';

const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;

t.test('any number of times share one timer, which goes with the last task', async (t) => {
  const before = timers();
  const cancels = Array.from({ length: 100 }, (_, index) => runAfter(60_000 - 100 * index, 30, t.fail));
  t.equal(timers(), before + 1);
  for (const cancel of cancels) cancel();
  t.equal(timers(), before);
});

t.test('tasks run once, in the order they are due, unless cancelled', async (t) => {
  const ran = [];
  const [, , cancel] = [400, 200, 0, 600].map((delay) => runAfter(delay, 5, () => ran.push(delay)));
  cancel();
  await until(() => ran.includes(600), 'the last task');
  t.same(ran, [200, 400, 600]);
});
