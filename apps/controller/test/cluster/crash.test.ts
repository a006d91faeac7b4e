import { needs } from '@weir/testkit';
import tap from 'tap';
import { sharedBy, startRig } from './rig.ts';
import { startWorkload } from './workload.ts';

tap.test('an owner is killed under continuous writes', { skip: needs('ovs', 'etcd') }, async (t) => {
  const rig = await startRig(t);
  const [a, b, c] = rig.members;
  const workload = await startWorkload(t, rig);

  await a.kill('SIGKILL');
  await sharedBy([b, c], 6);
  await workload.progress([b, c]);

  // The second is back before its old lease has run out.
  await Promise.all([a.restart(), b.restart({ signal: 'SIGKILL' })]);
  await sharedBy(rig.members, 6);
  await workload.verify();
});
