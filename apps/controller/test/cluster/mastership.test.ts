import { connect } from 'node:net';
import { join } from 'node:path';
import { encode } from '@weir/openflow';
import { needs, startOvs, until } from '@weir/testkit';
import tap from 'tap';
import { connectToAll, flowOf, flowPath, startMembers } from './rig.ts';

const GENERATIONS = [0n, 2n ** 63n, 2n ** 64n - 1n];

tap.test('mastership among three members', { skip: needs('etcd') }, async (t) => {
  // No lease runs out here, however busy the machine.
  const { members } = await startMembers(t, { args: ['--etcd-lease', '600000'] });

  const install = async (device, priority) => {
    await until(
      async () => (await members[0].put(flowPath(device.id, priority), { flow: [flowOf(priority, 1)] })).status < 300,
      'a write',
    );
    await until(() => device.flows().some((flow) => flow.priority === priority), 'the flow');
  };

  for (const [i, generationId] of GENERATIONS.entries()) {
    t.test(`the switch's generation id starts at ${generationId}`, async (t) => {
      const { device, links, master } = await connectToAll(t, members, { dpid: i + 1, generationId });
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

  t.test(
    'Open vSwitch has one master at each of those ids, and another when that one is gone',
    { skip: needs('ovs') },
    async (t) => {
      const ovs = await startOvs({ logMessages: true });
      t.teardown(() => ovs.stop());
      const tryFrom = async (generationId, i) => {
        const bridge = await ovs.addBridge({ dpid: 100 + i });
        const earlier = connect(join(ovs.folder, `${bridge.name}.mgmt`)).resume();
        earlier.write(encode({ type: 'hello', version: 4, xid: 1 }));
        earlier.write(encode({ type: 'roleRequest', version: 4, xid: 0x77 + i, role: 'master', generationId }));
        await until(
          () => ovs.log.includes(`ROLE_REPLY (OF1.3) (xid=0x${(0x77 + i).toString(16)})`),
          'an earlier master',
        );
        earlier.destroy();

        let ports = members.map((member) => member.openflowPort);
        for (const expected of ['master,slave,slave', 'master,slave']) {
          await bridge.setControllers(ports);
          const ownerAsMaster = async () => {
            const [roles, { owners }] = await Promise.all([bridge.roles(), members[0].json('/api/cluster')]);
            const owner = members.find(({ name }) => name === owners[bridge.id]);
            return Object.values(roles).sort().join() === expected && roles[owner.openflowPort] === 'master' && owner;
          };
          const master = await until(ownerAsMaster, `the roles ${expected}`, { interval: 200 });
          t.ok(ports.includes(master.openflowPort), `${expected} from generation ${generationId}`);
          ports = ports.filter((port) => port !== master.openflowPort);
        }
        await bridge.remove();
      };
      await Promise.all(GENERATIONS.map(tryFrom));
    },
  );

  t.test('writes wait for a slow role reply, and the last one holds', async (t) => {
    const reply = Promise.withResolvers();
    const { device, master } = await connectToAll(t, members, {
      dpid: 10,
      quirks: { delay: { roleRequest: reply.promise } },
    });
    await until(() => device.count('roleRequest') > 0, 'the role request');
    for (const cookie of [1, 2, 3])
      await members[cookie - 1].put(flowPath(device.id, 7), { flow: [flowOf(7, cookie)] });
    t.equal(device.count('flowMod'), 0);
    reply.resolve();
    await master();
    await until(() => device.flows()[0]?.cookie === 3n, 'the last write');
    t.equal(device.count('flowMod'), 1, 'as one change');
  });

  t.test('on OpenFlow 1.0, which has no roles, the others stay silent', async (t) => {
    const { device, links } = await connectToAll(t, members, { dpid: 12, version: '1.0' });
    await install(device, 1);
    await until(() => device.count('multipart:port') > 0 && device.count('packetOut') > 0, 'a poll and a probe');
    const spoke = (link) =>
      ['flowMod', 'packetOut', 'setConfig', 'multipart:flow', 'multipart:port'].some((type) => link.count(type) > 0);
    t.equal(links.filter(spoke).length, 1);
  });
});
