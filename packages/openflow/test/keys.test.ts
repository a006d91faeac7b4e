import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import t from 'tap';
import {
  applyActions,
  decode,
  encodeBody,
  flow,
  flowKey,
  flowMod,
  GROUP,
  groupKey,
  instructionsKey,
  METER_FLAG,
  match,
  meterKey,
  normalizeMatch,
  output,
  PORT,
} from '../src/index.ts';
import { fixedMatch, instructions13, oxmMatch, SEEDED } from './arbitraries.ts';
import { bits, load, set, TCP } from './samples/actions.ts';

/** Asserts that the members of each class share a key, and that no two classes do. */
function partitions(t, key, classes) {
  const keys = classes.map((members) => [...new Set(members.map(key))]);
  t.same(
    keys.map(({ length }) => length),
    classes.map(() => 1),
    'spellings of one thing share a key',
  );
  t.same(
    keys.map(([first]) => keys.findIndex(([other]) => other === first)),
    [...classes.keys()],
    'different things do not',
  );
}

const field = (field, value, mask) => ({ field, value, mask });
const vendor = (code, byte, mask) => ({
  field: 'unknown',
  oxmClass: 3,
  code,
  value: Uint8Array.of(byte),
  mask: mask && Uint8Array.of(mask),
});
const ip = field('ethType', 0x0800);

t.test('matches on 1.3', async (t) => {
  partitions(t, (match) => flowKey(flow({ match }), 4), [
    [[], [field('ipv4Src', '1.2.3.4', '0.0.0.0')], [field('metadata', 5n, 0n)]],
    [
      [ip, field('ipv4Dst', '10.0.0.0', '255.0.0.0')],
      [field('nxmIpv4Dst', '10.1.2.3', '255.0.0.0'), field('nxmEthType', 0x0800)],
    ],
    [[ip, field('ipv4Dst', '10.0.0.0', '255.255.0.0')]],
    [
      [ip, field('ipv4Dst', '10.0.0.0')],
      [ip, field('ipv4Dst', '10.0.0.0', '255.255.255.255')],
    ],
    [[ip, field('ipv4Src', '10.0.0.0')]],
    [[field('ethSrc', '02:00:00:00:00:AB')], [field('ethSrc', '02:00:00:00:00:ab', 'ff:ff:ff:ff:ff:ff')]],
    [[field('inPort', PORT.LOCAL)], [field('nxmInPort', 0xfffe)]],
    [[field('inPort', 0xfffe)]],
    [[field('vlanVid', 0x1005)], [field('vlanVid', 0x1005, 0x1fff)], [field('nxmVlanTci', 0x1005, 0x1fff)]],
    [[field('vlanVid', 5)]],
    [[field('vlanVid', 0)], [field('nxmVlanTci', 0)]],
    [[field('reg0', 0)], [field('xreg0', 0n, 0xffffffff00000000n)]],
    [[field('reg1', 0)]],
    [[vendor(1, 1)], [vendor(1, 1, 0xff)]],
    [[vendor(1, 2)]],
    [[vendor(2, 1)]],
    [[vendor(1, 1, 1)], [vendor(1, 3, 1)]],
    [
      [vendor(1, 1), vendor(2, 1)],
      [vendor(2, 1), vendor(1, 1)],
    ],
  ]);
});

t.test('table and priority', async (t) => {
  partitions(t, (fields) => flowKey(flow(fields), 4), [
    [{}, { cookie: 1n, idleTimeout: 1 }],
    [{ tableId: 1 }],
    [{ priority: 1 }],
  ]);
  const addresses = {
    ethSrc: '02:00:00:00:00:01',
    ethDst: '02:00:00:00:00:02',
    ipv4Src: '1.1.1.1',
    ipv4Dst: '1.1.1.2',
  };
  const exact = match({
    inPort: 1,
    vlanVid: 0x1001,
    vlanPcp: 0,
    ...TCP,
    ...addresses,
    ipDscp: 0,
    tcpSrc: 1,
    tcpDst: 2,
  });
  partitions(t, (fields) => flowKey(flow(fields), 1), [
    [{}, { tableId: 1 }],
    [{ priority: 1 }],
    [
      { match: exact, priority: 1 },
      { match: exact, priority: 65535 },
    ],
    [{ match: exact.slice(1), priority: 1 }],
    [{ match: exact.slice(1), priority: 65535 }],
  ]);
});

t.test('instructions', async (t) => {
  const write = (...actions) => ({ type: 'writeActions', actions });
  const metadata = (metadata, mask) => ({ type: 'writeMetadata', metadata, mask });
  const [mac, goto] = [set('ethSrc', '02:00:00:00:00:01'), { type: 'gotoTable', tableId: 1 }];
  partitions(t, (instructions) => instructionsKey(instructions, 4), [
    [[], [applyActions()], [write(), metadata(1n, 0n)]],
    [[{ type: 'clearActions' }]],
    [
      [applyActions(output(1)), goto],
      [goto, applyActions(output(1, 65535))],
    ],
    [[applyActions(output(PORT.CONTROLLER, 0))]],
    [[applyActions(output(PORT.CONTROLLER, 65535))], [applyActions({ type: 'output', port: PORT.CONTROLLER })]],
    [[applyActions(mac, output(1))], [applyActions(load(bits('nxmEthSrc', 0, 48), 0x020000000001n), output(1))]],
    [[applyActions(output(1), mac)]],
    [[write(mac, output(1))], [write(output(1), mac)]],
    [[write(output(1), output(2))]],
    [[write(output(2), output(1))]],
    [[write(set('reg0', 1), set('xreg0', 0n))]],
    [[write(set('xreg0', 0n), set('reg0', 1))]],
    [[metadata(0xffn, 0xfn)], [metadata(0xfn, 0xfn)]],
    [[metadata(0xfn, 0xffn)]],
    [
      [applyActions(set('reg0', 0x10002))],
      [applyActions(load(bits('reg0', 0, 16), 2n), load(bits('reg0', 16, 16), 1n))],
    ],
    [[applyActions(load(bits('reg0', 0, 16), 2n))]],
    [[applyActions(set('reg0', 2))]],
    [[applyActions(set('vlanVid', 5))], [applyActions(set('vlanVid', 0x1005))]],
  ]);
  partitions(t, (actions) => instructionsKey([applyActions(...actions)], 1), [
    [[set('vlanVid', 0x1005)], [{ type: 'setVlanVid', vlanId: 5 }]],
    [[load(bits('vlanVid', 0, 12), 5n)]],
    [[set('tcpDst', 80)], [{ type: 'setTpDst', port: 80 }]],
    [[set('ipDscp', 1)], [{ type: 'setNwTos', tos: 4 }]],
  ]);
});

t.test('a value that cannot be sent has no key', async (t) => {
  t.throws(() => flowKey(flow({ match: match({ ipv4Dst: '10.0.0.1' }) }), 1), { name: 'UnsupportedError' });
  t.throws(() => instructionsKey([applyActions(load(bits('reg0', 0, 4), 16n))], 4), { name: 'EncodeError' });
});

t.test('groups and meters', async (t) => {
  const bucket = (port, fields) => ({
    weight: 0,
    watchPort: PORT.ANY,
    watchGroup: GROUP.ANY,
    actions: [output(port)],
    ...fields,
  });
  partitions(t, ([groupType, ...buckets]) => groupKey({ groupId: 1, groupType, buckets }), [
    [
      ['all', bucket(1)],
      ['all', bucket(1, { weight: 1, watchPort: 0 })],
    ],
    [['select', bucket(1)]],
    [['select', bucket(1, { weight: 1 })]],
    [['fastFailover', bucket(1), bucket(2)]],
    [['fastFailover', bucket(2), bucket(1)]],
    [['fastFailover', bucket(2, { watchPort: 2 }), bucket(1)]],
  ]);
  const drop = (rate, burstSize) => ({ type: 'drop', rate, burstSize });
  const { KBPS, PKTPS, BURST } = METER_FLAG;
  partitions(t, ([flags, ...bands]) => meterKey({ meterId: 1, flags, bands }), [
    [
      [KBPS, drop(1, 0), drop(2, 0)],
      [KBPS, drop(2, 9), drop(1, 9)],
    ],
    [[PKTPS, drop(1, 0), drop(2, 0)]],
    [
      [KBPS | BURST, drop(5, 0)],
      [KBPS | BURST, drop(5, 5)],
    ],
    [[KBPS | BURST, drop(5, 6)]],
  ]);
});

t.test('keys outlast the wire, reordering and normalising', async (t) => {
  const on13 = fc.property(oxmMatch, instructions13, (match, instructions) => {
    const back = decode(
      encodeBody(flowMod('add', { match: normalizeMatch(match, 4), instructions: instructions.toReversed() }), 4),
    );
    assert.equal(flowKey(back, 4), flowKey(flow({ match }), 4));
    assert.equal(instructionsKey(back.instructions, 4), instructionsKey(instructions, 4));
  });
  const on10 = fc.property(fixedMatch, (match) => {
    assert.equal(
      flowKey(decode(encodeBody(flowMod('add', { match: match.toReversed() }), 1)), 1),
      flowKey(flow({ match }), 1),
    );
  });
  await t.resolves(fc.assert(on13, SEEDED));
  await t.resolves(fc.assert(on10, SEEDED));
});
