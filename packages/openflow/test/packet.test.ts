import t from 'tap';
import { Packet } from '../src/index.ts';
import { FRAMES } from './samples/frames.ts';

/** The test of the builders reads these. */
const BUILT = ['icmpId', 'icmpSeq', 'tcpSeq', 'tcpAck', 'tcpWindow'];

/** Every getter that has a value, but for the Ethernet addresses and the raw bytes. */
function fields(packet) {
  const skipped = ['constructor', 'bytes', 'ethPayload', 'ethSrc', 'ethDst', 'isMulticast', ...BUILT];
  const names = Object.getOwnPropertyNames(Packet.prototype).filter(
    (name) => !skipped.includes(name) && packet[name] !== undefined,
  );
  return Object.fromEntries(names.map((name) => [name, name === 'payload' ? packet.payload.toHex() : packet[name]]));
}

const ipv4 = { ethType: 0x0800, ipv4Src: '10.0.0.1', ipv4Dst: '10.0.0.2', ipDscp: 0, ipEcn: 0, ipTtl: 64 };
const ipv6 = {
  ethType: 0x86dd,
  ipv6Src: '2001:db8::1',
  ipv6Dst: 'fe80::2',
  ipv6Flabel: 0,
  ipDscp: 0,
  ipEcn: 0,
  ipTtl: 64,
};
const EXPECTED = {
  arp: {
    ethType: 0x0806,
    arpOp: 1,
    arpSha: '02:00:00:00:00:01',
    arpSpa: '10.0.0.1',
    arpTha: '00:00:00:00:00:00',
    arpTpa: '10.0.0.2',
  },
  tcp: {
    ...ipv4,
    vlanId: 100,
    vlanPcp: 5,
    ipDscp: 46,
    ipEcn: 1,
    ipProto: 6,
    tcpSrc: 1024,
    tcpDst: 80,
    tcpFlags: 0x12,
    payload: '6869',
  },
  icmp: { ...ipv4, ipTtl: 1, ipProto: 1, icmpType: 11, icmpCode: 1, payload: '' },
  laterFragment: { ...ipv4, ipProto: 17 },
  udp6: { ...ipv6, ipv6Flabel: 0xabcde, ipDscp: 46, ipTtl: 255, ipProto: 17, udpSrc: 546, udpDst: 547, payload: '2a' },
  icmp6: { ...ipv6, ipProto: 58, icmpType: 128, icmpCode: 0, payload: '' },
};

for (const [name, frame] of Object.entries(FRAMES)) {
  t.test(name, async (t) => {
    t.strictSame(fields(new Packet(frame)), EXPECTED[name]);
    const inside = Uint8Array.of(9, 9, 9, ...frame);
    const cuts = [...frame.keys()].map((length) => fields(new Packet(inside, 3, 3 + length)));
    t.same(
      cuts,
      [...frame.keys()].map((length) => fields(new Packet(frame.slice(0, length)))),
      'reads nothing beyond its end',
    );
    const wrong = cuts
      .flatMap(Object.entries)
      .filter(([key, value]) => key !== 'payload' && value !== EXPECTED[name][key]);
    t.same(wrong, [], 'cut short, a field is right or absent');
  });
}

t.test('Ethernet', async (t) => {
  t.match(new Packet(FRAMES.arp), { ethDst: 'ff:ff:ff:ff:ff:ff', ethSrc: '02:00:00:00:00:01', isMulticast: true });
  t.equal(new Packet(FRAMES.tcp).isMulticast, false);
  t.equal(new Packet(FRAMES.tcp).ethPayload[0], 0x46);
  t.equal(new Packet(FRAMES.arp, 0, 13).ethDst, undefined);
});

t.test('each frame gives its own addresses, also among more hosts than are cached', async (t) => {
  const frame = Buffer.alloc(14);
  const wrong = [];
  for (let turn = 0; turn < 60_000; turn++) {
    const host = turn % 30_000;
    frame.writeUInt16BE(host, 0);
    frame.writeUInt16BE(host, 10);
    const { ethDst, ethSrc } = new Packet(frame);
    if ((ethDst + ethSrc).replaceAll(':', '') !== frame.toString('hex', 0, 12)) wrong.push(turn);
  }
  t.same(wrong, []);
});
