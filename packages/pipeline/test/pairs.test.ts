import { parseMatch } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { orderedPairs, preparePairs } from '../src/check/pairs.ts';
import { assumptionOf, converse, failureOf, judge, sampleHosts } from '../src/index.ts';
import { finish, network, tables } from './networks.ts';

// Two hosts on each of s1 and s2, which are joined by way of s3 and of s4.
const LAYOUT = {
  hosts: ['s1:1', 's1:2', 's2:1', 's2:2'],
  cables: ['s1:3-s3:1', 's1:4-s4:1', 's2:3-s3:2', 's2:4-s4:2'],
};
const ROUTES = [
  ['output:1', 'output:2', 'group:1', 'group:1'],
  ['group:1', 'group:1', 'output:1', 'output:2'],
  ['output:1', 'output:1', 'output:2', 'output:2'],
  ['output:1', 'output:1', 'output:2', 'output:2'],
];
const GROUPS = [
  'group_id=1,type=select,bucket=output:3,bucket=output:4',
  'group_id=2,type=select,bucket=output:1,bucket=output:2',
  'group_id=3,type=select,bucket=output:3,bucket=set_field:02:00:00:00:00:03->eth_dst,output:4',
];

const host = fc.integer({ min: 1, max: 4 });
const matches = host.chain((n) =>
  fc.constantFrom(
    ...['ip', 'arp,arp_op=2', 'icmp,icmp_type=0', 'tcp,tp_src=80', 'metadata=1', `in_port=${n}`, `ip,in_port=${n}`],
    ...[`dl_src=02:00:00:00:00:0${n}`, `ip,nw_src=10.0.0.${n}`, 'ip,nw_dst=10.0.0.2/31', `arp,arp_tpa=10.0.0.${n}`],
  ),
);
const actions = host.chain((n) =>
  fc.constantFrom(
    ...['drop', `output:${n}`, `output:${n},resubmit(,1)`, 'IN_PORT', 'FLOOD', 'NORMAL', 'group:2', 'group:3'],
    ...['CONTROLLER,resubmit(,1)', 'meter:1,goto_table:1', 'write_metadata:1,goto_table:1', `resubmit(${n},1)`],
    ...[`mod_dl_dst:02:00:00:00:00:0${n},resubmit(,1)`, 'move:eth_src[]->eth_dst[],resubmit(,1)'],
  ),
);
const extras = fc.array(fc.record({ at: fc.nat(3), table: fc.nat(1), match: matches, action: actions }), {
  maxLength: 4,
});

function networkWith(flows, down) {
  const switches = ROUTES.map((routes, index) => {
    const texts = [
      `priority=9,dl_dst=ff:ff:ff:ff:ff:ff actions=${index < 2 ? 'output:1,output:2,output:3' : 'output:1,output:2'}`,
      'priority=0 actions=goto_table:1',
      ...routes.map((route, n) => `table=1,priority=5,dl_dst=02:00:00:00:00:0${n + 1} actions=${route}`),
      ...flows
        .filter(({ at }) => at === index)
        .map(
          ({ table, match, action }) =>
            `table=${/,1\)|goto/.test(action) ? 0 : table},priority=7,${match} actions=${action}`,
        ),
    ];
    return [`s${index + 1}`, tables(texts, { groups: GROUPS, down: down >> 2 === index ? [1 + (down & 3)] : [] })];
  });
  return network(Object.fromEntries(switches), LAYOUT);
}

function account(net, judgement) {
  const assumed = judgement.legs
    .flatMap(({ walk }) => walk.hops)
    .flatMap(({ at, branches }) =>
      branches.flatMap(({ events }) => events.map((event) => assumptionOf(net, at.node, event))),
    );
  const { verdict, arrives, ending } = judgement;
  return JSON.stringify([verdict, arrives, ending && failureOf(net, judgement), assumed.filter(Boolean)]);
}

t.test('shared and abridged walks give what trying each pair in full gives', async (t) => {
  const seen = { abridged: 0, failed: 0 };
  const traffic = fc.constantFrom('', 'tcp,tp_dst=80', 'metadata=1');
  const property = fc.asyncProperty(extras, fc.nat(63), traffic, async (flows, down, text) => {
    const [net, options] = [networkWith(flows, down), { match: parseMatch(text) }];
    const tryPair = finish(preparePairs(net));
    for (const [from, to] of orderedPairs(sampleHosts(net.topology))) {
      const quick = tryPair(from, to, options);
      const [got, expected] = [quick, judge(net, converse(net, from, to, options))].map((each) => account(net, each));
      if (got !== expected) throw new Error(`${from.label} to ${to.label}: ${got} instead of ${expected}`);
      if (quick.ending) seen.failed++;
      else if (quick.legs.some(({ walk }) => walk.hops[0].branches.length === 0)) seen.abridged++;
    }
  });
  // This would be a detour that arrives, if a switch sent a packet out of the port that it came in by.
  const bounce = [
    { at: 2, table: 0, match: 'ip,nw_src=10.0.0.1', action: 'output:1' },
    { at: 0, table: 0, match: 'ip,nw_src=10.0.0.1,in_port=3', action: 'output:4' },
  ];
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300, examples: [[bounce, 63, '']] }));
  t.ok(seen.abridged > 500 && seen.failed > 500, `both kinds of pair were tried: ${JSON.stringify(seen)}`);
});
