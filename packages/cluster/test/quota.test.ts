import { needs, until } from '@weir/testkit';
import tap from 'tap';
import { Arena, deviceIds, etcdFor } from './support/members.ts';

tap.test("owners stay under etcd's quota alarm, and elections go on after it", { skip: needs('etcd') }, async (t) => {
  const etcd = await etcdFor(t, { args: ['--quota-backend-bytes', String(4 * 2 ** 20)] });
  const [server] = etcd.members;
  const arena = new Arena(t, etcd);
  const devices = deviceIds(4);
  const members = [await arena.join('a', { devices }), await arena.join('b', { devices })];
  await arena.shared(members, [2, 2]);
  const { gains } = arena;

  await server.exceedQuota();
  const deadline = (member) => new Float64Array(member.cluster.lease.memory)[0];
  const before = members.map(deadline);
  await until(() => members.every((member, i) => deadline(member) > before[i] + 2000), 'a lease time of renewals');
  t.equal(arena.gains, gains);
  await arena.shared(members, [2, 2]);

  const joining = arena.join('c', { devices: deviceIds(6) });
  const { header } = await server.call('/v3/maintenance/status');
  await server.call('/v3/kv/compaction', { revision: header.revision, physical: true });
  await server.defragmentAndDisarm();
  await arena.shared([...members, await joining], [2, 2, 2]);
  t.strictSame(arena.breaches, []);
});
