import { needs, runWeir, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { connectToAll, flowOf, flowPath, sharedBy, startMembers } from './rig.ts';

tap.test('members on leases of the default length', { skip: needs('etcd') }, async (t) => {
  const { etcd, members } = await startMembers(t);

  t.test('a deposed member does not take the switch back when it wakes', async (t) => {
    const { device, links, master } = await connectToAll(t, members, { dpid: 11 });
    const old = await master();
    const sleeper = members[links.indexOf(old)];
    sleeper.signal('SIGSTOP');
    await until(() => links.find((link) => link !== old && link.role === 'master'), 'a successor');
    const asked = old.count('roleRequest');
    const others = members.filter((member) => member !== sleeper);
    await others[0].put(flowPath(device.id, 5), { flow: [flowOf(5, 1)] });
    // Another lease cannot make it the owner again, so any request for the role would rest on the old one.
    sleeper.proxy.cut();
    sleeper.signal('SIGCONT');
    await until(() => old.count('roleRequest') >= asked + 2 && device.flowCount === 1, 'it to ask for a role');
    t.equal(old.role, 'slave');
    t.equal(old.count('flowMod'), 0);
    sleeper.proxy.heal();
    await sharedBy(members, 1);
  });

  t.test('a second member of the same name is refused in one line', async (t) => {
    const listeners = ['--openflow', '127.0.0.1:0', '--http', '127.0.0.1:0', '--workers', '1'];
    const { code, stderr } = await runWeir([
      ...listeners,
      '--data',
      tempDir('twin'),
      '--etcd',
      etcd.url,
      '--name',
      'b',
    ]);
    t.equal(code, 1);
    t.equal(stderr, `weir: a running member at ${members[1].url} is named "b" already; give each its own --name\n`);
  });
});
