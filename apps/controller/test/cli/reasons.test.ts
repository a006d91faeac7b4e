import { needs, runWeir, startOvs, startWeir } from '@weir/testkit';
import t from 'tap';
import { file } from './setup.ts';

const ether = (type) => ({ 'ethernet-match': { 'ethernet-type': { type } } });
const ip = (protocol, type = 0x800) => ({ ...ether(type), 'ip-match': { 'ip-protocol': protocol } });
const output = (port) => ({ 'output-action': { 'output-node-connector': String(port) } });
const ordered = (list) => list.map((item, order) => ({ order, ...item }));
const apply = (...actions) => ({ 'apply-actions': { action: ordered(actions) } });
const flow = (match, ...instructions) => ({
  flow: { table_id: 0, match, instructions: { instruction: ordered(instructions) } },
});
const group = (type, ...buckets) => ({
  group: {
    'group-type': `group-${type}`,
    buckets: { bucket: buckets.map((more, id) => ({ 'bucket-id': id, action: ordered([output(1)]), ...more })) },
  },
});
const band = (rate, more = {}) => ({ 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': rate, ...more });
const meter = (flags, ...bands) => ({
  meter: {
    flags,
    'meter-band-headers': { 'meter-band-header': bands.map((each, id) => ({ 'band-id': id, ...each })) },
  },
});
const setVlan = { 'set-field': { 'vlan-match': { 'vlan-id': { 'vlan-id-present': true, 'vlan-id': 5 } } } };
const pushVlan = (type) => ({ 'push-vlan-action': { 'ethernet-type': type } });

const REFUSED = [
  [flow({ 'ipv4-destination': '10.0.0.0/8' }), /"ipv4-destination" needs an IPv4 packet: add "ethernet-match":.*2048/],
  [flow({ ...ether(0x806), 'ipv4-source': '10.0.0.1/32' }), /"ipv4-source" needs .*: change the match to .*2048/],
  [
    flow({ ...ether(0x86dd), 'tcp-destination-port': 80 }),
    /"tcp-destination-port" .*: add "ip-match":{"ip-protocol":6} to/,
  ],
  [flow({}, apply({ 'set-nw-ttl-action': { 'nw-ttl': 3 } })), /"set-nw-ttl-action" needs an IPv4 or IPv6 packet: add/],
  [flow({}, apply(setVlan)), /setting "vlan-id" needs a VLAN tag: put a "push-vlan-action" before it/],
  [flow({}, apply(pushVlan(0x800))), /"push-vlan-action" takes .*0x8100/],
  [
    flow(ip(6), apply({ 'set-field': { 'ip-match': { 'ip-protocol': 17 } } })),
    /"ip-protocol" can be matched but not set/,
  ],
  [flow({}, apply({ 'copy-ttl-in': {} })), /does not support "copy-ttl-in"/],
  [flow({ 'in-port': '1', 'in-phy-port': '1' }), /cannot match "in-phy-port"/],
  [flow({ 'in-port': '70000' }), /"in-port" names port 70000/],
  [flow({}, apply(output('ANY'))), /names no port/],
  [flow({}, apply(output(70000))), /"output-action" names port 70000/],
  [flow({}, { 'go-to-table': { table_id: 0 } }), /"go-to-table" .* use a table above 0/],
  [{ flow: { table_id: 254 } }, /"table_id" is 254/],
  [flow({}, apply(output(1)), apply(output(2))), /"apply-actions" only once/],
  [group('ff', {}), /"group-ff" .* add "watch_port" or "watch_group"/],
  [group('all', { weight: 2 }), /"weight" belongs only in "group-select"/],
  [group('all', { watch_port: 1 }), /"group-all" watches nothing/],
  [group('indirect', {}, {}), /exactly one bucket, not 2/],
  [meter('meter-kbps meter-pktps', band(5)), /remove "meter-kbps" or "meter-pktps"/],
  [meter('meter-kbps'), /has no band/],
  [meter('meter-kbps', band(0)), /the rate 0/],
  [meter('meter-kbps', ...Array.from({ length: 9 }, (_, at) => band(at + 1))), /takes 8 bands/],
  [{ flow: 'table=254,priority=1,actions=drop' }, /^table is 254/],
  [{ meter: 'meter=900,kbps,band=type=drop,rate=0' }, /the rate 0/],
];

const SUSPECT = [
  [flow({}, apply(output(9))), /port 9, which openflow:1 does not have/],
  [flow({ 'in-port': 'openflow:2:1' }), /a port of openflow:2, and is taken for port 1 of openflow:1/],
  [flow({ 'in-port': '1' }, apply(output(1))), /dropped; use the port "INPORT"/],
  [group('select', { weight: 0 }, { weight: 0 }), /every "weight" is 0/],
  [group('ff', { watch_port: 9 }), /"watch_port" names port 9/],
  [meter('meter-kbps', band(5, { 'drop-burst-size': 7 })), /only with the flag "meter-burst"/],
  [flow({}, { 'go-to-table': { table_id: 254 } }), /tables end at 253/],
];

const MATCHES = [
  {},
  ...[0x800, 0x806, 0x86dd, 0x8847].map(ether),
  ...[1, 6, 17].map((protocol) => ip(protocol)),
  ip(58, 0x86dd),
  { ...ip(58, 0x86dd), 'icmpv6-match': { 'icmpv6-type': 135 } },
  setVlan['set-field'],
];
const FIELDS = [
  { 'ipv4-source': '10.0.0.1/32' },
  { 'ipv6-destination': '::1/128' },
  { 'tcp-source-port': 1 },
  { 'udp-destination-port': 1 },
  { 'arp-op': 1 },
  { 'icmpv4-match': { 'icmpv4-type': 8 } },
  { 'ipv6-nd-sll': '00:00:00:00:00:01' },
  { 'protocol-match-fields': { 'mpls-label': 5 } },
  { 'tcp-flags-match': { 'tcp-flags': 2 } },
];
const ACTION_LISTS = [
  ...FIELDS.map((field) => [{ 'set-field': field }]),
  ...['dec-nw-ttl', 'dec-mpls-ttl', 'pop-vlan-action'].map((name) => [{ [name]: {} }]),
  [{ 'pop-mpls-action': { 'ethernet-type': 0x800 } }, { 'dec-nw-ttl': {} }],
  [{ 'push-mpls-action': { 'ethernet-type': 0x8847 } }, { 'dec-mpls-ttl': {} }],
  [{ 'push-mpls-action': { 'ethernet-type': 0x8847 } }, { 'set-field': { 'tcp-source-port': 1 } }],
  [pushVlan(0x8100), setVlan],
  [{ 'pop-vlan-action': {} }, setVlan],
  [{ 'set-vlan-pcp-action': { 'vlan-pcp': 1 } }],
];

/** A body that holds each entry under its position, counted from 1. */
function bodyOf(entries) {
  const body = { flow: [], group: [], meter: [] };
  for (const [at, entry] of entries.entries()) {
    const [[kind, content]] = Object.entries(entry);
    const key = kind === 'flow' ? { id: String(at + 1), priority: at + 1 } : { [`${kind}-id`]: at + 1 };
    const named = kind === 'flow' ? `id=${at + 1} ${content}` : String(content).replace('900', String(at + 1));
    body[kind].push(typeof content === 'string' ? named : { ...key, ...content });
  }
  return body;
}

t.test('reasons, with Open vSwitch as the judge', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const weir = await startWeir({ workers: 1, args: ['--no-lldp'] });
  t.teardown(() => weir.stop());
  const bridge = await ovs.addBridge({ controllers: [weir.openflowPort] });
  const legacy = await ovs.addBridge({ controllers: [weir.openflowPort], version: '1.0' });
  await weir.waitForDevices(2);
  const byId = (list) => Object.fromEntries(list.map((item) => [item.id, item]));
  async function tryOut(entries, { id } = bridge) {
    const path = `/api/devices/${id}`;
    await weir.put(`${path}/config?wait`, { flow: [] });
    const dryRun = await weir.put(`${path}/config?dry-run`, bodyOf(entries));
    t.equal(dryRun.status, 200, dryRun.text.slice(0, 200));
    const [plan] = dryRun.json.devices;
    await weir.put(`${path}/config?wait`, bodyOf(entries));
    const failed = (await weir.json(`${path}/status?state=failed&limit=10000`)).entries;
    return { problems: byId(plan.problems), warnings: byId(plan.warnings), failed: byId(failed) };
  }

  const refused = await tryOut(REFUSED.map(([entry]) => entry));
  for (const [at, [, reason]] of REFUSED.entries()) {
    t.match(refused.problems[at + 1], { reason }, `before sending: ${reason}`);
    t.match(refused.failed[at + 1], { reason, error: { code: String } }, `after the refusal: ${reason}`);
  }

  const suspect = await tryOut(SUSPECT.map(([entry]) => entry));
  t.same([suspect.problems, suspect.failed], [{}, {}], 'what gets a warning is installed');
  for (const [at, [, message]] of SUSPECT.entries()) t.match(suspect.warnings[at + 1], { message });
  t.match((await weir.json(`/api/devices/${bridge.id}/groups?id=4`)).entries, [{ warnings: [/weight/] }]);

  const crossed = MATCHES.flatMap((match) => [
    ...FIELDS.map((field) => flow({ ...match, ...field })),
    ...ACTION_LISTS.map((actions) => flow(match, apply(...actions))),
  ]);
  for (const each of [bridge, legacy]) {
    const { problems, failed } = await tryOut(crossed, each);
    const wrong = crossed
      .filter((_, at) => !problems[at + 1] !== !failed[at + 1])
      .map((entry) => JSON.stringify(entry));
    t.same(wrong, [], `on ${each.version} the dry run foresees exactly the failures`);
    t.ok(Object.keys(failed).length > 100 && Object.keys(failed).length < crossed.length - 30);
  }

  const env = { WEIR_URL: weir.url };
  const path = file('bad.json', bodyOf([REFUSED[0][0], SUSPECT[0][0]]));
  const stdout = /! flow 1: "ipv4-destination" needs.*\n.*Warning: flow 2: .*port 9/;
  t.match(await runWeir(['diff', path, '--device', '1', '--prune'], { env }), { code: 1, stdout });
  t.match(await runWeir(['apply', path, '--device', '1', '--prune'], { env }), { code: 1, stdout });
});
