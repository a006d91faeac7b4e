import { parseMatch } from '@weir/openflow';
import t from 'tap';
import { assumptionOf, CT_STATE, packetOf, SwitchTables, walk } from '../src/index.ts';
import { exitsOf, network, ping, tables } from './networks.ts';

const HOSTS = ['s1:1', 's1:2'];
const ARP = { arp: 'priority=1,arp actions=FLOOD' };
const CROSS = { right: 'priority=1,in_port=1 actions=output:2', left: 'priority=1,in_port=2 actions=output:1' };
const single = (flows, options, more) => network({ s1: tables(flows, options) }, { hosts: HOSTS, ...more });

const assumed = (net, { legs }) =>
  legs
    .flatMap(({ walk }) =>
      walk.hops.flatMap(({ at, branches }) =>
        branches.flatMap(({ events }) => events.map((event) => assumptionOf(net, at.node, event))),
      ),
    )
    .join(' ');

t.test('a ping is address resolution, the way there and the way back', async (t) => {
  for (const family of ['ipv4', 'ipv6']) {
    const { verdict, legs } = ping(single(CROSS), { family });
    t.same([verdict, legs.map(({ kind }) => kind)], ['delivered', ['request', 'answer', 'there', 'back']]);
  }
  t.match(
    ping(single({ ...CROSS, nd: 'icmp6,icmp_type=136 actions=drop' }), { family: 'ipv6' }).text,
    /^The neighbour advertisement .* by flow nd/,
  );
});

t.test('a select group with one bad bucket delivers only partly', async (t) => {
  const net = single(
    { ...CROSS, spread: 'ip,in_port=1 actions=group:1' },
    { groups: ['group_id=1,type=select,bucket=output:2,bucket=output:3'], down: [3] },
  );
  t.match(ping(net), {
    verdict: 'partly',
    text: /arrives on some branches, but on another it is dropped .* s1:3, which is down/,
  });
});

t.test('a stateful firewall lets the reply in only if it commits the connection', async (t) => {
  const firewall = (commit) => ({
    ...ARP,
    track: 'priority=5,ip actions=ct(table=1)',
    out: `table=1,ip,in_port=1,ct_state=+trk+new actions=${commit}output:2`,
    in: 'table=1,ip,in_port=2,ct_state=+trk+est+rpl actions=output:1',
  });
  const net = single(firewall('ct(commit),'));
  t.equal(ping(net).verdict, 'delivered');
  t.match(assumed(net, ping(net)), /The connection is new/);
  t.match(ping(single(firewall(''))).text, /^The reply .* no flow in table 1 matches/);
  t.match(
    ping(single(firewall('ct(commit),'), {}, { conntrack: CT_STATE.inv })).text,
    /^The packet .* no flow in table 1/,
  );
});

t.test('a virtual address is answered by the switch, translated, and translated back', async (t) => {
  const answer =
    'move:eth_src[]->eth_dst[],set_field:2->arp_op,set_field:02:00:00:00:00:02->arp_sha,move:arp_spa[]->arp_tpa[],set_field:10.0.0.99->arp_spa';
  const flows = {
    arp: `arp,arp_op=1,arp_tpa=10.0.0.99 actions=${answer},IN_PORT`,
    to: 'tcp,nw_dst=10.0.0.99,tp_dst=80 actions=ct(commit,nat(dst=10.0.0.2:8080)),output:2',
    back: 'tcp,in_port=2 actions=ct(table=1,nat)',
    home: 'table=1,tcp,nw_src=10.0.0.99,tp_src=80 actions=output:1',
  };
  t.equal(ping(single(flows), { address: '10.0.0.99', match: 'tcp,tp_dst=80' }).verdict, 'delivered');
  t.match(
    ping(single(flows), { address: '10.0.0.98' }).text,
    /^No known host is 10.0.0.98, and the ARP request .* no flow in table 0/,
  );
});

t.test('NORMAL and the controller do what is assumed, and that is said', async (t) => {
  const [normal, punt] = [{ all: 'actions=NORMAL' }, { all: 'actions=CONTROLLER' }];
  t.match(assumed(single(normal), ping(single(normal))), /normal=learning/);
  t.same(
    ['learning', 'drop'].map((mode) => ping(single(normal, {}, { normal: mode })).verdict),
    ['delivered', 'dropped'],
  );
  t.same(
    ['learning', 'drop', 'unknown'].map((controller) => ping(single(punt, {}, { controller })).verdict),
    ['delivered', 'dropped', 'unknown'],
  );
});

t.test('a ring loops, unless the learning switch blocks a port', async (t) => {
  const ring = (actions, more) => {
    const switches = Object.fromEntries(
      ['s1', 's2', 's3'].map((node) => [node, tables({ all: `actions=${actions}` })]),
    );
    return network(switches, { cables: ['s1:2-s2:3', 's2:2-s3:3', 's3:2-s1:3'], hosts: ['s1:1', 's3:1'], ...more });
  };
  t.match(ping(ring('FLOOD')), {
    verdict: 'loop',
    text: /arrives, but also goes round a loop through s2 .* s3 .* s1 /,
  });
  const { verdict, legs } = ping(ring('CONTROLLER', { controller: 'learning', blocked: ['s3:2'] }));
  t.same([verdict, legs[2].walk.hops.map(({ at }) => at.node)], ['delivered', ['s1', 's2', 's3']]);
});

t.test('a tunnel ends the trace, unless its far end is given', async (t) => {
  const end = () =>
    tables({ in: 'in_port=1 actions=set_tunnel:7,output:2', out: 'in_port=2,tun_id=7 actions=output:1' });
  const pair = (more) => network({ s1: end(), s2: end() }, { hosts: ['s1:1', 's2:1'], ...more });
  t.match(ping(pair()), { verdict: 'unknown', text: /into a tunnel whose far end is not known/ });
  t.equal(ping(pair({ tunnels: ['s1:2-s2:2'] })).verdict, 'delivered');
  t.same(exitsOf(pair({ cables: ['s1:2-s2:2'] }), 'in_port=1'), [], 'no metadata crosses a cable');
});

t.test('the flow that sent a packet the wrong way is named', async (t) => {
  const switches = { s1: tables({ ...CROSS, astray: 'ip,in_port=1 actions=output:3' }), s2: tables({}) };
  t.match(
    ping(network(switches, { hosts: HOSTS, cables: ['s1:3-s2:1'] })).text,
    /dropped on s2: .* after flow astray .* on s1 sent it away/,
  );
});

t.test('a packet with countless branches is followed for a bounded number of steps', async (t) => {
  const spread = (register) => `multipath(eth_src,0,hrw,256,0,${register}[0..7])`;
  const fork = () =>
    tables({
      all: `actions=${spread('reg0')},${spread('reg1')},move:reg1[0..7]->eth_src[0..7],push_vlan:0x8100,output:2,IN_PORT`,
    });
  const { legs } = ping(network({ s1: fork(), s2: fork() }, { hosts: ['s1:1', 's2:1'], cables: ['s1:2-s2:2'] }));
  t.ok(legs.every(({ walk }) => walk.isCutShort && walk.hops.some(({ stop }) => stop?.type === 'limit')));
});

t.test('a copy for the controller, or a flood with nowhere to go, does not hide the cause', async (t) => {
  const flows = { all: 'actions=CONTROLLER,FLOOD' };
  t.match(
    ping(network({ s1: tables(flows, { down: [3] }), s2: tables(flows) }, { hosts: ['s1:1', 's2:1'] })).text,
    /not to s1:3, which is down; no known link/,
  );
  const lonely = new SwitchTables(
    { version: 4, ports: [{ portNo: 1, config: 0, state: 0 }], groups: [] },
    tables({ all: 'actions=NORMAL' }).rules,
  );
  t.match(ping(network({ s1: lonely }, { hosts: ['s1:1', 's2:1'] })), {
    verdict: 'dropped',
    text: /no other port than s1:1/,
  });
});

t.test('nor does a list of ports that includes the ingress port', async (t) => {
  const net = single({ all: 'actions=output:1,output:3' });
  t.match(ping(net).text, /is sent out of s1:3/);
});

t.test('a packet that grows for ever is given up', async (t) => {
  const bounce = () =>
    tables({ host: 'in_port=1 actions=output:2', back: 'in_port=2 actions=push_vlan:0x8100,IN_PORT' });
  const net = network({ s1: bounce(), s2: bounce() }, { hosts: ['s1:1', 's2:1'], cables: ['s1:2-s2:2'] });
  t.match(ping(net), { verdict: 'unknown', text: /still on its way .* after 512 switches/ });
});

t.test(
  "a group in one bridge's action set hides actset_output behind a patch port, and the trace says so",
  async (t) => {
    const first = tables(
      { all: 'actions=write_actions(group:1)' },
      { groups: ['group_id=1,type=all,bucket=output:2'] },
    );
    const second = (match) =>
      tables(
        {
          write: 'actions=write_actions(output:1),goto_table:1',
          turn: `table=1,${match} actions=write_actions(output:3)`,
        },
        { isOpenVswitch: true },
      );
    function follow(match, links) {
      const net = network({ s1: first, s2: second(match) }, links);
      const { hops } = walk(net, 's1', packetOf(parseMatch('in_port=1')));
      const assumed = hops[0].branches[0].events.flatMap((event) => assumptionOf(net, 's1', event) ?? []);
      return [exitsOf(net, 'in_port=1').join(), assumed.join().replace(/,.*\(/, ' (')];
    }
    const link = ['s1:2-s2:2'];
    t.same(follow('actset_output=1', { cables: link }), [
      's2:3',
      's1:2 and s2:2 are not patch ports (patch=s1:2,s2:2).',
    ]);
    t.same(follow('actset_output=1', { patches: link }), ['s2:1', 's1:2 and s2:2 are patch ports (patch=s1:2,s2:2).']);
    t.same(follow('in_port=2', { cables: link }), ['s2:3', ''], 'nothing is assumed where it makes no difference');
  },
);
