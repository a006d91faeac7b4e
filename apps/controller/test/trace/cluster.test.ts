import { link, needs, SimulatedSwitch, until } from '@weir/testkit';
import t from 'tap';
import { startMembers } from '../cluster/rig.ts';

t.test('any member traces through switches that others own', { skip: needs('etcd') }, async (t) => {
  const { members } = await startMembers(t, { args: ['--app', 'l2switch'] });
  const switches = [1, 2].map((dpid) => new SimulatedSwitch({ dpid }));
  link(switches[0], 2, switches[1], 2);
  for (const [at, device] of switches.entries()) {
    t.teardown(() => device.stop());
    await device.connect(members[at].openflowPort);
  }
  for (const member of members) {
    await until(async () => (await member.json('/api/topology')).links.length === 2, 'the link');
    const { verdict, hops } = await member.json('/api/trace?from=openflow:1:1&to=openflow:2:1');
    t.same(
      [verdict, hops.map(({ node, steps }) => `${node} ${steps[0].flow.owner}`)],
      ['delivered', ['openflow:1 l2switch', 'openflow:2 l2switch']],
    );
    t.match(await member.json('/api/check'), { switches: 2, flows: 2, findings: [] });
  }
});
