// What the comparison with Open vSwitch cannot judge: where the specification differs from it, and frames as bytes.
import { parseActions } from '@weir/openflow';
import t from 'tap';
import { packetPhrase, readFrame, rewriteFrame, runActions } from '../src/index.ts';
import { exitsOf, network, tables } from './networks.ts';

const exits = (flows, packet, options) => exitsOf(network({ s1: tables(flows, options) }), `in_port=1,${packet}`);

t.test('a miss or an expired TTL drops the action set, except on Open vSwitch', async (t) => {
  const first = 'actions=write_actions(output:2),goto_table:1';
  for (const flows of [{ first }, { first, second: 'table=1,ip actions=dec_ttl' }]) {
    t.same(exits(flows, 'ip,nw_ttl=1'), []);
    t.same(exits(flows, 'ip,nw_ttl=1', { isOpenVswitch: true }), ['s1:2']);
  }
});

t.test('every live bucket of a select group, every tied flow and every hash result is a branch', async (t) => {
  const groups = [
    'group_id=1,type=select,bucket=output:2,bucket=watch_port:3,output:1,output:4,bucket=weight:0,output:4,bucket=output:3',
  ];
  t.same(exits({ a: 'actions=group:1' }, 'ip', { groups }), ['s1:2', 's1:4', 's1:3']);
  t.same(exits({ a: 'actions=group:1' }, 'ip', { groups, down: [3] }), ['s1:2']);
  t.same(exits({ a: 'ip actions=output:2', b: 'in_port=1 actions=output:3' }, 'ip').sort(), ['s1:2', 's1:3']);
  t.same(exits({ a: 'actions=multipath(eth_src,0,hrw,4,0,reg0[0..3]),output:reg0[0..3]' }, 'ip'), ['s1:2', 's1:3']);
});

t.test('on OpenFlow 1.0 a flow without wildcards outranks all others', async (t) => {
  const packet =
    'tcp,dl_src=02:00:00:00:00:01,dl_dst=02:00:00:00:00:02,nw_src=10.0.0.1,nw_dst=10.0.0.2,nw_tos=0,tp_src=1,tp_dst=2';
  const flows = {
    exact: `priority=1,in_port=1,vlan_tci=0,${packet} actions=output:2`,
    wide: 'priority=9 actions=output:3',
  };
  t.same([exits(flows, packet, { version: 1 }), exits(flows, packet)], [['s1:2'], ['s1:3']]);
});

t.test('a label that is pushed and popped uncovers the IP header again', async (t) => {
  const flows = {
    push: 'ip actions=push_mpls:0x8847,set_mpls_ttl(9),goto_table:1',
    pop: 'table=1,mpls actions=copy_ttl_in,pop_mpls:0x0800,goto_table:2',
    route: 'table=2,ip,nw_dst=10.0.0.2,nw_ttl=9 actions=output:2',
  };
  t.same(exits(flows, 'ip,nw_dst=10.0.0.2'), ['s1:2']);
});

/** The ones' complement sum of 16-bit words, which is 0xffff over data with a right checksum. */
function sum(...parts) {
  const bytes = Buffer.concat(parts);
  let total = 0;
  for (let at = 0; at < bytes.length; at += 2) total += bytes.readUInt16BE(at);
  return total % 0xffff || 0xffff;
}

function udpFrame() {
  const frame = Buffer.from(
    '0200000000020200000000010800' + '450000200001000040110000' + '0a0000010a000002' + '04000035000c0000' + 'deadbeef',
    'hex',
  );
  frame.writeUInt16BE(0xffff - sum(frame.subarray(14, 34)), 24);
  frame.writeUInt16BE(0xffff - sum(frame.subarray(26), Buffer.of(0, 17, 0, 12)), 40);
  return frame;
}

function after(frame, actions) {
  const events = runActions(tables({}), readFrame(frame, 1), parseActions(`${actions},output:2`), {});
  return Buffer.from(rewriteFrame(frame, events.at(-1).packet));
}

t.test('a frame is rewritten with right checksums', async (t) => {
  const frame = after(
    udpFrame(),
    'set_field:192.168.7.9->ip_dst,set_field:5353->udp_dst,set_field:46->ip_dscp,dec_ttl',
  );
  t.match(
    packetPhrase(readFrame(frame, 1)),
    /^udp,.*nw_tos=184,.*nw_dst=192.168.7.9,tp_src=1024,tp_dst=5353,nw_ttl=63$/,
  );
  t.same([sum(frame.subarray(14, 34)), sum(frame.subarray(26), Buffer.of(0, 17, 0, 12))], [0xffff, 0xffff]);
});

t.test('tags and labels go into the frame, and come off again', async (t) => {
  const push =
    'push_mpls:0x8847,set_field:5->mpls_label,push_vlan:0x8100,set_field:4106->vlan_vid,push_vlan:0x88a8,set_field:4107->vlan_vid';
  const wrapped = after(udpFrame(), push);
  t.equal(wrapped.toString('hex', 12, 27), '88a8000b8100000a88470000514045');
  t.same(after(wrapped, 'pop_vlan,pop_vlan,pop_mpls:0x0800'), udpFrame());
});

t.test('a frame that is cut short anywhere is read and written back unchanged', async (t) => {
  const frames = [udpFrame(), after(udpFrame(), 'push_mpls:0x8847,push_vlan:0x8100')];
  frames.push(
    Buffer.from(
      `3333ff00000202000000000186dd6000000000203aff${'fe80'.padEnd(32, '0')}${'ff02'.padEnd(32, '0')}8700123400000000${'20010db8'.padEnd(32, '0')}0101020000000001`,
      'hex',
    ),
  );
  t.match(packetPhrase(readFrame(frames[2], 1)), /icmpv6_type=135,nd_target=2001:db8::,nd_sll=02:00:00:00:00:01/);
  const cuts = frames.flatMap((frame) =>
    Array.from({ length: frame.length + 1 }, (_, length) => frame.subarray(0, length)),
  );
  t.same(
    cuts.map((cut) => Buffer.from(rewriteFrame(cut, readFrame(cut, 1))).toString('hex')),
    cuts.map((cut) => cut.toString('hex')),
  );
});
