import { IP_PROTO, Packet } from '@weir/openflow';
import { arpFrame, ethernet, ipFrame } from '@weir/testkit/switch';
import t from 'tap';
import { Allowance, POOL_REFILL, POOL_SIZE, PORT_SHARE, Pool } from '../src/host-tracker/allowance.ts';
import { readSender } from '../src/host-tracker/sender.ts';

const mac = '02:00:00:00:00:0a';
const read = (frame) => readSender(new Packet(frame));

t.test("a packet gives its sender's address only if that is the sender's own", async (t) => {
  const advertisement = Buffer.from(`8800000020000000${'20010db8'.padEnd(31, '0')}7`, 'hex');
  const forAnother = arpFrame({ mac, ip: '192.0.2.1' }).fill(0x0b, 27, 28);
  for (const [what, frame, ip, vlan] of [
    ['ARP', arpFrame({ mac, ip: '192.0.2.1', vlan: 7 }), '192.0.2.1', 7],
    ['a priority tag', arpFrame({ mac, ip: '192.0.2.1', vlan: 0 }), '192.0.2.1'],
    ['an ARP probe', arpFrame({ mac, ip: '0.0.0.0' })],
    ['ARP on behalf of another', forAnother],
    ['IPv4', ipFrame({ mac, ip: '223.0.0.1', ttl: 128 }), '223.0.0.1'],
    ['routed IPv4', ipFrame({ mac, ip: '198.51.100.1', ttl: 63 })],
    ['a multicast source', ipFrame({ mac, ip: '224.0.0.1' })],
    ['IPv6', ipFrame({ mac, ip: '2001:db8::1' }), '2001:db8::1'],
    ['link-local IPv6', ipFrame({ mac, ip: 'fe80::1', ttl: 1 }), 'fe80::1'],
    ['duplicate address detection', ipFrame({ mac, ip: '::', ttl: 255 })],
    ['an advertisement', ipFrame({ mac, ip: 'fe80::1', ttl: 255 }, IP_PROTO.ICMPV6, advertisement), '2001:db8::7'],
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

t.test('a flooded port uses up the pool, and another port still has its share', async (t) => {
  const pool = new Pool();
  const [flooded, quiet] = [new Allowance(pool), new Allowance(pool)];
  const taken = (allowance) => Array.from({ length: 2 * POOL_SIZE }, () => allowance.take()).filter(Boolean).length;
  t.same([taken(flooded), taken(quiet)], [PORT_SHARE + POOL_SIZE, PORT_SHARE]);
  pool.nextPeriod();
  flooded.close();
  t.same([taken(flooded), taken(quiet)], [0, PORT_SHARE + POOL_REFILL]);
});
