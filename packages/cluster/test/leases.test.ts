import { Child, freePort, needs, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { NameTakenError } from '../src/index.ts';
import { Arena, deviceIds, etcdFor } from './support/members.ts';

const skip = needs('etcd');
const devices = deviceIds(4);

tap.test('a member that is cut off loses the right to write before another gains it', { skip }, async (t) => {
  const arena = new Arena(t, await etcdFor(t));
  const far = await arena.join('far', { devices, proxied: true });
  await arena.shared([far], [4]);
  const near = await arena.join('near', { devices });
  const stuck = Promise.withResolvers();
  far.yielding = () => stuck.promise;
  far.proxy.cut();
  await arena.shared([near], [4]);
  t.match([far.cluster.lease.held, far.cluster.view().connected], [false, false]);

  far.proxy.heal();
  await until(() => far.cluster.owner(devices[0])?.name === 'near', 'it to hear of the new owner');
  t.notOk(far.cluster.lease.held, 'it has no lease while any of its old owners has not yielded');
  stuck.resolve();
  await arena.shared([far, near], [2, 2]);
  t.strictSame(arena.breaches, []);
});

tap.test('a name is refused while its holder lives, and free once it is dead', { skip }, async (t) => {
  const arena = new Arena(t, await etcdFor(t));
  const first = await arena.join('twin', { devices, proxied: true });
  const error = await arena.join('twin').catch((thrown) => thrown);
  t.type(error, NameTakenError);
  t.match(error.message, /running member at http:\/\/twin is named "twin" already/);
  await arena.shared([first], [4]);

  first.proxy.reset();
  await arena.shared([await arena.join('twin', { devices })], [4]);
  t.strictSame(arena.breaches, []);
});

tap.test('nobody owns a device while etcd is down, and all have an owner again after', { skip }, async (t) => {
  const etcd = await etcdFor(t, { members: 3 });
  const arena = new Arena(t, etcd);
  const leader = await etcd.leader();
  const endpoints = [leader.url, ...etcd.urls];
  const members = [await arena.join('a', { devices, endpoints }), await arena.join('b', { devices, endpoints })];
  await arena.shared(members, [2, 2]);

  await leader.kill();
  for (const member of members) for (const device of ['openflow:5', 'openflow:6']) arena.connect(member, device);
  await arena.shared(members, [3, 3]);

  await (await etcd.leader()).kill();
  await arena.shared(members, [0, 0]);
  await leader.start();
  await arena.shared(members, [3, 3]);
  t.strictSame(arena.breaches, []);
});

tap.test('a lease that etcd has ended early stops writes at once, not at its deadline', { skip }, async (t) => {
  const etcd = await etcdFor(t);
  const arena = new Arena(t, etcd);
  // The next renewal comes after a fifth of this, long before the deadline.
  const member = await arena.join('a', { devices, leaseMs: 15_000 });
  await arena.shared([member], [4]);
  const stuck = Promise.withResolvers();
  member.yielding = () => stuck.promise;
  const { leases } = await etcd.members[0].call('/v3/lease/leases');
  await etcd.members[0].call('/v3/lease/revoke', leases[0]);
  await until(() => !member.cluster.connected, 'the member to notice');
  t.notOk(member.cluster.lease.held);
  stuck.resolve();
  await arena.shared([member], [4]);
});

tap.test('a gRPC proxy is refused with the reason', { skip }, async (t) => {
  const etcd = await etcdFor(t);
  const address = `127.0.0.1:${await freePort()}`;
  const flags = ['--endpoints', etcd.url, '--listen-addr', address, '--advertise-client-url', address];
  const proxy = new Child('etcd', ['grpc-proxy', 'start', ...flags, '--data-dir', tempDir('proxy')]);
  t.teardown(() => proxy.kill());
  await t.rejects(new Arena(t, etcd).join('a', { endpoints: [`http://${address}`] }), {
    code: 'unusable',
    message: /gRPC proxy.*give --etcd the servers themselves/,
  });
});
