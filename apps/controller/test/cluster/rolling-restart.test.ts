import { needs } from '@weir/testkit';
import tap from 'tap';
import { sharedBy, startRig } from './rig.ts';
import { startWorkload } from './workload.ts';

tap.test('the members restart in turn under continuous writes', { skip: needs('ovs', 'etcd') }, async (t) => {
  // No wait in this test outlasts such a lease, so devices must have been handed over.
  const rig = await startRig(t, { args: ['--etcd-lease', '600000'] });
  const workload = await startWorkload(t, rig);
  for (const member of rig.members) {
    const others = rig.members.filter((other) => other !== member);
    t.strictSame(await member.stop(), { code: 0, signal: null });
    await sharedBy(others, 6);
    await workload.progress(others);
    await member.restart();
    await sharedBy(rig.members, 6);
  }
  await workload.verify();
});
