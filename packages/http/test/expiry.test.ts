import { setImmediate } from 'node:timers/promises';
import t from 'tap';
import { ConfigIndexes } from '../src/api/entries/config-index.ts';
import { sendOutcome } from '../src/api/outcome.ts';

function indexing(t) {
  const reads = [];
  const followed = new Set();
  const indexes = new ConfigIndexes({
    get: async () => {},
    read({ node }) {
      reads.push(node);
      return [];
    },
    subscribe({ node }) {
      followed.add(node);
      return () => followed.delete(node);
    },
  });
  t.teardown(() => indexes.close());
  return { indexes, reads, followed };
}

t.test('four devices stay indexed, and a fifth displaces the one looked at longest ago', async (t) => {
  const { indexes, reads, followed } = indexing(t);
  for (const node of 'abcda') await indexes.of(node);
  t.equal(reads.join(''), 'abcd');
  await indexes.of('e');
  t.equal([...followed].join(''), 'acde');
});

t.test('an index goes 60 s after the last look, and is built again', async (t) => {
  const { indexes, reads, followed } = indexing(t);
  // Node's mock timers ignore refresh().
  const timer = { refresh: t.captureFn(() => {}), unref: () => timer };
  const timers = t.capture(globalThis, 'setTimeout', () => timer);
  await indexes.of('a');
  await indexes.of('a');
  timers.restore();
  const [[expire, delayMs]] = timers.args();
  t.same([delayMs, timer.refresh.calls.length, reads.length], [60_000, 2, 1], 'each look starts the time again');
  expire();
  t.equal(followed.size, 0);
  await indexes.of('a');
  t.equal(reads.length, 2);
});

for (const [lateMs, outcome] of [
  [5000, 'confirmed'],
  [5001, 'pending'],
]) {
  t.test(`a device whose turn comes ${lateMs} ms after the wait has run out is ${outcome}`, async (t) => {
    let now = 0;
    t.capture(performance, 'now', () => now);
    async function settle() {
      await setImmediate();
      now = 100 + lateMs;
      return { settled: true, total: 0, entries: [] };
    }
    const reply = { code: () => reply, type: () => reply, send: (body) => body };
    const targets = Array.from({ length: 65 }, (_, dpid) => ({ node: `openflow:${dpid}` }));
    const { devices } = await sendOutcome({ device: () => ({ settle }) }, reply, 1, targets, 100);
    t.same(
      devices.map((device) => device.outcome),
      [...Array(64).fill('confirmed'), outcome],
    );
  });
}
