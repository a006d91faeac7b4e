import { link, needs, SimulatedSwitch, startOvs, until } from '@weir/testkit';
import tap from 'tap';
import { addFlowByRpc, flowOf, flowPath, NODES, sharedBy, startMembers } from './rig.ts';

const TOPOLOGY = '/rests/data/network-topology:network-topology/topology=flow%3A1?content=nonconfig';

tap.test('any member answers any call', { skip: needs('ovs', 'etcd') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const args = [
    '--stats-interval',
    '300',
    '--lldp-interval',
    '200',
    '--lldp-link-lifetime',
    '600000',
    '--app',
    'table-miss',
  ];
  const { members } = await startMembers(t, { args });
  const [a, b, c] = members;
  // Each bridge is connected to one member only, so two of the three have to ask.
  const bridges = [];
  for (const [i, version] of ['1.3', '1.0', '1.3'].entries()) {
    bridges.push(await ovs.addBridge({ dpid: i + 1, version, controllers: [members[i].openflowPort] }));
  }
  t.strictSame(await sharedBy(members, 3), { 'openflow:1': 'a', 'openflow:2': 'b', 'openflow:3': 'c' });

  t.test('RPCs reach the owner', async (t) => {
    for (const [i, member] of members.entries()) {
      for (const bridge of bridges) {
        await until(async () => (await addFlowByRpc(member, bridge.id, 100 + i)).status < 300, 'the call to succeed');
        t.match((await bridge.flows()).join(), `priority=${100 + i},`);
      }
    }
  });

  t.test('a write through one member is read, with its statistics, through the others', async (t) => {
    const path = flowPath('openflow:2', 7);
    t.ok((await a.put(path, { flow: [flowOf(7, 2)] })).status < 300);
    t.match(await c.json(`${path}?content=config`), { 'flow-node-inventory:flow': [{ priority: 7 }] });
    for (const member of members) {
      const body = await until(() => member.json(`${path}?content=nonconfig`), 'the flow in the operational tree');
      t.match(JSON.stringify(body), /flow-statistics/);
    }
  });

  t.test('whole-tree reads merge all members', async (t) => {
    for (const member of members) {
      const { node } = (await member.json(`${NODES}?content=nonconfig`))['opendaylight-inventory:nodes'];
      t.strictSame(
        node.map(({ id }) => id).sort(),
        bridges.map(({ id }) => id),
      );
      t.strictSame((await member.devices()).map(({ owner }) => owner).sort(), ['a', 'b', 'c']);
    }
  });

  const linksAt = async (member) =>
    ((await member.json(TOPOLOGY))['network-topology:topology'][0].link ?? []).map((each) => each['link-id']).sort();
  const everywhere = (ids) =>
    until(
      async () => (await Promise.all(members.map(linksAt))).every((found) => found.join() === ids.join()),
      `links ${ids}`,
    );

  t.test('links between bridges of different members are found, and go with their port', async (t) => {
    for (const [bridge, peer] of [bridges.slice(0, 2), bridges.slice(0, 2).reverse()]) {
      const name = bridge.portName(9);
      const options = ['type=patch', `options:peer=${peer.portName(9)}`, 'ofport_request=9'];
      await ovs.vsctl('add-port', bridge.name, name, '--', 'set', 'Interface', name, ...options);
    }
    await t.resolves(everywhere(['openflow:1:9', 'openflow:2:9']));
    await bridges[0].removePort(9);
    await t.resolves(everywhere([]));
  });

  t.test('a link goes with its source, when only another member knew that switch', async (t) => {
    const [source, destination] = [21, 22].map((dpid) => new SimulatedSwitch({ dpid }));
    t.teardown(() => Promise.all([source.stop(), destination.stop()]));
    await Promise.all([source.connect(a.openflowPort), destination.connect(b.openflowPort)]);
    link(source, 1, destination, 1);
    await everywhere(['openflow:21:1', 'openflow:22:1']);
    source.port(1).cable = undefined;
    destination.port(1).cable = undefined;
    await source.stop();
    await t.resolves(everywhere([]));
  });

  t.test('links outlast a change of owner', async (t) => {
    const switches = [11, 12, 13].map((dpid) => new SimulatedSwitch({ dpid }));
    t.teardown(() => Promise.all(switches.map((each) => each.stop())));
    await Promise.all(switches.flatMap((each) => members.map((member) => each.connect(member.openflowPort))));
    link(switches[0], 1, switches[1], 1);
    link(switches[1], 2, switches[2], 1);
    const ids = ['openflow:11:1', 'openflow:12:1', 'openflow:12:2', 'openflow:13:1'];
    await everywhere(ids);
    await b.kill();
    members.splice(1, 1);
    await sharedBy([a, c], 5);
    await t.resolves(everywhere(ids));
  });
});
