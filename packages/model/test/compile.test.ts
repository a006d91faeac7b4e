import { FIELDS, flow, flowKey, formatFlow, instructionsKey, METER_FLAG, match, parseFlow } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { configCompiler, describeFlow, describeMatch, flowConfig } from '../src/compile/index.ts';
import { MATCH_ROWS } from '../src/compile/match-rows.ts';
import { compile } from './compiled.ts';

const matchOf = async (members, version) => (await compile('flow', { match: members }, version))[0].match;
const applying = (...actions) => ({
  instruction: [{ order: 0, 'apply-actions': { action: actions.map((each, order) => ({ order, ...each })) } }],
});
const actionsOf = async (...actions) =>
  (await compile('flow', { instructions: applying(...actions) }))[0].instructions[0].actions;
const bands = (...list) => ({
  'meter-band-headers': { 'meter-band-header': list.map((band, id) => ({ 'band-id': id, ...band })) },
});

t.test('absent leaves take their defaults', async (t) => {
  t.strictSame(await compile('flow', {}), [flow({})]);
  t.same((await compile('flow', { flags: 'RESET_COUNTS CHECK_OVERLAP' }, 1))[0].flags, 2);
});

// Open vSwitch lacks what the next two tests cover, so the system tests cannot see their values.
t.test('rare fields and actions keep their values', async (t) => {
  const members = {
    'in-port': '1',
    'in-phy-port': '2',
    'protocol-match-fields': { pbb: { 'pbb-isid': 5, 'pbb-mask': 7 } },
    'ipv6-ext-header': { 'ipv6-exthdr': 1, 'ipv6-exthdr-mask': 3 },
  };
  const fields = match({ inPort: 1, inPhyPort: 2, pbbIsid: { value: 5, mask: 7 }, ipv6Exthdr: { value: 1, mask: 3 } });
  t.same(await matchOf(members), fields);
  t.same(describeMatch(fields, 4), members);
  t.same(await matchOf({ 'vlan-match': { 'vlan-id': { 'vlan-id': 7 } } }), [{ field: 'vlanVid', value: 7 }]);
  t.same(
    await actionsOf(
      { 'copy-ttl-in': {} },
      { 'copy-ttl-out': {} },
      { 'push-pbb-action': { 'ethernet-type': 0x88e7 } },
      { 'pop-pbb-action': {} },
    ),
    [{ type: 'copyTtlIn' }, { type: 'copyTtlOut' }, { type: 'pushPbb', ethType: 0x88e7 }, { type: 'popPbb' }],
  );
});

t.test('each kind of meter band is sent', async (t) => {
  const meter = bands(
    {
      'meter-band-types': { flags: 'ofpmbt-dscp-remark' },
      'dscp-remark-rate': 1,
      'dscp-remark-burst-size': 2,
      prec_level: 3,
      'band-rate': 99,
    },
    { 'meter-band-types': { flags: 'ofpmbt-experimenter' }, 'experimenter-rate': 4, experimenter: 5 },
  );
  t.has((await compile('meter', meter)).bands, [
    { type: 'dscpRemark', rate: 1, burstSize: 2, precLevel: 3 },
    { type: 'experimenter', rate: 4, burstSize: 0, experimenter: 5 },
  ]);
});

t.test('nothing is left out in silence', async (t) => {
  const register = { 'nx-reg': 'nxm-nx-reg0', start: 0, end: 3 };
  for (const [attempt, message] of [
    [() => compile('meter', bands({ 'drop-rate': 1 })), 'band 0 needs exactly one type'],
    [() => compile('meter', bands({ 'meter-band-types': { flags: 'ofpmbt-drop' } })), 'band 0 needs "drop-rate"'],
    [() => compile('group', {}), 'needs "group-type"'],
    [() => matchOf({ metadata: { 'metadata-mask': 1 } }), 'needs "metadata"'],
    [() => matchOf({ 'extension-list': { 'extension-key': 'nxm-nx-reg0-key' } }), 'holds no field'],
    [() => matchOf({ 'weir:unmodelled': 'reg0=1,nw_tll=1' }), 'column 8: "nw_tll" is not a field; did you mean'],
    [() => matchOf({ 'in-port': '1', 'weir:unmodelled': 'in_port=2' }), 'another member has that field too'],
    [() => actionsOf({ 'weir:unmodelled': 'goto_table:1' }), 'is an instruction'],
    [() => actionsOf({ 'set-field': {} }), 'names no field'],
    [() => actionsOf({ 'set-queue-action': { queue: 'gold' } }), 'needs "queue-id"'],
    [() => actionsOf({ 'set-tp-dst-action': { port: 1 } }), 'needs an "ip-protocol"'],
    [() => actionsOf({ 'nx-reg-load': { dst: register, value: 16 } }), 'does not fit into 4 bits'],
    [() => actionsOf({ 'nx-reg-load': { dst: { ...register, end: 32 }, value: 1 } }), 'reg0 has no bits 0 to 32'],
    [
      () => actionsOf({ 'nx-reg-move': { src: { 'of-eth-src': [null] }, dst: register } }),
      'cannot move 48 bits into 4',
    ],
    [() => actionsOf({ 'nx-conntrack': { 'zone-src': 12345 } }), 'not the NXM header'],
  ]) {
    await t.rejects(attempt, { name: 'CompileError', message });
  }
});

t.test('the same actions compile by the match that they go with', async (t) => {
  const instructions = applying({ 'set-tp-dst-action': { port: 1 } }, { 'weir:unmodelled': 'mod_tp_src:2' });
  for (const [protocol, name] of [
    [6, 'tcp'],
    [17, 'udp'],
  ]) {
    const members = {
      'weir:unmodelled': 'tp_dst=9',
      'ethernet-match': { 'ethernet-type': { type: 0x800 } },
      'ip-match': { 'ip-protocol': protocol },
    };
    const [compiled] = await compile('flow', { match: members, instructions });
    t.same(compiled, parseFlow(`${name},${name}_dst=9,actions=set_field:1->${name}_dst,set_field:2->${name}_src`));
  }
});

function* permutations(list) {
  if (list.length === 0) yield [];
  for (const [index, first] of list.entries()) {
    for (const others of permutations(list.toSpliced(index, 1))) yield [first, ...others];
  }
}

t.test('flows that differ only in idle timeout or cookie compile apart, in every order of keys', async (t) => {
  const instructions = applying({ 'output-action': { 'output-node-connector': '2' } });
  const wrong = [];
  for (const keys of permutations(['id', 'table_id', 'idle-timeout', 'cookie', 'match', 'instructions'])) {
    for (const [idle, cookie] of [
      [10, 1],
      [20, 1],
      [10, 2],
    ]) {
      const members = {
        id: 'a',
        table_id: 0,
        'idle-timeout': idle,
        cookie: `${cookie}`,
        match: { 'in-port': '1' },
        instructions,
      };
      const document = JSON.stringify(Object.fromEntries(keys.map((key) => [key, members[key]])));
      const printed = configCompiler.flow(document, 0, 4).map(formatFlow).join();
      if (printed !== `cookie=0x${cookie}, table=0, idle_timeout=${idle}, in_port=1 actions=output:2`)
        wrong.push(document);
    }
  }
  t.same(wrong.slice(0, 3), []);
});

t.test('an action or an instruction with only its order is skipped, on both versions', async (t) => {
  const instruction = [{ order: 1 }, ...applying({}).instruction];
  for (const version of [1, 4]) {
    const [{ instructions }] = await compile('flow', { instructions: { instruction } }, version);
    t.same(instructions, [{ type: 'applyActions', actions: [] }]);
  }
});

t.test('metadata is written as given, also outside its mask', async (t) => {
  const instruction = [{ order: 0, 'write-metadata': { metadata: 10, 'metadata-mask': 12 } }];
  const [{ instructions }] = await compile('flow', { instructions: { instruction } });
  t.same(instructions, [{ type: 'writeMetadata', metadata: 10n, mask: 12n }]);
});

t.test('a meter without a unit counts packets, whatever its other flags', async (t) => {
  const { KBPS, PKTPS, BURST, STATS } = METER_FLAG;
  t.equal((await compile('meter', {})).flags, PKTPS);
  t.equal((await compile('meter', { flags: 'meter-burst meter-stats' })).flags, PKTPS | BURST | STATS);
  t.equal((await compile('meter', { flags: 'meter-kbps meter-stats' })).flags, KBPS | STATS);
});

t.test('the buckets of a select group weigh 1 each if none has a weight', async (t) => {
  const weights = async (type, ...given) => {
    const bucket = given.map((weight, id) => ({ 'bucket-id': id, weight }));
    return (await compile('group', { 'group-type': type, buckets: { bucket } })).buckets.map(({ weight }) => weight);
  };
  t.same(await weights('group-select', undefined, undefined), [1, 1]);
  t.same(await weights('group-select', 3, undefined), [3, 0]);
  t.same(await weights('group-select', 0, 0), [0, 0]);
  t.same(await weights('group-all', undefined), [0]);
});

t.test('what the model cannot say exactly is stored as notation, or else as bytes', async (t) => {
  const stored = async (original, version = 4) => {
    const data = flowConfig(original, version);
    const [back] = await compile('flow', data, version);
    const keyOf = (each) => flowKey(each, version) + instructionsKey(each.instructions, version);
    t.equal(keyOf(back), keyOf(original), formatFlow(original));
    return [...JSON.stringify(data).matchAll(/"weir:unmodelled":"(.*?)"/g)].map((found) => found[1]);
  };
  t.same(await stored(parseFlow('ip,reg0=1,actions=load:1->reg1,ct(commit,exec(set_field:1->ct_mark)),dec_ttl')), []);
  t.same(await stored(parseFlow('ip,actions=dec_ttl', { version: 1 }), 1), ['dec_ttl']);
  t.same(await stored(parseFlow('dl_vlan=0,actions=learn(limit=1)')), ['vlan_vid=4096', 'learn(table=1,limit=1)']);
  t.same(await stored(parseFlow('ipv6,ipv6_src=::1/f::1,ipv6_label=1,actions=drop')), ['ipv6_label=0x1']);
  t.same(await stored(flow({ match: match({ ethType: 0x800, ipFrag: { value: 0, mask: 1 } }) })), ['nw_frag=0/0x1']);
  const cutShort = { type: 'outputReg', source: { field: 'pktMark', offset: 0, bits: 16 }, maxLength: 9 };
  t.match(await stored(flow({ instructions: [{ type: 'applyActions', actions: [cutShort] }] })), [/^experimenter\(/]);
  t.match(JSON.stringify(flowConfig(parseFlow(`actions=note:${'00'.repeat(70_000)}`))), '"note:00.00');
});

t.test('any IPv4 match is described by a flow that compiles back to it', async (t) => {
  const mask = fc.oneof(fc.ipV4(), fc.integer({ min: 0, max: 32 }));
  const address = fc.tuple(fc.ipV4(), mask).map((parts) => parts.join('/'));
  const property = fc.asyncProperty(
    address,
    address,
    fc.bigInt(0n, 2n ** 64n - 1n),
    async (ipv4Src, ipv4Dst, metadata) => {
      const original = flow({ match: match({ ethType: 0x800, ipv4Src, ipv4Dst, metadata }) });
      return flowKey((await compile('flow', describeFlow(original, 4)))[0], 4) === flowKey(original, 4);
    },
  );
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});

t.test('the match table covers the 40 fields of OpenFlow 1.3', async (t) => {
  const covered = new Set(['vlanVid', ...MATCH_ROWS.map(({ field }) => field)]);
  const standard = Object.keys(FIELDS).filter((name) => FIELDS[name].space === 0x8000 && FIELDS[name].code < 40);
  t.equal(standard.filter((name) => covered.has(name)).length, 40);
});
