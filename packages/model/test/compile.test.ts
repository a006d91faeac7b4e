import { wantedState } from '@weir/http/wanted-state';
import { FIELDS, flow, flowKey, match } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { configCompiler, describeFlow, describeMatch } from '../src/compile/index.ts';
import { MATCH_ROWS } from '../src/compile/match-rows.ts';

function compile(kind, members, version = 4) {
  const keys = { flow: { id: '1', table_id: 0 }, group: { 'group-id': 1 }, meter: { 'meter-id': 1 } }[kind];
  const tree = JSON.parse(JSON.stringify({ [kind]: { ...keys, ...members } }));
  const { document } = wantedState(tree, 'n').get('n').at(-1);
  return kind === 'flow' ? configCompiler.flow(document, 0, version) : configCompiler[kind](document, version);
}

const matchOf = (members, version) => compile('flow', { match: members }, version)[0].match;
const actionsOf = (...actions) => {
  const action = actions.map((each, order) => ({ order, ...each }));
  return compile('flow', { instructions: { instruction: { order: 0, 'apply-actions': { action } } } })[0]
    .instructions[0].actions;
};
const bands = (...list) => ({
  'meter-band-headers': { 'meter-band-header': list.map((band, id) => ({ 'band-id': id, ...band })) },
});

t.test('absent leaves take their defaults', async (t) => {
  t.strictSame(compile('flow', {}), [flow({})]);
  t.same(compile('flow', { flags: 'RESET_COUNTS CHECK_OVERLAP' }, 1)[0].flags, 2);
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
  t.same(matchOf(members), fields);
  t.same(describeMatch(fields, 4), members);
  t.same(matchOf({ 'vlan-match': { 'vlan-id': { 'vlan-id': 7 } } }), [{ field: 'vlanVid', value: 7 }]);
  t.same(
    actionsOf(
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
  t.has(compile('meter', meter).bands, [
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
    [() => matchOf({ 'weir:unmodelled': 'nw_ttl=1' }), 'only describes'],
    [() => actionsOf({}), 'order 0 is empty'],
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
    t.throws(attempt, { name: 'CompileError', message });
  }
});

t.test('equal instructions are shared only where the match makes no difference', async (t) => {
  const instructions = (action) => ({
    instruction: [{ order: 0, 'apply-actions': { action: [{ order: 0, ...action }] } }],
  });
  const withProtocol = (protocol, action, after) =>
    compile('flow', {
      match: { 'ip-match': { 'ip-protocol': protocol } },
      instructions: instructions(action),
      ...after,
    })[0];
  const [decrement, setPort] = [{ 'dec-nw-ttl': {} }, { 'set-tp-dst-action': { port: 1 } }];
  t.equal(withProtocol(6, decrement).instructions, withProtocol(17, decrement).instructions);
  t.same(
    [6, 17].map((protocol) => withProtocol(protocol, setPort).instructions[0].actions[0].field),
    ['tcpDst', 'udpDst'],
  );

  const extension = { 'extension-key': 'nxm-nx-ct-zone-key', extension: { 'nxm-nx-ct-zone': { 'ct-zone': 1 } } };
  const [matchLast] = compile('flow', {
    instructions: instructions(decrement),
    match: { 'extension-list': [extension] },
  });
  t.same(matchLast.match, [{ field: 'ctZone', value: 1 }]);
  t.equal(withProtocol(6, decrement, { priority: 3 }).priority, 3);
});

t.test('any IPv4 match is described by a flow that compiles back to it', async (t) => {
  const mask = fc.oneof(fc.ipV4(), fc.integer({ min: 0, max: 32 }));
  const address = fc.tuple(fc.ipV4(), mask).map((parts) => parts.join('/'));
  const property = fc.property(address, address, fc.bigInt(0n, 2n ** 64n - 1n), (ipv4Src, ipv4Dst, metadata) => {
    const original = flow({ match: match({ ethType: 0x800, ipv4Src, ipv4Dst, metadata }) });
    return flowKey(compile('flow', describeFlow(original, 4))[0], 4) === flowKey(original, 4);
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});

t.test('the match table covers the 40 fields of OpenFlow 1.3', async (t) => {
  const covered = new Set(['vlanVid', ...MATCH_ROWS.map(({ field }) => field)]);
  const standard = Object.keys(FIELDS).filter((name) => FIELDS[name].space === 0x8000 && FIELDS[name].code < 40);
  t.equal(standard.filter((name) => covered.has(name)).length, 40);
});
