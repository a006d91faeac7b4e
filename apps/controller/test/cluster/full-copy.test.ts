import { needs, SimulatedSwitch, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, sharedBy, startMembers, WITH_SMALL_FILES } from './rig.ts';

tap.test(
  'a member with no room for its copy of config exits, and others take over',
  { skip: needs('etcd') },
  async (t) => {
    const [a, b] = (await startMembers(t)).members;
    await a.restart({ command: WITH_SMALL_FILES });
    const device = new SimulatedSwitch();
    t.teardown(() => device.stop());
    await device.connect(a.openflowPort);
    await sharedBy([a], 1);
    await device.connect(b.openflowPort);

    const flow = Array.from({ length: 10_000 }, (_, i) => flowOf(i + 1, 1));
    t.equal((await b.put(`/api/devices/${device.id}/config`, { flow })).status, 200);
    await until(() => !a.running, 'the member to exit');
    t.match(await a.exited, { code: 1 });
    t.match(a.stderr, /^weir: .*the disk has no room/);
    await until(() => device.flowCount === flow.length, 'the other member to program the switch');
  },
);
