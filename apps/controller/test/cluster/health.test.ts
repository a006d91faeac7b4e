import { needs, until } from '@weir/testkit';
import tap from 'tap';
import { connectToAll, flowOf, flowPath, startMembers } from './rig.ts';

async function shows(member, kinds) {
  const own = async () => (await member.json('/api/alarms')).filter((alarm) => alarm.member === member.name);
  await until(
    async () =>
      (await own())
        .map(({ kind }) => kind)
        .sort()
        .join() === kinds.join(),
    `${kinds} at ${member.name}`,
  );
  const metrics = await member.metrics();
  const figures = ['weir_alarms', 'weir_ready', 'weir_config_writable'].map((name) => metrics.sum(name));
  return [(await member.get('/readyz')).status, ...figures];
}

tap.test('an outage and a restore of etcd show in alarms, metrics and /readyz', { skip: needs('etcd') }, async (t) => {
  const { etcd, members } = await startMembers(t, { args: ['--no-lldp'] });
  const { device, links, master } = await connectToAll(t, members, { dpid: 1 });
  const write = (member, priority) =>
    member.put(`${flowPath(device.id, priority)}?wait`, { flow: [flowOf(priority, 1)] });
  await master();
  await until(async () => (await write(members[0], 1)).status === 200, 'a first write');

  const earlier = { key: btoa('/weir/cluster/members/earlier'), value: btoa(JSON.stringify({ url: members[1].url })) };
  await etcd.members[0].call('/v3/kv/put', earlier);
  await members[0].waitForLog(({ alarm, msg }) => alarm === 'member-outdated' && msg.includes('earlier'));
  await etcd.members[0].call('/v3/kv/deleterange', { key: earlier.key });
  const snapshot = await etcd.snapshot();

  await etcd.members[0].kill();
  t.strictSame(await shows(members[0], ['etcd-unreachable', 'no-lease']), [503, 2, 0, 0]);
  t.equal((await members[0].metrics()).sum('weir_cluster_connected'), 0);
  await etcd.members[0].start();
  for (const member of members) t.strictSame(await shows(member, []), [200, 0, 1, 1]);
  await until(async () => (await write(members[0], 2)).status === 200, 'a second write');

  const owner = members[links.indexOf(await master())];
  const other = members.find((member) => member !== owner);
  await Promise.all(members.map((member) => member.get(`${flowPath(device.id, 2)}?content=config`)));
  await etcd.restore(snapshot);
  t.strictSame(await shows(owner, ['etcd-diverged']), [503, 1, 0, 0]);
  await other.restart();
  await device.connect(other.openflowPort);
  await until(async () => (await write(other, 3)).status === 200, 'the restarted member to take the switch');
  t.ok(device.flows().some(({ priority }) => priority === 3));
});
