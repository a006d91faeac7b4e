import { buildPacket, Packet } from '@weir/openflow';
import { arpFrame, ethernet } from '@weir/testkit/switch';
import t from 'tap';
import { Allowance, BACKOFF_SECONDS, POOL_SECONDS, PORT_SHARE, Pool } from '../src/host-tracker/allowance.ts';
import { readSender } from '../src/host-tracker/sender.ts';

const mac = '02:00:00:00:00:0a';
const v4 = (ipv4Src, more) => buildPacket({ ethSrc: mac, ipv4Src, ipv4Dst: '224.0.0.1', icmpType: 8, ...more });
const v6 = (ipv6Src, more) => buildPacket({ ethSrc: mac, ipv6Src, ipv6Dst: 'ff02::1', icmpType: 135, ...more });
const read = (frame) => readSender(new Packet(frame));

t.test("a packet gives its sender's address only if that is the sender's own", async (t) => {
  const forAnother = arpFrame({ mac, ip: '192.0.2.1' }).fill(0x0b, 27, 28);
  for (const [what, frame, ip, vlan] of [
    ['ARP', arpFrame({ mac, ip: '192.0.2.1', vlan: 7 }), '192.0.2.1', 7],
    ['a priority tag', arpFrame({ mac, ip: '192.0.2.1', vlan: 0 }), '192.0.2.1'],
    ['an ARP probe', arpFrame({ mac, ip: '0.0.0.0' })],
    ['ARP on behalf of another', forAnother],
    ['IPv4', v4('223.0.0.1', { ipTtl: 128 }), '223.0.0.1'],
    ['routed IPv4', v4('198.51.100.1', { ipTtl: 63 })],
    ['a multicast source', v4('224.0.0.1')],
    ['IPv6', v6('2001:db8::1'), '2001:db8::1'],
    ['link-local IPv6', v6('fe80::1', { ipTtl: 1 }), 'fe80::1'],
    ['duplicate address detection', v6('::', { ipv6NdTarget: '2001:db8::7' })],
    ['an advertisement', v6('fe80::1', { icmpType: 136, ipv6NdTarget: '2001:db8::7' }), '2001:db8::7'],
  ]) {
    t.strictSame(read(frame), { mac, vlan, ip }, what);
  }
});

t.test('other frames, damaged ones and those from no station give nothing', async (t) => {
  t.equal(read(ethernet()), undefined);
  t.equal(read(arpFrame({ mac, ip: '192.0.2.1' }).subarray(0, 41)), undefined);
  for (const source of ['01:00:5e:00:00:01', '00:00:00:00:00:00']) {
    t.equal(read(arpFrame({ mac: source, ip: '192.0.2.1' })), undefined);
  }
});

const taken = (allowance) => Array.from({ length: 1000 }, () => allowance.take()).filter(Boolean).length;

t.test('a flooded port uses up the pool, and another port still has its share', async (t) => {
  const pool = new Pool(100);
  const [flooded, quiet] = [new Allowance(pool), new Allowance(pool)];
  t.same([taken(flooded), taken(quiet)], [PORT_SHARE + POOL_SECONDS * 100, PORT_SHARE]);
  t.equal(pool.shortages, 2, 'each has found the pool empty');
});

t.test('a lasting flood leaves the pool to a burst on another port', async (t) => {
  const pool = new Pool(100);
  const [flooded, other] = [new Allowance(pool), new Allowance(pool)];
  taken(flooded);
  pool.nextPeriod();
  t.same([taken(flooded), taken(other)], [PORT_SHARE, PORT_SHARE + 100]);
  const later = Array.from({ length: BACKOFF_SECONDS - 1 }, () => {
    pool.nextPeriod();
    return taken(flooded);
  });
  t.same(later, [...Array(BACKOFF_SECONDS - 2).fill(PORT_SHARE), PORT_SHARE + POOL_SECONDS * 100]);
});

t.test('a port that is barred keeps to its share for that second', async (t) => {
  const pool = new Pool(100);
  const link = new Allowance(pool);
  link.barFromPool();
  t.equal(taken(link), PORT_SHARE);
  pool.nextPeriod();
  t.equal(taken(link), PORT_SHARE + POOL_SECONDS * 100);
});
