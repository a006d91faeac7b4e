import { parseMatch } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { checkPairs, checkTables, effectOf, fits, packetOf, SwitchTables, sampleHosts } from '../src/index.ts';
import { finish, network, tables } from './networks.ts';

function findingsIn(device) {
  const found = [];
  finish(checkTables(network({ s1: device }), ['s1'], (finding) => found.push(finding)));
  return found;
}

const brief = (findings) => findings.map(({ kind, rule, groupId }) => `${kind} ${rule?.id ?? groupId}`).sort();

t.test('each kind of fault in a table is found, and its harmless twin is not', async (t) => {
  const flows = {
    low: 'priority=9,ip,nw_dst=10.0.0.0/25 actions=output:2',
    high: 'priority=9,ip,nw_dst=10.0.0.128/25 actions=output:3',
    hidden: 'priority=8,tcp,nw_dst=10.0.0.0/24 actions=output:2',
    wider: 'priority=7,ip,nw_dst=10.0.0.0/23 actions=output:2',
    one: 'priority=5,arp actions=output:2',
    alike: 'priority=5,arp,in_port=3 actions=output:2',
    other: 'priority=4,udp6 actions=output:2',
    tied: 'priority=4,ipv6,in_port=1 actions=output:3',
    nowhere: 'priority=3,in_port=2 actions=clone(output:9)',
    unplugged: 'priority=3,in_port=3 actions=write_actions(output:4)',
    phantom: 'priority=3,in_port=8 actions=drop',
    jump: 'priority=2 actions=resubmit(,1),resubmit(,3),goto_table:2',
    learner: 'table=1 actions=learn(table=3)',
    island: 'table=5 actions=drop',
  };
  const groups = ['group_id=1,type=ff,bucket=watch_port:4,output:4', 'group_id=2,type=all,bucket=output:4'];
  const found = findingsIn(tables(flows, { groups, down: [4] }));
  t.match(brief(found), [
    'absent-port nowhere',
    'down-port 2',
    'down-port unplugged',
    'empty-table jump',
    'never-matches hidden',
    'never-matches island',
    'never-matches phantom',
    /^overlap (other|tied)$/,
  ]);
  t.equal(found.length, 8);
  t.match(
    found.find(({ rule }) => rule?.id === 'hidden').message,
    /flow low .* and flow high .* together take all its packets/,
  );
});

t.test('a flow is called hidden exactly when no packet reaches it', async (t) => {
  const bits = fc.tuple(fc.nat(7), fc.nat(7)).map(([value, mask]) => `${value & mask}/${mask}`);
  const packets = Array.from({ length: 64 }, (_, n) => packetOf(parseMatch(`reg0=${n & 7},metadata=${n >> 3}`)));
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.nat(5), bits, bits), { maxLength: 14, size: 'max' }),
    async (specs) => {
      const device = tables(
        specs.map(([priority, a, b]) => `priority=${priority},reg0=${a},metadata=${b} actions=drop`),
      );
      const isReached = (rule) =>
        packets.some(
          (packet) =>
            fits(rule.pattern, packet) &&
            !device.rules.some((other) => other.rank > rule.rank && fits(other.pattern, packet)),
        );
      const expected = device.rules.filter((rule) => !isReached(rule)).map(({ id }) => `never-matches ${id}`);
      return brief(findingsIn(device)).join() === expected.sort().join();
    },
  );
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});

const HOSTS = ['s1:1', 's1:2', 's1:3'];
const ROUTES = {
  arp: 'arp actions=FLOOD',
  ...Object.fromEntries([1, 2, 3].map((n) => [`to${n}`, `priority=10,ip,nw_dst=10.0.0.${n} actions=output:${n}`])),
};

function pairFindings(flows) {
  const net = network({ s1: tables(flows) }, { hosts: HOSTS });
  return finish(checkPairs(net, sampleHosts(net.topology), {})).map(({ kind, rule, pairs }) => [
    kind,
    rule?.id,
    pairs.count,
  ]);
}

t.test('pairs of hosts are reported by cause', async (t) => {
  const { to3, ...withoutRoute } = ROUTES;
  t.same(pairFindings(ROUTES), []);
  t.same(pairFindings(withoutRoute), [['black-hole', undefined, 4]]);
  t.same(pairFindings({ ...ROUTES, wall: 'icmp,icmp_type=8,nw_dst=10.0.0.3 actions=drop' }), [['blocked', 'wall', 2]]);
  t.same(pairFindings({ ...ROUTES, mute: 'priority=40000,arp,arp_op=1,arp_tpa=10.0.0.3 actions=drop' }), [
    ['blocked', 'mute', 2],
  ]);
  const viaRegister = {
    arp: 'arp actions=move:arp_tpa[]->reg0[],goto_table:1',
    pass: 'table=1,priority=1 actions=FLOOD',
  };
  t.same(pairFindings({ ...ROUTES, ...viaRegister, mute: 'table=1,arp,arp_op=1,reg0=0x0a000003 actions=drop' }), [
    ['blocked', 'mute', 2],
  ]);
});

t.test('the effect of a change names the pairs and the flow', async (t) => {
  const base = tables(ROUTES);
  const changed = (without, flows) =>
    new SwitchTables({ ...base, ports: [...base.ports()], groups: [] }, [
      ...base.rules.filter(({ id }) => id !== without),
      ...tables(flows).rules,
    ]);
  const effect = (...devices) => {
    const [before, after] = devices.map((s1) => network({ s1 }, { hosts: HOSTS }));
    after.topology = before.topology;
    return finish(effectOf(before, after, sampleHosts(before.topology))).changes.map(({ type, pairs, message }) => [
      type,
      pairs.length,
      message,
    ]);
  };
  t.match(effect(base, changed('to3', {})), [
    ['lost', 4, /^Without flow to3 .* on s1, the packet .* no flow in table 0 matches/],
  ]);
  t.match(effect(changed('to3', {}), base), [['gained', 4, /^With flow to3 .* 10.0.0.1 reaches 10.0.0.3/]]);
  t.match(effect(base, changed('', { web: 'tcp,nw_dst=10.0.0.2,tp_dst=80 actions=drop' })), [
    ['lost', 2, /^With flow web/],
  ]);
  t.same(effect(base, changed('to3', { same: 'ip,nw_dst=10.0.0.3 actions=dec_ttl,output:3' })), []);
});
