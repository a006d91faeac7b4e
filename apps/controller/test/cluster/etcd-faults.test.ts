import { needs, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, sharedBy, startRig } from './rig.ts';
import { startWorkload } from './workload.ts';

tap.test('etcd loses its leader, and then its quorum', { skip: needs('ovs', 'etcd') }, async (t) => {
  const rig = await startRig(t, { etcdMembers: 3 });
  const { etcd, members, bridges } = rig;
  const workload = await startWorkload(t, rig);
  const hellos = () => rig.traffic().filter(({ type }) => type === 'HELLO').length;
  const connections = hellos();

  const first = await etcd.leader();
  await first.kill();
  await workload.progress();

  const second = await etcd.leader();
  await second.kill();
  for (const member of members) {
    await until(async () => !(await member.json('/api/cluster')).connected, `${member.name} to miss etcd`);
    t.equal((await member.put(flowPath('openflow:99', 1), { flow: [flowOf(1, 1)] })).status, 503);
    t.equal((await member.get(`${flowPath('openflow:1', 1)}?content=config`)).status, 200);
    t.equal((await member.devices()).length, 6);
  }
  for (const bridge of bridges) t.ok((await bridge.flows()).length > 20, `${bridge.id} keeps its flows`);

  await Promise.all([first.start(), second.start()]);
  await sharedBy(members, 6);
  await workload.verify();
  t.equal(hellos(), connections, 'no switch had to connect again');
});
