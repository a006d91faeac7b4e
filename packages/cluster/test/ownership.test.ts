import { needs, until } from '@weir/testkit';
import tap from 'tap';
import { Arena, deviceIds, etcdFor } from './support/members.ts';

/** Long enough never to run out on a busy machine, so that any change of owner is one that was decided on. */
const leaseMs = 120_000;

tap.test('ownership', { skip: needs('etcd') }, async (t) => {
  const etcd = await etcdFor(t);

  async function trio(t, devices) {
    const arena = new Arena(t, etcd);
    const members = await Promise.all(['a', 'b', 'c'].map((name) => arena.join(name, { leaseMs })));
    for (const device of devices) for (const member of members) arena.connect(member, device);
    return { arena, members };
  }

  t.test('every member agrees on one owner for each device', async (t) => {
    const { arena, members } = await trio(t, deviceIds(9));
    await arena.shared(members, [3, 3, 3]);
    const owners = Object.fromEntries(members.flatMap(({ name, owned }) => [...owned].map((device) => [device, name])));
    for (const { name, cluster, heard } of members) {
      const agrees = () => Object.entries(owners).every(([device, owner]) => cluster.owner(device)?.name === owner);
      await until(() => heard.size === 9 && agrees(), `${name} to know every owner`);
      const seats = ['a', 'b', 'c'].map((seat) => ({ name: seat, url: `http://${seat}`, devices: 3, protocol: 2 }));
      t.strictSame(cluster.view(), { mode: 'etcd', self: name, connected: true, members: seats, owners });
    }
    t.strictSame(arena.breaches, []);
  });

  t.test('only a member that a device is connected to owns it', async (t) => {
    const { arena, members } = await trio(t, []);
    const [a, b] = members;
    for (const device of deviceIds(5)) arena.connect(b, device);
    await arena.shared([b], [5]);
    arena.connect(a, 'openflow:1');
    await until(() => a.heard.has('openflow:1'), 'the newcomer to be told');
    b.withdraw.get('openflow:1')();
    await arena.shared([a, b], [1, 4]);
    a.withdraw.get('openflow:1')();
    arena.connect(a, 'openflow:1');
    await arena.shared([a], [1]);
    a.withdraw.get('openflow:1')();
    await until(() => b.cluster.owner('openflow:1') === undefined, 'the device to be vacant');
    t.strictSame(arena.breaches, []);
  });

  t.test('a member that stops hands over once it has yielded, without waiting for its lease', async (t) => {
    const { arena, members } = await trio(t, deviceIds(6));
    await arena.shared(members, [2, 2, 2]);
    members[0].yielding = () => new Promise((resolve) => setTimeout(resolve, 100));
    await members[0].cluster.stop();
    t.notOk(members[0].cluster.lease.held);
    await arena.shared(members, [0, 3, 3]);
    members[1].yielding = () => new Promise(() => {});
    await members[1].cluster.stop();
    await arena.shared([members[2]], [6]);
    t.strictSame(arena.breaches, [], 'a candidate that never yields is fenced by the lease');
  });

  t.test('a member that cannot reach etcd still stops, and its devices move when its lease ends', async (t) => {
    const arena = new Arena(t, etcd);
    const leaving = await arena.join('a', { devices: deviceIds(2), proxied: true });
    await arena.shared([leaving], [2]);
    leaving.proxy.cut();
    const staying = await arena.join('b', { devices: deviceIds(2), leaseMs });
    await leaving.cluster.stop();
    t.notOk(leaving.cluster.lease.held);
    await arena.shared([leaving, staying], [0, 2]);
    t.strictSame(arena.breaches, []);
  });

  t.test('a returning member gets its share by the fewest moves', async (t) => {
    const devices = deviceIds(30);
    const { arena, members } = await trio(t, devices);
    await arena.shared(members, [10, 10, 10]);
    await members[0].cluster.stop();
    await arena.shared(members, [0, 15, 15]);
    const before = arena.gains;
    members[0] = await arena.join('a', { devices, leaseMs });
    await arena.shared(members, [10, 10, 10]);
    t.equal(arena.gains - before, 10);
    t.strictSame(arena.breaches, []);
  });

  t.test("an application's election is neither counted nor moved", async (t) => {
    const arena = new Arena(t, etcd);
    const names = ['application/one', 'application/two', ...deviceIds(4)];
    const first = await arena.join('a', { devices: names, leaseMs });
    await arena.shared([first], [6]);
    const second = await arena.join('b', { devices: names, leaseMs });
    await arena.shared([first, second], [4, 2]);
    t.equal(second.cluster.owner('application/two').name, 'a');
    t.equal(second.cluster.owner('application/one').name, 'a');
    t.strictSame(Object.keys(second.cluster.view().owners).sort(), deviceIds(4));
  });

  t.test('ten thousand devices take few transactions', async (t) => {
    const revision = async () => Number((await etcd.members[0].call('/v3/kv/range', { key: 'AA==' })).header.revision);
    const before = await revision();
    const { arena, members } = await trio(t, deviceIds(10_000));
    await arena.shared(members, [3333, 3333, 3334]);
    await members[0].cluster.stop();
    await arena.shared(members, [0, 5000, 5000]);
    t.ok((await revision()) - before < 500);
    t.strictSame(arena.breaches, []);
  });
});
