import { buildPacket, FLOW_FLAG, flowMod, match, TCP_FLAG } from '@weir/openflow';
import { arpFrame, CHECKOUT, Child, link, runWeir, SimulatedSwitch, startWeir, until } from '@weir/testkit';
import t from 'tap';
import { summarizeFrame } from '../../src/cli/network/packet-summary.ts';

const ONE = { mac: '02:00:00:00:00:0a', ip: '192.0.2.1' };

t.test('a frame is summarized in one line', async (t) => {
  const ends = { ethSrc: ONE.mac, ethDst: '02:00:00:00:00:0b' };
  const [v4, v6] = [
    { ipv4Src: '192.0.2.1', ipv4Dst: '192.0.2.2' },
    { ipv6Src: '2001:db8::1', ipv6Dst: '2001:db8::2' },
  ];
  for (const [spec, text] of [
    [{ ...v4, tcpSrc: 5, tcpDst: 80, tcpFlags: TCP_FLAG.SYN | TCP_FLAG.ACK }, 'TCP 192.0.2.1:5 > 192.0.2.2:80 SYN,ACK'],
    [{ ...v6, vlanId: 7, udpSrc: 5, udpDst: 53 }, 'vlan 7 UDP [2001:db8::1]:5 > [2001:db8::2]:53'],
    [{ ...v4, icmpType: 8 }, 'ICMP 192.0.2.1 > 192.0.2.2 echo request'],
    [{ ...v4, ipProto: 47 }, 'IP 192.0.2.1 > 192.0.2.2 protocol 47'],
    [{ ethType: 0x88b5 }, 'type 0x88b5'],
  ]) {
    t.equal(summarizeFrame(buildPacket({ ...ends, ...spec })), `${ends.ethSrc} > ${ends.ethDst} ${text}`);
  }
  t.equal(summarizeFrame(new Uint8Array(5)), '5 bytes, no Ethernet header');
});

t.test('hosts, links and events', async (t) => {
  const weir = await startWeir({ workers: 1, args: ['--app', 'l2switch', '--app', 'host-tracker'] });
  const [one, two] = [1, 2].map((dpid) => new SimulatedSwitch({ dpid, description: { datapath: `s${dpid}` } }));
  t.teardown(() => Promise.all([weir.stop(), one.stop(), two.stop()]));
  const cli = (...args) => runWeir([...args, '--url', weir.url]);
  async function follow(...args) {
    const child = new Child(process.execPath, [`${CHECKOUT}/apps/controller`, 'events', ...args, '--url', weir.url]);
    await child.until(() => child.stderr.includes('Waiting'), 'the stream');
    return child;
  }
  const [all, packets] = await Promise.all([
    follow(),
    follow('2', '--type', 'packet', '--search', 'arp WHO', '--count', '1', '--json'),
  ]);
  for (const port of [2, 3]) link(one, port, two, port);
  await Promise.all([one, two].map((sw) => sw.connect(weir.openflowPort)));
  await until(async () => (await weir.json('/api/topology')).links.length === 4, 'the links');
  one.receive(1, arpFrame({ ...ONE, vlan: 7 }));
  await until(async () => (await weir.json('/api/hosts')).length > 0, 'the host');

  const [hosts, links, none, wrong] = await Promise.all([
    cli('hosts'),
    cli('links', 's2'),
    cli('hosts', 's2'),
    cli('events', '--type', 'hots'),
  ]);
  const words = (text) => text.trim().replace(/ +/g, ' ').split('\n');
  t.match(words(hosts.stdout), [/^MAC DEVICE PORT/, new RegExp(`^${ONE.mac} s1 \\S+1 7 \\d+ s ago ${ONE.ip}$`)]);
  t.match(words(links.stdout), ['PORT LINKED-TO BLOCKED', /^s1\S+2 s2\S+2 -$/, /^s1\S+3 (s2\S+3) \1$/]);
  t.match(none, { code: 0, stdout: /^$/, stderr: /--app host-tracker/ });
  t.match(wrong, { code: 2, stderr: /expected one of .*host-added.*"hots"/ });
  t.match(await packets.exited, { code: 0 });
  t.match(JSON.parse(packets.stdout), { type: 'packet-received', node: 'openflow:2' });

  const flow = { priority: 9, match: match({ inPort: 4 }) };
  two.apply(flowMod('add', { ...flow, flags: FLOW_FLAG.SEND_FLOW_REM }));
  two.apply(flowMod('deleteStrict', flow));
  await weir.patch('/api/devices/s1/config', {
    flow: [{ id: 'f', table_id: 0, priority: 5, match: { 'in-port': 4 } }],
  });
  one.setLinkUp(1, false);
  for (const line of [
    /^\d\d:\d\d:\d\d\.\d{3} device-added s1$/,
    /link-added s1\S+2 > s2\S+2$/,
    /tree-changed blocked: s2\S+3$/,
    /host-added 02:00:00:00:00:0a vlan 7 192\.0\.2\.1 at s1\S+1$/,
    /flow-removed s2 table=0,priority=9,in_port=4 \(delete, 0 packets\)$/,
    /config-changed s1 flow f of table 0 created, revision \d+$/,
    /port-changed s1 port 1 \(\S+\) down$/,
  ]) {
    await t.resolves(all.until(() => words(all.stdout).some((each) => line.test(each)), `${line}`));
  }
  await weir.stop();
  t.match([await all.exited, all.stderr], [{ code: 3 }, /ended the stream/]);
});
