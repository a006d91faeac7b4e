import { Ledger } from '@weir/sync';
import t from 'tap';
import { Poller } from '../../src/statistics/poller.ts';
import { Control } from '../../src/synchronizer/control.ts';
import { Synchronizer } from '../../src/synchronizer/synchronizer.ts';
import { stopClock } from '../clock.ts';
import { watch } from '../wire.ts';

const POLICY = { mode: 'keep', exemptCookies: [], bundles: false };
const EMPTY = { revision: 1, entries: [], retired: [], known: true, damaged: false };
const never = () => new Promise(() => {});

/** A synchronizer with no config yet. Each of its passes asks `dump` for the flows, and `needsMore` if it is done. */
function synchronize(t, { dump = async () => {}, needsMore = () => false } = {}) {
  const advance = stopClock(t);
  const ledger = new Ledger(() => 0);
  const rig = { advance, passes: 0 };
  ledger.needsReading = (kind) => kind === 'flow';
  const accept = ledger.accept.bind(ledger);
  ledger.accept = (draft) => {
    rig.passes++;
    return accept(draft);
  };
  Object.defineProperty(ledger, 'hasWork', { get: () => needsMore(rig.passes) });
  const follow = (_id, follower) => {
    rig.load = () => follower.snapshot(EMPTY);
    return () => {};
  };
  const device = {
    id: 'openflow:1',
    version: 4,
    log: { warn() {}, debug() {} },
    datastore: { values: { get() {}, subscribe: () => () => {} }, config: { follow } },
  };
  rig.synchronizer = new Synchronizer(device, POLICY, ledger, { refresh: dump });
  rig.control = new Control({ device, ledger, synchronizer: rig.synchronizer });
  rig.synchronizer.start();
  return rig;
}

async function loaded(t, behaviour) {
  const rig = synchronize(t, behaviour);
  await rig.advance();
  rig.load();
  await rig.advance();
  return rig;
}

t.test('a call waits 30 s for config to load', async (t) => {
  const rig = synchronize(t);
  const calls = [rig.control.status({}), rig.control.preview([]), rig.control.reconcile()].map(watch);
  await rig.advance(1);
  const later = watch(rig.control.status({}));
  await rig.advance(29_998);
  t.same(calls, Array(3).fill({ outcome: 'open' }));
  await rig.advance(1);
  t.same(
    calls.map(({ outcome, error }) => ({ outcome, message: error?.message })),
    Array(3).fill({ outcome: 'timeout', message: "the device's config did not load within 30000 ms" }),
  );
  rig.load();
  await rig.advance();
  t.equal(later.outcome, 'done');
});

t.test('a dry run waits 30 s for earlier changes to reach the switch', async (t) => {
  const { control, advance } = await loaded(t, { dump: never });
  const call = watch(control.preview([]));
  await advance(29_999);
  t.equal(call.outcome, 'open');
  await advance(1);
  t.match(call, { outcome: 'timeout', error: { message: 'earlier changes did not reach the switch' } });
});

t.test('the pause after a failure doubles up to 30 s, and a reconcile request ends it', async (t) => {
  let tries = 0;
  const dump = () => Promise.reject(new Error(`failure ${++tries}`));
  const { synchronizer, advance } = await loaded(t, { dump });
  for (const pause of [250, 500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000]) {
    const before = tries;
    await advance(pause - 1);
    const early = tries - before;
    await advance(1);
    t.same([early, tries - before], [0, 1], `${pause} ms`);
  }
  await synchronizer.reconcile();
  t.equal(tries, 11);
});

t.test('a switch may need 16 passes', async (t) => {
  const { synchronizer, passes } = await loaded(t, { needsMore: (passes) => passes < 16 });
  t.same([passes, synchronizer.state], [16, 'idle']);
});

t.test('one that needs 17 counts as a failure', async (t) => {
  const { synchronizer, passes } = await loaded(t, { needsMore: (passes) => passes < 17 });
  t.same([passes, synchronizer.state], [16, 'backing-off']);
  t.match(synchronizer.lastError.message, 'still differs from config after 16 passes');
});

t.test('giving up a device waits a second for the pass that is under way', async (t) => {
  const { synchronizer, advance } = await loaded(t, { dump: never });
  const stop = watch(synchronizer.stop());
  await advance(999);
  t.equal(stop.outcome, 'open');
  await advance(1);
  t.equal(stop.outcome, 'done');
});

// The pause follows a running average, which after one round is half of that round.
for (const [roundMs, pauseMs] of [
  [1998, 999],
  [2002, 1000],
]) {
  t.test(`with a longest pause of 1000 ms, a round of ${roundMs} ms is followed by one of ${pauseMs}`, async (t) => {
    const advance = stopClock(t);
    let rounds = 0;
    const putStatistics = () => new Promise((resolve) => setTimeout(resolve, roundMs));
    const device = { datastore: { values: { get() {} }, operational: { putStatistics } } };
    const peers = { configLoaded: Promise.resolve(), isStreaming: () => false, onRead: () => rounds++ };
    const poller = new Poller(device, { intervalMs: 100, maxIntervalMs: 1000, kinds: [] }, peers);
    poller.start();
    await advance();
    await advance(roundMs);
    await advance(pauseMs - 1);
    t.equal(rounds, 1);
    await advance(1);
    t.equal(rounds, 2);
    poller.stop();
  });
}
