import { needs, runWeir, SimulatedSwitch, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, sharedBy, startMembers } from './rig.ts';

tap.test('mastership among three members', { skip: needs('etcd') }, async (t) => {
  const { etcd, members } = await startMembers(t);

  async function connect(t, options) {
    const device = new SimulatedSwitch(options);
    t.teardown(() => device.stop());
    const links = await Promise.all(members.map((member) => device.connect(member.openflowPort)));
    const master = () =>
      until(() => {
        const roles = links.filter((link) => !link.closed).map((link) => link.role);
        const settled = roles.filter((role) => role !== 'slave').join() === 'master';
        return settled && links.find((link) => !link.closed && link.role === 'master');
      }, 'one master, and slaves beside it');
    return { device, links, master };
  }

  const install = async (device, priority) => {
    await until(
      async () => (await members[0].put(flowPath(device.id, priority), { flow: [flowOf(priority, 1)] })).status < 300,
      'a write',
    );
    await until(() => device.flows().some((flow) => flow.priority === priority), 'the flow');
  };

  for (const [i, generationId] of [0n, 2n ** 63n, 2n ** 64n - 1n].entries()) {
    t.test(`the switch's generation id starts at ${generationId}`, async (t) => {
      const { device, links, master } = await connect(t, { dpid: i + 1, generationId });
      let last = generationId;
      for (const priority of links.keys()) {
        const link = await master();
        t.ok(BigInt.asIntN(64, device.generationId - last) > 0n, 'each master is ahead of the one before');
        t.ok(link.count('roleRequest') <= 20, 'in few tries');
        last = device.generationId;
        await install(device, priority + 1);
        link.close();
        await until(() => link.closed, 'the connection to close');
      }
      t.equal(device.count('flowMod'), 3, 'a new master leaves the flows of the last as they are');
    });
  }

  t.test('writes wait for a slow role reply, and the last one holds', async (t) => {
    const reply = Promise.withResolvers();
    const { device, master } = await connect(t, { dpid: 10, quirks: { delay: { roleRequest: reply.promise } } });
    await until(() => device.count('roleRequest') > 0, 'the role request');
    for (const cookie of [1, 2, 3])
      await members[cookie - 1].put(flowPath(device.id, 7), { flow: [flowOf(7, cookie)] });
    t.equal(device.count('flowMod'), 0);
    reply.resolve();
    await master();
    await until(() => device.flows()[0]?.cookie === 3n, 'the last write');
    t.equal(device.count('flowMod'), 1, 'as one change');
  });

  t.test('a deposed member does not take the switch back when it wakes', async (t) => {
    const { device, links, master } = await connect(t, { dpid: 11 });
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

  t.test('on OpenFlow 1.0, which has no roles, the others stay silent', async (t) => {
    const { device, links } = await connect(t, { dpid: 12, version: '1.0' });
    await install(device, 1);
    await until(() => device.count('multipart:port') > 0 && device.count('packetOut') > 0, 'a poll and a probe');
    const spoke = (link) =>
      ['flowMod', 'packetOut', 'setConfig', 'multipart:flow', 'multipart:port'].some((type) => link.count(type) > 0);
    t.equal(links.filter(spoke).length, 1);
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
