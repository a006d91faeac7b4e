import t from 'tap';
import { ServiceStack } from '../src/device/service-stack.ts';

function services(trace, faults = {}) {
  const step = (what) => async () => {
    trace.push(what);
    await faults[what]?.();
  };
  return ['device', 'role', 'statistics', 'rpc'].map((name) => ({
    name,
    start: step(`+${name}`),
    stop: step(`-${name}`),
  }));
}

const fail = () => Promise.reject(new Error('no'));

t.test('services stop in reverse, past one that fails to', async (t) => {
  const trace = [];
  const stack = new ServiceStack((name) => trace.push(`${name}!`));
  await stack.start(services(trace, { '-statistics': fail }), new AbortController().signal);
  await stack.stop();
  t.equal(trace.join(' '), '+device +role +statistics +rpc -rpc -statistics statistics! -role -device');
});

t.test('a failed start stops those before it and starts no more', async (t) => {
  const trace = [];
  const started = new ServiceStack(t.fail).start(
    services(trace, { '+statistics': fail }),
    new AbortController().signal,
  );
  await t.rejects(started, /the statistics service failed to start: no/);
  t.equal(trace.join(' '), '+device +role +statistics -role -device');
});

t.test('so does losing ownership during the start', async (t) => {
  const trace = [];
  const term = new AbortController();
  await t.rejects(new ServiceStack(t.fail).start(services(trace, { '+role': () => term.abort() }), term.signal));
  t.equal(trace.join(' '), '+device +role -role -device');
});
