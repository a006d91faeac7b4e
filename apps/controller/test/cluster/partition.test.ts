import { needs, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, isOwnersWrite, sharedBy, startRig } from './rig.ts';
import { startWorkload } from './workload.ts';

tap.test('an owner is cut off from etcd, but not from its switches', { skip: needs('ovs', 'etcd') }, async (t) => {
  const rig = await startRig(t, { args: ['--lldp-interval', '200'] });
  const [a, b, c] = rig.members;
  const workload = await startWorkload(t, rig);

  a.proxy.cut();
  await sharedBy([b, c], 6);
  const deposedAt = rig.traffic().length;
  await workload.progress([b, c]);
  t.match(await a.json('/api/cluster'), { connected: false });
  const refused = await a.put(flowPath('openflow:99', 1), { flow: [flowOf(1, 1)] });
  t.match(refused, { status: 503, text: /etcd is out of reach/ });
  t.equal((await a.get(`${flowPath('openflow:1', 1)}?content=config`)).status, 200, 'it still reads config');
  const written = rig.traffic().slice(deposedAt).filter(isOwnersWrite);
  t.strictSame(new Set(written.map(({ member }) => member.name)), new Set(['b', 'c']), 'only the others write');

  a.proxy.heal();
  await until(async () => (await a.json('/api/cluster')).connected, 'it to reach etcd again');
  await sharedBy(rig.members, 6);
  await workload.verify();
});
