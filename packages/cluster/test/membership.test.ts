import { mock } from 'node:test';
import t from 'tap';
import { Membership } from '../src/etcd/membership.ts';

/** A member whose lease clock the test sets. `txn` stands for etcd, where every lease is 2 s long. */
function member(t, txn) {
  const rig = { now: 0, deadlines: [] };
  const clock = mock.method(process, 'hrtime', () => [0, rig.now * 1e6]);
  t.teardown(() => clock.mock.restore());
  rig.membership = new Membership({
    name: 'a',
    leaseMs: 2000,
    etcd: {
      txn: async (request) => ({ succeeded: true, replies: [{ keys: txn(rig, request) }] }),
      grant: async () => 'lease',
      keepAlive: async () => ({ seconds: 2 }),
      leaseLength: async () => 2,
      revoke: async () => {},
    },
    lease: { holdUntil: (deadline) => rig.deadlines.push(deadline) },
    log: { info() {}, warn() {} },
    onChange: async () => {},
  });
  t.teardown(() => rig.membership.leave());
  return rig;
}

t.test('a renewal gives the right to write for 7/8 of the lease', async (t) => {
  const { membership, deadlines } = member(t, () => []);
  await membership.start('http://a');
  t.equal(deadlines[0], 1750);
});

/** The name's holder is still there after this long, and gone at the next look. */
function heldFor(ms) {
  const times = [0, ms];
  return (rig) => {
    if (times.length === 0) return [];
    rig.now = times.shift();
    return [{ lease: 'other', value: '{"url":"http://b"}' }];
  };
}

t.test('a name is waited for through two leases and a second', async (t) => {
  await t.resolves(member(t, heldFor(5000)).membership.start('http://a'));
});

t.test('and is then refused', async (t) => {
  await t.rejects(member(t, heldFor(5001)).membership.start('http://a'), { name: 'NameTakenError' });
});
