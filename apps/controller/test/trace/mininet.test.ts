import { needs, runWeir, startMininet, until } from '@weir/testkit';
import t from 'tap';

// h1 - s1 - s2 - s3 - h3, with h2 on s2. Each host is on port 1, and ports 2 and 3 lead left and right.
const ROUTES = { s1: [1, 2, 2], s2: [2, 1, 3], s3: [2, 2, 1] };
const TO_H3 = 'table=1,priority=50,ip,nw_dst=10.0.0.3';
/** How long a ping that is expected to fail is given, in seconds. One that should succeed gets 20. */
const HOPELESS_WAIT = process.env.WEIR_PING_WAIT ?? '0.2';

const config = (id, flow) => ({ flow: [{ id, table_id: 0, priority: 100, ...flow }] });
const toH3 = { 'ethernet-match': { 'ethernet-type': { type: 2048 } }, 'ipv4-destination': '10.0.0.3/32' };
const toGroup = {
  instruction: [{ order: 0, 'apply-actions': { action: [{ order: 0, 'group-action': { 'group-id': 77 } }] } }],
};

/** How each is planted, and what the last line of `weir trace 10.0.0.1 10.0.0.3` has to say. */
const FAULTS = {
  'a flow of config drops it': [
    ({ configure }) => configure('s1', config('block', { match: toH3 })),
    /^The packet from 10.0.0.1 to 10.0.0.3 is dropped on s1 by flow block \(table 0, priority 100\)\.$/,
  ],
  'a route is missing': [
    ({ s2 }) => s2.ofctl('del-flows', 'table=1,ip,nw_dst=10.0.0.3'),
    /dropped on s2: no flow in table 1 matches\.$/,
  ],
  'the flow that was to replace a route failed': [
    async ({ s2, configure }) => {
      await s2.ofctl('del-flows', 'table=1,ip,nw_dst=10.0.0.3');
      await configure('s2', config('via-group', { table_id: 1, match: toH3, instructions: toGroup }));
    },
    /dropped on s2: no flow in table 1 matches; flow via-group would have matched, but failed to install \(.*group/i,
  ],
  'ARP is dropped': [
    ({ s3 }) => s3.ofctl('add-flow', 'priority=50,arp actions=drop'),
    /^The ARP request .* dropped on s3 by flow \S+ \(table 0, priority 50\)/,
  ],
  'only the replies are dropped': [
    ({ s2 }) => s2.ofctl('add-flow', 'priority=60,icmp,icmp_type=0,nw_src=10.0.0.3 actions=drop'),
    /^The reply from 10.0.0.3 to 10.0.0.1 is dropped on s2 by flow \S+ \(table 0, priority 60\)/,
  ],
  'a flow sends to a port that does not exist': [
    ({ s2 }) => s2.ofctl('add-flow', `${TO_H3} actions=output:9`),
    /dropped on s2: .* sends it to s2:9, which does not exist/,
  ],
  'a flow sends to the wrong host': [
    ({ s2 }) => s2.ofctl('add-flow', `${TO_H3},in_port=2 actions=output:1`),
    /sent out of s2-eth1 by flow .*, which leads to 10.0.0.2 instead/,
  ],
  'a VLAN tag is never taken off': [
    ({ s1 }) => s1.ofctl('add-flow', `${TO_H3} actions=push_vlan:0x8100,set_field:4106->vlan_vid,output:2`),
    /sent out of s3-eth1 .* with a tag for VLAN 10, so 10.0.0.3 ignores it; flow \S+ .* on s1 made it so/,
  ],
  'a flow writes the wrong MAC address': [
    ({ s2 }) => s2.ofctl('add-flow', `${TO_H3} actions=set_field:02:00:00:00:00:99->eth_dst,output:3`),
    /addressed to 02:00:00:00:00:99, so 10.0.0.3 ignores it; flow \S+ .* on s2 made it so/,
  ],
  'two switches send it back and forth': [
    ({ s1, s2 }) =>
      Promise.all([s1, s2].map((bridge) => bridge.ofctl('add-flow', `${TO_H3},in_port=2 actions=dec_ttl,IN_PORT`))),
    /goes round a loop through s2 \(flow \S+\) and s1 \(flow \S+\)/,
  ],
  'a failover group has no live bucket': [
    async ({ s2 }) => {
      await s2.ofctl('add-group', 'group_id=5,type=ff,bucket=watch_port:9,output:3');
      await s2.ofctl('add-flow', `${TO_H3} actions=group:5`);
    },
    /dropped on s2 by flow .*: group 5 has no live bucket/,
  ],
  'a port is set not to forward': [
    ({ s3 }) => s3.ofctl('mod-port', '1', 'no-forward'),
    /s3-eth1, which is set not to forward/,
  ],
  'a link is down': [({ net }) => net.setLink('s2', 's3', false), /on s2.* s2-eth3, which is (administratively )?down/],
};

t.test('trace names a planted fault, and agrees with ping', { skip: needs('mininet', 'root') }, async (t) => {
  const net = await startMininet({
    topo: 'linear,3',
    weir: { workers: 1, args: ['--app', 'l2switch', '--app', 'host-tracker'] },
  });
  t.teardown(() => net.stop());
  const { weir, hosts, switches, ovs } = net;
  const bridges = Object.fromEntries(switches.map((bridge) => [bridge.name, bridge]));
  const configure = (name, body) => weir.put(`/api/devices/${name}/config?wait`, body);
  await until(async () => (await weir.json('/api/topology')).links.length === 4, 'the links');
  await until(async () => (await net.pingAll()).lost.length === 0, 'every ping');
  await until(async () => (await weir.json('/api/hosts')).length === 3, 'the hosts');

  /** l2switch carries ARP, and static routes carry IP. */
  async function mend(bridge) {
    await configure(bridge.name, { flow: [] });
    await bridge.ofctl('del-groups');
    for (const table of [0, 1]) await bridge.ofctl('del-flows', `table=${table},cookie=0/-1`);
    await bridge.ofctl('mod-port', '1', 'forward');
    const routes = ROUTES[bridge.name].map(
      (port, index) => `table=1,priority=10,ip,nw_dst=10.0.0.${index + 1} actions=output:${port}`,
    );
    await Promise.all(['priority=10,ip actions=goto_table:1', ...routes].map((flow) => bridge.ofctl('add-flow', flow)));
  }

  async function compareWithPing(t) {
    await ovs.appctl('revalidator/purge');
    for (const from of hosts) {
      for (const to of hosts.filter((host) => host !== from)) {
        const { verdict, summary } = await weir.json(`/api/trace?from=${from.ip}&to=${to.ip}`);
        const wait = verdict === 'delivered' ? 20 : HOPELESS_WAIT;
        const { code } = await net.exec(from.name, ['sh', '-c', `ip neigh flush all; ping -n -c1 -W${wait} ${to.ip}`]);
        t.equal(verdict === 'delivered', code === 0, summary);
      }
    }
  }

  await t.test('with l2switch alone', compareWithPing);
  for (const [name, [plant, cause]] of Object.entries(FAULTS)) {
    await t.test(name, async (t) => {
      await Promise.all(switches.map(mend));
      await plant({ ...bridges, net, configure });
      const { code, stdout } = await runWeir(['trace', '10.0.0.1', '10.0.0.3', '--url', weir.url]);
      t.match(stdout.trim().split('\n').at(-1), cause);
      t.equal(code, 1);
      await compareWithPing(t);
    });
  }
});
