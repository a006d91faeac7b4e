import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import t from 'tap';
import {
  canonicalAddress,
  decode,
  encode,
  encodeBody,
  flowMod,
  match,
  PORT,
  packetInDataOffset,
  packetInPort,
  toPlain,
} from '../src/index.ts';
import { message, SEEDED } from './arbitraries.ts';
import { conntrack } from './samples/actions.ts';
import { sampleBytes } from './samples/index.ts';

t.test('a generated message decodes to what was encoded', async (t) => {
  const property = fc.property(message, (sent) => assert.deepEqual(decode(encode(sent)), structuredClone(sent)));
  await t.resolves(fc.assert(property, { ...SEEDED, numRuns: 1500 }));
});

t.test('each sample encodes back to its bytes', async (t) => {
  t.same(
    sampleBytes().filter((bytes) => encode(decode(bytes)).toHex() !== bytes.toHex()),
    [],
  );
});

t.test('a packet-in gives the same port and packet without being decoded', async (t) => {
  for (const [version, fields, port] of [
    [1, { inPort: PORT.LOCAL }, PORT.LOCAL],
    [4, { inPort: 70_000 }, 70_000],
    [4, { packetType: 0, inPort: 5, ethSrc: '02:00:00:00:00:01' }, 5],
    [4, {}, PORT.ANY],
  ]) {
    const body = {
      type: 'packetIn',
      bufferId: 1,
      totalLength: 2,
      reason: 'action',
      tableId: 0,
      cookie: 0n,
      match: match(fields),
      data: Uint8Array.of(7, 8),
    };
    const bytes = Buffer.concat([Buffer.alloc(3), encodeBody(body, version)]);
    t.equal(packetInPort(version, bytes, 3), port);
    t.same([...bytes.subarray(packetInDataOffset(version, bytes, 3))], [7, 8]);
    bytes.writeUInt16BE(17, 5);
    t.throws(() => packetInPort(version, bytes, 3), { name: 'DecodeError' });
  }
});

t.test('a hello of any version decodes, and so does the error that refuses one', async (t) => {
  t.strictSame(decode(Uint8Array.fromHex('0200000800000001')), { type: 'hello', version: 2, xid: 1 });
  t.same(decode(Uint8Array.fromHex('06000010000000010001000800000042')).versions, [1, 6]);
  t.same(decode(Uint8Array.fromHex('0500000c0000000100010063')).versions, undefined, 'even with a broken element');
  t.match(decode(Uint8Array.fromHex('0601000c0000000100000000')), { type: 'error', version: 6, errorType: 0 });
});

t.test('a Nicira action with an unknown field or stray bits stays opaque', async (t) => {
  for (const hex of ['0007001f0001fe040000000000000001', '000e0001020000ff']) {
    const actions = [{ type: 'experimenter', experimenter: 0x2320, data: Uint8Array.fromHex(hex) }];
    const instructions = [{ type: 'applyActions', actions }];
    t.strictSame(decode(encodeBody(flowMod('add', { instructions }), 4)).instructions, instructions);
  }
});

t.test('a 1.0 match holds only the fields that take effect', async (t) => {
  const bytes = encodeBody(flowMod('add', { match: match({ ethType: 0x0800, ipv4Dst: '10.0.0.1' }) }), 1);
  bytes.set([0x88, 0xcc], 8 + 22);
  const decoded = decode(bytes);
  t.same(decoded.match, match({ ethType: 0x88cc }));
  t.same(decoded.ignored, match({ ipv4Dst: '10.0.0.1' }));
  t.same(encode(decoded), bytes);
  t.same(
    decode(encode({ ...decoded, match: match({ inPort: 1 }) })).match,
    match({ inPort: 1 }),
    'a changed match wins over the noted spelling',
  );
});

t.test('IPv6 addresses take the form that URLs give them', async (t) => {
  const groups = fc.array(fc.oneof(fc.constant(0), fc.nat(0xffff)), { minLength: 8, maxLength: 8 });
  const property = fc.property(groups, (numbers) => {
    const long = numbers.map((group) => group.toString(16).toUpperCase()).join(':');
    const short = new URL(`http://[${long}]`).hostname.slice(1, -1);
    assert.deepEqual([canonicalAddress('ipv6', long), canonicalAddress('ipv6', short)], [short, short]);
  });
  await t.resolves(fc.assert(property, SEEDED));
  t.equal(canonicalAddress('ipv6', '::ffff:10.0.0.1'), '::ffff:a00:1');
});

t.test('the plain form keeps 64-bit values and bytes through JSON', async (t) => {
  const plain = toPlain({ cookie: 2n ** 64n - 1n, data: Buffer.from([1, 255]), mask: undefined, list: [1n] });
  t.equal(JSON.stringify(plain), '{"cookie":"18446744073709551615","data":"01ff","list":["1"]}');
});

t.test('a conntrack in a conntrack, or a bundle in a bundle, stays opaque', async (t) => {
  const outer = encodeBody(
    { type: 'packetOut', bufferId: 0, inPort: 1, actions: [conntrack()], data: new Uint8Array() },
    4,
  );
  const opaque = { type: 'experimenter', experimenter: 0x2320, data: outer.slice(32) };
  t.strictSame(decode(encodeBody({ ...decode(outer), actions: [conntrack(opaque)] }, 4)).actions, [conntrack(opaque)]);

  const bundled = (message) => ({ type: 'bundleAdd', bundleId: 1, flags: 0, message, properties: [] });
  const inner = bundled({ type: 'barrierRequest' });
  const message = {
    type: 'experimenter',
    experimenter: 0x4f4e4600,
    subtype: 2301,
    data: encodeBody(inner, 4).slice(16),
  };
  t.strictSame(decode(encodeBody(bundled(message), 4)).message, message);
  t.throws(() => encodeBody(bundled(inner), 4), { name: 'EncodeError', field: 'message' });
});
