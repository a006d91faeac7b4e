import * as fc from 'fast-check';
import { FIELDS, fieldFromBigInt, flowMod, GROUP_TYPES, match, PORT } from '../src/index.ts';

export const SEEDED = { seed: 20261220, numRuns: 300 };

const uint = (bits) => fc.bigInt(0n, (1n << BigInt(bits)) - 1n);
export const [u8, u16, u32] = [8, 16, 32].map((bits) => uint(bits).map(Number));
const u64 = uint(64);
const record = (members) => fc.record(members, { noNullPrototype: true });
const tagged = (type, members = {}) => record({ type: fc.constant(type), ...members });
const few = (item) => fc.array(item, { maxLength: 4 });
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const anyBytes = fc.uint8Array({ maxLength: 80 });
const addressOf = (field) => uint(FIELDS[field].bits).map((value) => fieldFromBigInt(field, value));
const shortPort = fc.oneof(fc.nat(0xfeff), fc.constantFrom(...Object.values(PORT)));

const knownField = fc
  .constantFrom(...Object.keys(FIELDS))
  .chain((field) =>
    fc.record(
      { field: fc.constant(field), value: addressOf(field), mask: addressOf(field) },
      { requiredKeys: ['field', 'value'], noNullPrototype: true },
    ),
  );
const vendorField = fc.integer({ min: 1, max: 9 }).chain((length) =>
  record({
    field: fc.constant('unknown'),
    oxmClass: fc.constant(0xffff),
    code: fc.nat(127),
    experimenter: fc.nat(99),
    value: bytes(length),
  }),
);
export const oxmMatch = fc.array(
  fc.oneof({ arbitrary: knownField, weight: 9 }, { arbitrary: vendorField, weight: 1 }),
  { maxLength: 8 },
);

const optional = (members) => fc.record(members, { requiredKeys: [] });
const prefix = fc
  .tuple(addressOf('ipv4Src'), fc.integer({ min: 1, max: 32 }))
  .map(([address, length]) => (length === 32 ? address : `${address}/${length}`));
const upperLayers = fc.oneof(
  fc.constant([]),
  fc.tuple(fc.constant({ ethType: 0x0806 }), optional({ arpOp: u8, arpSpa: prefix, arpTpa: prefix })),
  fc.tuple(
    fc.constant({ ethType: 0x0800 }),
    optional({ ipDscp: fc.nat(63), ipv4Src: prefix, ipv4Dst: prefix }),
    fc.oneof(
      optional({ ipProto: u8 }),
      record({ ipProto: fc.constant(6), tcpSrc: u16, tcpDst: u16 }),
      record({ ipProto: fc.constant(17), udpDst: u16 }),
      record({ ipProto: fc.constant(1), icmpv4Type: u8, icmpv4Code: u8 }),
    ),
  ),
);
export const fixedMatch = fc
  .tuple(
    optional({ inPort: shortPort, ethSrc: addressOf('ethSrc'), ethDst: addressOf('ethDst') }),
    fc.oneof(
      fc.constant({ vlanVid: 0 }),
      optional({ vlanVid: fc.integer({ min: 0x1000, max: 0x1fff }), vlanPcp: fc.nat(7) }),
    ),
    upperLayers,
  )
  .map((parts) => match(Object.assign({}, ...parts.flat())));

const register = (bits) =>
  record({
    field: fc.constantFrom('reg0', 'xreg1', 'ethSrc', 'ctLabel'),
    offset: fc.nat(32 - bits),
    bits: fc.constant(bits),
  });
const niciraAction = fc.integer({ min: 1, max: 32 }).chain((bits) =>
  fc.oneof(
    tagged('resubmit', { port: shortPort, tableId: u8 }),
    tagged('regLoad', { destination: register(bits), value: uint(bits) }),
    tagged('regMove', { source: register(bits), destination: register(bits) }),
    tagged('outputReg', { source: register(bits), maxLength: u16 }),
    tagged('learn', {
      ...{
        idleTimeout: u16,
        hardTimeout: u16,
        priority: u16,
        cookie: u64,
        flags: u16,
        tableId: u8,
        finIdleTimeout: u16,
        finHardTimeout: u16,
      },
      specs: few(
        record({
          type: fc.constantFrom('match', 'load'),
          source: fc.oneof(uint(bits), register(bits)),
          destination: register(bits),
        }),
      ),
    }),
    tagged('conntrack', {
      ...{ flags: u16, zone: fc.oneof(u16, register(bits)), recircTable: u8, alg: u16 },
      actions: few(tagged('nat', { flags: u16, ipv6Min: addressOf('ipv6Src'), portMax: u16 })),
    }),
    tagged('experimenter', { experimenter: fc.nat(99), data: bytes(8) }),
  ),
);
const action10 = fc.oneof(
  tagged('output', { port: shortPort, maxLength: u16 }),
  tagged('setVlanVid', { vlanId: fc.nat(4095) }),
  tagged('setField', { field: fc.constant('ipv4Dst'), value: addressOf('ipv4Dst') }),
  tagged('enqueue', { port: shortPort, queueId: u32 }),
  tagged('popVlan'),
  niciraAction,
);
const action13 = fc.oneof(
  tagged('output', { port: u32, maxLength: u16 }),
  tagged('group', { groupId: u32 }),
  knownField.map((field) => ({ type: 'setField', ...field })),
  ...['pushVlan', 'pushMpls', 'popMpls', 'pushPbb'].map((type) => tagged(type, { ethType: u16 })),
  ...['popVlan', 'popPbb', 'copyTtlIn', 'copyTtlOut', 'decNwTtl', 'decMplsTtl'].map((type) => tagged(type)),
  niciraAction,
);
export const instructions13 = fc.uniqueArray(
  fc.oneof(
    tagged('gotoTable', { tableId: u8 }),
    tagged('writeMetadata', { metadata: u64, mask: u64 }),
    tagged('writeActions', { actions: few(action13) }),
    tagged('applyActions', { actions: few(action13) }),
    tagged('clearActions'),
    tagged('meter', { meterId: u32 }),
  ),
  { selector: ({ type }) => type },
);

function flowMembers(version) {
  const shared = { priority: u16, cookie: u64, idleTimeout: u16, hardTimeout: u16 };
  if (version === 4)
    return { ...shared, tableId: u8, flags: fc.nat(31), match: oxmMatch, instructions: instructions13 };
  const instructions = fc.array(
    tagged('applyActions', { actions: fc.array(action10, { minLength: 1, maxLength: 4 }) }),
    { maxLength: 1 },
  );
  return { ...shared, tableId: fc.constant(0), flags: fc.constant(0), match: fixedMatch, instructions };
}

export function flowStats(version) {
  return record({ ...flowMembers(version), durationSec: u32, durationNsec: u32, packetCount: u64, byteCount: u64 });
}

function bodies(version) {
  const command = fc.constantFrom('add', 'modify', 'delete');
  const onBoth = [
    fc.tuple(command, record(flowMembers(version))).map(([name, flow]) => flowMod(name, flow)),
    tagged('multipartReply', { kind: fc.constant('flow'), entries: few(flowStats(version)) }),
    tagged('packetOut', {
      bufferId: u32,
      inPort: shortPort,
      actions: few(version === 1 ? action10 : action13),
      data: anyBytes,
    }),
    tagged('echoRequest', { data: anyBytes }),
    tagged('hello', {
      versions: fc.uniqueArray(u8, { maxLength: 4 }).map((versions) => versions.sort((a, b) => a - b)),
    }),
    tagged('barrierReply'),
  ];
  if (version === 1) return onBoth;
  const bucket = record({ weight: u16, watchPort: u32, watchGroup: u32, actions: few(action13) });
  const band = tagged('dscpRemark', { rate: u32, burstSize: u32, precLevel: u8 });
  const properties = few(record({ code: u16, data: anyBytes }));
  return [
    ...onBoth,
    tagged('packetIn', {
      bufferId: u32,
      totalLength: u16,
      reason: fc.constantFrom('noMatch', 5),
      tableId: u8,
      cookie: u64,
      match: oxmMatch,
      data: anyBytes,
    }),
    tagged('groupMod', {
      command,
      groupId: u32,
      groupType: fc.constantFrom(...GROUP_TYPES, 128),
      buckets: few(bucket),
    }),
    tagged('meterMod', { command, meterId: u32, flags: u16, bands: few(band) }),
    tagged('roleRequest', { role: fc.constantFrom('master', 'slave'), generationId: u64 }),
    tagged('bundleAdd', { bundleId: u32, flags: u16, message: fc.oneof(...onBoth), properties }),
  ];
}

export const message = fc.oneof(
  ...[1, 4].map((version) =>
    fc.tuple(fc.oneof(...bodies(version)), u32).map(([body, xid]) => ({ ...body, version, xid })),
  ),
);
