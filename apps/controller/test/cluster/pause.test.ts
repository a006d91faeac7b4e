import { needs } from '@weir/testkit';
import tap from 'tap';
import { isOwnersWrite, sharedBy, startRig } from './rig.ts';
import { startWorkload } from './workload.ts';

tap.test('an owner is paused, and wakes with work to do', { skip: needs('ovs', 'etcd') }, async (t) => {
  const rig = await startRig(t, { args: ['--lldp-interval', '200'] });
  const [a, b, c] = rig.members;
  const workload = await startWorkload(t, rig);
  const owners = await sharedBy(rig.members, 6);

  a.signal('SIGSTOP');
  await sharedBy([b, c], 6);
  await workload.progress([b, c]);
  const calls = Object.keys(owners)
    .filter((id) => owners[id] === a.name)
    .map((id) => a.post(`/api/devices/${id}/reconcile`));
  const wokenAt = Date.now();
  a.signal('SIGCONT');

  for (const { status, text } of await Promise.all(calls)) {
    t.ok(
      status < 300 || ([409, 503].includes(status) && /\bown|not connected/.test(text)),
      `a call that waited is passed to the new owner or fails clearly: ${status} ${text}`,
    );
  }
  const timeOf = ({ time }) => new Date(time).getTime();
  const rejoinedAt = timeOf(await a.waitForLog((line) => line.msg === 'joined the cluster' && timeOf(line) >= wokenAt));
  await sharedBy(rig.members, 6);
  await workload.verify();
  const early = rig.traffic().filter(({ member, time }) => member === a && time >= wokenAt && time < rejoinedAt);
  t.strictSame(
    early.filter(isOwnersWrite).map(({ type, text }) => type + text),
    [],
    'it did not act on its old lease',
  );
});
