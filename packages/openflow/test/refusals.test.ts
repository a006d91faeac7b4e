import t from 'tap';
import {
  applyActions,
  decode,
  describeError,
  encodeBody,
  encodeInto,
  errorBody,
  FLOW_FLAG,
  flowMod,
  match,
  output,
  Writer,
} from '../src/index.ts';
import { bits, conntrack, load, set } from './samples/actions.ts';

const matching = (spec) => flowMod('add', { match: match(spec) });
const doing = (...actions) => flowMod('add', { instructions: [applyActions(...actions)] });
const ip = { ethType: 0x0800 };

t.test('what a version cannot express is refused by name', async (t) => {
  for (const [version, body, message] of [
    [1, matching({ metadata: 1n }), /metadata/],
    [1, matching({ ethDst: '01:00:00:00:00:00/01:00:00:00:00:00' }), /ethDst with a mask/],
    [1, matching({ ...ip, ipv4Src: '10.0.0.1/255.0.0.255' }), /no prefix/],
    [1, matching({ ipv4Dst: '10.0.0.1' }), /ipv4Dst/],
    [1, matching({ ethType: 0x0806, ipv4Dst: '10.0.0.1' }), /ipv4Dst/],
    [1, matching({ ...ip, tcpDst: 80 }), /tcpDst/],
    [1, matching({ ...ip, ipProto: 17, tcpDst: 80 }), /tcpDst/],
    [1, matching({ ...ip, ipProto: 132, sctpDst: 80 }), /sctpDst/],
    [1, matching({ ethType: 0x86dd, ipProto: 6 }), /ipProto/],
    [1, matching({ ethType: 0x0806, arpOp: 256 }), /arpOp/],
    [1, matching({ vlanVid: { value: 0x1000, mask: 0x1000 } }), /vlanVid/],
    [1, matching({ vlanVid: 5 }), /vlanVid/],
    [1, matching({ vlanVid: 0, vlanPcp: 1 }), /vlanPcp/],
    [1, matching({ inPort: 0xff00 }), /inPort 65280/],
    [1, matching({ inPort: 1, nxmInPort: 2 }), /inPort/],
    [1, doing({ type: 'group', groupId: 1 }), /group/],
    [1, doing(set('ipv6Dst', '::1')), /ipv6Dst/],
    [1, doing(output(70_000)), /port 70000/],
    [1, flowMod('add', { instructions: [{ type: 'gotoTable', tableId: 1 }] }), /gotoTable/],
    [1, flowMod('add', { instructions: [applyActions(), applyActions()] }), /more than one/],
    [1, flowMod('add', { tableId: 1 }), /table 1/],
    [1, flowMod('delete', { cookieMask: 1n }), /cookieMask/],
    [1, flowMod('delete', { outGroup: 1 }), /outGroup/],
    [1, { type: 'meterMod', command: 'add', meterId: 1, flags: 0, bands: [] }, /meterMod/],
    [1, { type: 'multipartRequest', kind: 'groupFeatures' }, /groupFeatures/],
    [4, doing({ type: 'enqueue', port: 1, queueId: 1 }), /enqueue/],
    [4, flowMod('add', { flags: FLOW_FLAG.EMERGENCY }), /emergency/],
  ]) {
    t.throws(() => encodeBody(body, version), { name: 'UnsupportedError', message }, message.source);
  }
});

t.test('a value that does not fit names its field, and leaves the writer as it was', async (t) => {
  const value = (field, value) => flowMod('add', { match: [{ field, value }] });
  const writer = new Writer();
  for (const version of [1, 4]) {
    for (const [body, field] of [
      [flowMod('add', { priority: 65536 }), 'priority'],
      [flowMod('add', { idleTimeout: 1.5 }), 'idleTimeout'],
      [flowMod('add', { cookie: 2n ** 64n }), 'cookie'],
      [flowMod('add', { cookie: 1 }), 'cookie'],
      [flowMod('insert'), 'command'],
      [value('vlanPcp', 8), 'vlanPcp'],
      [value('inPort', -1), 'inPort'],
      [value('ethSrc', '02:00:00:00:00:0g'), 'ethSrc'],
      ...['1.2.3', '1.2.3.256', '1.2.3.4.5', '1..2.3', 5].map((text) => [value('ipv4Src', text), 'ipv4Src']),
      ...['', ':::', '1::2::3', '12345::', '1:2:3:4:5:6:7', '1:2:3:4::5:6:7:8', '1:'].map((text) => [
        doing({ type: 'regLoad2', field: 'ipv6Src', value: text }),
        'ipv6Src',
      ]),
      [value('colour', 1), 'field'],
      [doing(load(bits('reg0', 30, 3), 1n)), 'destination'],
      [doing(load(bits('reg0', 0, 3), 8n)), 'value'],
      [doing(conntrack(conntrack())), 'actions'],
      [doing({ type: 'teleport' }), 'action type'],
      [{ type: 'echoRequest', data: new Uint8Array(65528) }, 'length'],
    ]) {
      writer.reset();
      writer.u16(0xabcd);
      t.throws(() => encodeInto(writer, body, version, 1), { name: 'EncodeError', field }, field);
      t.equal(writer.view().toHex(), 'abcd');
    }
  }
  t.throws(() => match({ ipv4Dst: '10.0.0.0/33' }), { name: 'EncodeError', field: 'ipv4Dst prefix' });
});

t.test('bad bytes say what is wrong', async (t) => {
  for (const [hex, message] of [
    ['0414', /header needs 8/],
    ['041400090000000000ff', /says 9 bytes, but there are 10/],
    ['0463000800000000', /type 99 is unknown/],
    ['0514000800000000', /version 5/],
    ['04140009000000000f', /barrierRequest: .* too many/],
    ['0406000c0000000000000000', /featuresReply: cut short/],
    ['04130010000000000063000000000000', /kind 99/],
    ['010d001800000000ffffffff000100080000000000010000', /action has length 0/],
  ]) {
    t.throws(() => decode(Uint8Array.fromHex(hex)), { name: 'DecodeError', message }, message.source);
  }
});

t.test('errors go by name in both directions', async (t) => {
  const named = (version, type, code) => describeError(decode(encodeBody(errorBody(version, type, code), version)));
  for (const version of [1, 4])
    t.same(named(version, 'BAD_MATCH', 'BAD_PREREQ'), { type: 'BAD_MATCH', code: 'BAD_PREREQ' });
  t.same(named(4, 'BUNDLE_FAILED', 'TIMEOUT'), { type: 'BUNDLE_FAILED', code: 'TIMEOUT' });
  t.same(named(1, 'BAD_REQUEST', 'BAD_MULTIPART'), { type: 'BAD_REQUEST', code: 'BAD_STAT' });
  t.same(describeError({ version: 4, errorType: 99, code: 7 }), { type: 'TYPE_99', code: 'CODE_7' });
  t.throws(() => errorBody(1, 'GROUP_MOD_FAILED', 'LOOP'), { name: 'UnsupportedError' });
});
