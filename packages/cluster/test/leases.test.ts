import { needs, until } from '@weir/testkit';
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
