import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needs, runOk, tempDir } from '@weir/testkit';
import * as fc from 'fast-check';
import t from 'tap';
import { arpReply, buildPacket, echoReply, icmpError, neighborAdvertisement, Packet } from '../src/index.ts';

const eth = { ethSrc: '02:00:00:00:00:01', ethDst: '02:00:00:00:00:02' };
const v4 = { ...eth, ipv4Src: '10.0.0.1', ipv4Dst: '10.0.0.2' };
const v6 = { ...eth, ipv6Src: '2001:db8::1', ipv6Dst: '2001:db8::2' };
const built = (spec) => new Packet(buildPacket(spec));
const solicitation = { ...v6, ethDst: undefined, ipv6Dst: 'ff02::1:ff00:2', ipv6NdTarget: v6.ipv6Dst };
const whoHas = { ethSrc: eth.ethSrc, arpSpa: '10.0.0.1', arpTpa: '10.0.0.2', vlanId: 7, vlanPcp: 5 };

const u = (bits) => fc.nat(2 ** bits - 1);
const transports = fc.oneof(
  fc.record({ tcpSrc: u(16), tcpDst: u(16), tcpSeq: u(32), tcpAck: u(32), tcpFlags: u(6), tcpWindow: u(16) }),
  fc.record({ udpSrc: fc.constant(40_000), udpDst: fc.integer({ min: 40_000, max: 40_100 }) }),
  fc.record({ icmpId: u(16), icmpSeq: u(16) }),
);
const common = fc.record(
  { vlanId: u(12), ipDscp: u(6), ipEcn: u(2), ipTtl: u(8), payload: fc.uint8Array({ maxLength: 1400, size: 'max' }) },
  { requiredKeys: [] },
);
const layers = await fc.sample(fc.tuple(fc.constantFrom(v4, { ...v6, ipv6Flabel: 0xabcde }), transports, common), {
  seed: 1,
  numRuns: 200,
});
const specs = layers.map((parts) => Object.assign({}, ...parts));

/** What tshark reads in each frame, with every checksum verified. */
async function dissect(frames, fields) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const records = frames.flatMap((frame) => [words(0, 0, frame.length, frame.length), frame]);
  const file = join(tempDir('capture'), 'frames.pcap');
  writeFileSync(file, Buffer.concat([words(0xa1b2c3d4, 0x00040002, 0, 0, 0xffff, 1), ...records]));
  const checks = ['ip', 'tcp', 'udp'].flatMap((protocol) => ['-o', `${protocol}.check_checksum:TRUE`]);
  const columns = fields.flatMap((field) => ['-e', field]);
  const text = await runOk('tshark', ['-n', '-r', file, ...checks, '-T', 'fields', '-E', 'occurrence=f', ...columns]);
  return text
    .split('\n', frames.length)
    .map((line) => Object.fromEntries(line.split('\t').map((value, at) => [fields[at], value])));
}

t.test('a packet reads back as it was built', async (t) => {
  const differs = (spec) => Object.entries(spec).some(([key, value]) => String(built(spec)[key]) !== String(value));
  t.same([...specs, whoHas].filter(differs), []);
  t.has(built({ ...solicitation, ipv6NdSll: eth.ethSrc }), { ipv6NdTarget: v6.ipv6Dst, ipv6NdSll: eth.ethSrc });
});

t.test('tshark finds the lengths and checksums right', { skip: needs('tshark') }, async (t) => {
  const GOOD = '1';
  const advert = { 'icmpv6.checksum.status': GOOD, 'icmpv6.type': '136', 'icmpv6.opt.linkaddr': eth.ethDst };
  const cases = [
    ...specs.map((spec) => {
      const isV4 = 'ipv4Src' in spec;
      const protocol = 'tcpSrc' in spec ? 'tcp' : 'udpSrc' in spec ? 'udp' : isV4 ? 'icmp' : 'icmpv6';
      const length = (protocol === 'tcp' ? 20 : 8) + (spec.payload?.length ?? 0);
      const ip = isV4 ? { 'ip.len': `${20 + length}`, 'ip.checksum.status': GOOD } : { 'ipv6.plen': `${length}` };
      const udp = protocol === 'udp' && { 'udp.length': `${length}` };
      return [
        buildPacket(spec),
        { ...ip, ...udp, [`${protocol}.checksum.status`]: GOOD, 'vlan.id': `${spec.vlanId ?? ''}` },
      ];
    }),
    [buildPacket(whoHas), { 'eth.dst': 'ff:ff:ff:ff:ff:ff', 'arp.opcode': '1', 'vlan.priority': '5' }],
    [
      arpReply(built(whoHas), eth.ethDst),
      { 'arp.opcode': '2', 'arp.src.hw_mac': eth.ethDst, 'arp.src.proto_ipv4': '10.0.0.2', 'vlan.id': '7' },
    ],
    [
      buildPacket({ ...solicitation, ipv6NdSll: eth.ethSrc }),
      { ...advert, 'icmpv6.type': '135', 'icmpv6.opt.linkaddr': eth.ethSrc, 'eth.dst': '33:33:ff:00:00:02' },
    ],
    [
      neighborAdvertisement(built(solicitation), eth.ethDst),
      { ...advert, 'icmpv6.nd.na.flag': '0x60000000', 'ipv6.hlim': '255' },
    ],
    [
      neighborAdvertisement(built({ ...solicitation, ipv6Src: '::' }), eth.ethDst, { router: true }),
      { ...advert, 'icmpv6.nd.na.flag': '0xa0000000', 'eth.dst': '33:33:00:00:00:01' },
    ],
    [echoReply(built({ ...v4, icmpSeq: 9 })), { 'icmp.type': '0', 'icmp.seq': '9', 'ip.src': '10.0.0.2' }],
    [echoReply(built({ ...v6, icmpSeq: 9 })), { 'icmpv6.type': '129', 'icmpv6.checksum.status': GOOD }],
    [
      icmpError(built({ ...v4, udpSrc: 1, udpDst: 2, payload: 'x'.repeat(1000) }), '10.0.0.254', 11),
      { 'icmp.type': '11', 'icmp.checksum.status': GOOD, 'ip.len': '576' },
    ],
    [
      buildPacket({ ...v4, ethDst: undefined, ipv4Dst: '239.129.2.3', ipProto: 253 }),
      { 'eth.dst': '01:00:5e:01:02:03' },
    ],
  ];
  const fields = [...new Set(cases.flatMap(([, expected]) => Object.keys(expected)))];
  const seen = await dissect(
    cases.map(([frame]) => frame),
    fields,
  );
  t.has(
    seen,
    cases.map(([, expected]) => expected),
  );
});

t.test('a spec that describes no packet is refused with the field at fault', async (t) => {
  for (const [spec, message] of [
    [{ ...v4, tcp_dst: 80 }, /tcp_dst is not a field/],
    [{ ...v4, tcpDst: 80 }, /tcpSrc must be an integer/],
    [{ ...v4, tcpSrc: 1, udpDst: 2 }, /tcpSrc and udpDst cannot be in one packet/],
    [{ ...v4, ...v6 }, /ipv4Src and ipv6Src cannot/],
    [{ ...eth, udpSrc: 1, udpDst: 2 }, /udpSrc needs ipv4Src/],
    [{ ...v4, ipProto: 6, udpSrc: 1, udpDst: 2 }, /ipProto must be 17/],
    [{ ...v4, ethDst: undefined, ipProto: 253 }, /ethDst must be a MAC address/],
    [{ ...v4, ipProto: 253, payload: new Uint8Array(65_516) }, /length of an IPv4 packet/],
    [eth, /ethType is needed/],
  ]) {
    t.throws(() => buildPacket(spec), { name: 'EncodeError', message });
  }
  t.throws(() => arpReply(built({ ...v4, icmpSeq: 1 }), eth.ethSrc), /not an ARP request/);
});
