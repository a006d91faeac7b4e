import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';

/** Stops `setTimeout` and `performance.now` for one test. The function returned moves both, and lets promises settle. */
export function stopClock(t) {
  let now = 0;
  mock.timers.enable({ apis: ['setTimeout'] });
  const reading = mock.method(performance, 'now', () => now);
  t.teardown(() => {
    mock.timers.reset();
    reading.mock.restore();
  });
  return async (ms = 0) => {
    await setImmediate();
    now += ms;
    mock.timers.tick(ms);
    await setImmediate();
  };
}
