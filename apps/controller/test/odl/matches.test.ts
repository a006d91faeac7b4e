import { needs } from '@weir/testkit';
import t from 'tap';
import { checkFlows, ethernet, failureOf, ip, startWithBridge } from './harness.ts';

const [IPV4, IPV6, ARP, MPLS] = [0x800, 0x86dd, 0x806, 0x8847].map(ethernet);
const MAC = '0A:00:00:00:00:FE';
const vlan = (id, present, more) => ({
  'vlan-match': { 'vlan-id': { 'vlan-id': id, 'vlan-id-present': present }, ...more },
});
const icmpv6 = (type) => ({ ...ip(58, 0x86dd), 'icmpv6-match': { 'icmpv6-type': type } });
const EXTENSIONS = 'openflowplugin-extension-general:extension-list';
const together = (...matches) => ({ [EXTENSIONS]: matches.flatMap((match) => match[EXTENSIONS]) });
const nicira = (name, content, key = name) => ({
  [EXTENSIONS]: [
    {
      'extension-key': `openflowplugin-extension-nicira-match:${key}-key`,
      extension: { [`openflowplugin-extension-nicira-match:${name}`]: content },
    },
  ],
});
const rows = (table) => table.map(([match, text]) => [{ match }, `${text} actions=drop`.trim()]);

const ON_BOTH = [
  [{}, ''],
  [{ 'in-port': '2' }, 'in_port=2'],
  [{ 'in-port': 'openflow:1:3' }, 'in_port=3'],
  [{ 'in-port': 'openflow:1:LOCAL' }, 'in_port=LOCAL'],
  [{ 'ethernet-match': { 'ethernet-source': { address: MAC } } }, 'dl_src=0a:00:00:00:00:fe'],
  [
    { 'ethernet-match': { 'ethernet-destination': { address: MAC, mask: 'FF:FF:FF:FF:FF:FF' } } },
    'dl_dst=0a:00:00:00:00:fe',
  ],
  [ethernet(0x88cc), 'dl_type=0x88cc'],
  [vlan(10, true), 'dl_vlan=10'],
  [vlan(10, true, { 'vlan-pcp': 5 }), 'dl_vlan=10,dl_vlan_pcp=5'],
  [ip(47), 'ip,nw_proto=47'],
  [{ ...IPV4, 'ip-match': { 'ip-dscp': 46, 'ip-proto': 'ipv4' } }, 'ip,nw_tos=184'],
  [
    { ...IPV4, 'ipv4-source': '10.1.2.3/23', 'ipv4-destination': '200.0.0.9/32' },
    'ip,nw_src=10.1.2.0/23,nw_dst=200.0.0.9',
  ],
  [{ ...IPV4, 'ipv4-destination': '1.2.3.4/0' }, 'ip'],
  [
    { ...IPV4, 'tunnel-ipv4-source': '10.0.0.1/32', 'tunnel-ipv4-destination': '192.0.2.0/24' },
    'ip,nw_src=10.0.0.1,nw_dst=192.0.2.0/24',
  ],
  [{ ...ip(6), 'tcp-source-port': 1024, 'tcp-destination-port': 80 }, 'tcp,tp_src=1024,tp_dst=80'],
  [{ ...ip(17), 'udp-source-port': 68, 'udp-destination-port': 67 }, 'udp,tp_src=68,tp_dst=67'],
  [{ ...ip(1), 'icmpv4-match': { 'icmpv4-type': 3, 'icmpv4-code': 4 } }, 'icmp,icmp_type=3,icmp_code=4'],
  [
    {
      ...ARP,
      'arp-op': 2,
      'arp-source-transport-address': '10.0.0.1/32',
      'arp-target-transport-address': '10.9.0.0/16',
    },
    'arp,arp_spa=10.0.0.1,arp_tpa=10.9.0.0/16,arp_op=2',
  ],
];

const ON_1_3 = [
  [{ metadata: { metadata: '0x1234', 'metadata-mask': '0xff00' } }, 'metadata=0x1200/0xff00'],
  [{ tunnel: { 'tunnel-id': 7 } }, 'tun_id=0x7'],
  [{ tunnel: { 'tunnel-id': 7, 'tunnel-mask': 15 } }, 'tun_id=0x7/0xf'],
  [
    { 'ethernet-match': { 'ethernet-source': { address: MAC, mask: 'ff:00:00:00:00:0f' } } },
    'dl_src=0a:00:00:00:00:0e/ff:00:00:00:00:0f',
  ],
  [vlan(0, false), 'vlan_tci=0x0000/0x1fff'],
  [vlan(0, true), 'vlan_tci=0x1000/0x1000'],
  [vlan(undefined, true), 'vlan_tci=0x1000/0x1000'],
  [{ ...IPV4, 'ip-match': { 'ip-ecn': 3 } }, 'ip,nw_ecn=3'],
  [
    {
      ...IPV4,
      'ipv4-source-address-no-mask': '10.1.2.3',
      'ipv4-source-arbitrary-bitmask': '255.0.255.0',
      'ipv4-destination-address-no-mask': '1.1.1.1',
    },
    'ip,nw_src=10.0.2.0/255.0.255.0,nw_dst=1.1.1.1',
  ],
  [
    { ...IPV4, 'ipv4-destination-address-no-mask': '9.9.9.9', 'ipv4-destination-arbitrary-bitmask': '0.0.0.255' },
    'ip,nw_dst=0.0.0.9/0.0.0.255',
  ],
  [
    { ...IPV6, 'ipv6-source': '2001:DB8:0:0::1/64', 'ipv6-destination': 'fe80::2/128' },
    'ipv6,ipv6_src=2001:db8::/64,ipv6_dst=fe80::2',
  ],
  [
    {
      ...IPV6,
      'ipv6-source-address-no-mask': '1:2::3',
      'ipv6-source-arbitrary-bitmask': 'ffff::ffff',
      'ipv6-destination-address-no-mask': '::9',
      'ipv6-destination-arbitrary-bitmask': '::f',
    },
    'ipv6,ipv6_src=1::3/ffff::ffff,ipv6_dst=::9/::f',
  ],
  [{ ...IPV6, 'ipv6-label': { 'ipv6-flabel': 0x12345, 'flabel-mask': 0xff000 } }, 'ipv6,ipv6_label=0x12000/0xff000'],
  [
    { ...icmpv6(135), 'ipv6-nd-target': 'fe80::1', 'ipv6-nd-sll': MAC },
    'icmp6,icmp_type=135,nd_target=fe80::1,nd_sll=0a:00:00:00:00:fe',
  ],
  [{ ...icmpv6(136), 'ipv6-nd-tll': MAC }, 'icmp6,icmp_type=136,nd_tll=0a:00:00:00:00:fe'],
  [{ ...ip(58, 0x86dd), 'icmpv6-match': { 'icmpv6-type': 1, 'icmpv6-code': 4 } }, 'icmp6,icmp_type=1,icmp_code=4'],
  [
    {
      ...ARP,
      'arp-source-hardware-address': { address: MAC },
      'arp-target-hardware-address': { address: MAC, mask: 'ff:ff:ff:00:00:00' },
    },
    'arp,arp_sha=0a:00:00:00:00:fe,arp_tha=0a:00:00:00:00:00/ff:ff:ff:00:00:00',
  ],
  [
    {
      ...ip(6),
      'tcp-source-port': 0x1234,
      'tcp-source-port-mask': 0xff00,
      'tcp-destination-port': 16,
      'tcp-destination-port-mask': 0xfff0,
    },
    'tcp,tp_src=0x1200/0xff00,tp_dst=0x10/0xfff0',
  ],
  [
    {
      ...ip(17),
      'udp-source-port': 1,
      'udp-source-port-mask': 1,
      'udp-destination-port': 2,
      'udp-destination-port-mask': 2,
    },
    'udp,tp_src=0x1/0x1,tp_dst=0x2/0x2',
  ],
  [{ ...ip(132), 'sctp-source-port': 9, 'sctp-destination-port': 2905 }, 'sctp,tp_src=9,tp_dst=2905'],
  [{ ...ip(6), 'tcp-flags-match': { 'tcp-flags': 2, 'tcp-flags-mask': 0x12 } }, 'tcp,tcp_flags=+syn-ack'],
  [
    { ...MPLS, 'protocol-match-fields': { 'mpls-label': 567, 'mpls-tc': 3, 'mpls-bos': 1 } },
    'mpls,mpls_label=567,mpls_tc=3,mpls_bos=1',
  ],
  [
    { 'ipv4-source': '10.0.0.0/8', 'packet-type-match': { 'packet-type': 0x10800 } },
    'packet_type=(1,0x800),nw_src=10.0.0.0/8',
  ],
];

const NSH = ethernet(0x894f);
const NICIRA = [
  [nicira('nxm-nx-reg', { reg: 'nicira-match:nxm-nx-reg0', value: 5 }, 'nxm-nx-reg0'), 'reg0=0x5'],
  [nicira('nxm-nx-reg', { reg: 'nxm-nx-reg7', value: 0x1ff, mask: 0xf0 }, 'nxm-nx-reg7'), 'reg7=0xf0/0xf0'],
  [nicira('of-in-port', { value: 0xfffe }, 'nxm-of-in-port'), 'in_port=LOCAL'],
  [nicira('nxm-of-eth-src', { 'mac-address': MAC }), 'dl_src=0a:00:00:00:00:fe'],
  [nicira('nxm-of-eth-dst', { 'mac-address': MAC }), 'dl_dst=0a:00:00:00:00:fe'],
  [nicira('nxm-of-eth-type', { value: 0x806 }), 'arp'],
  [{ ...IPV4, ...nicira('nxm-of-ip-src', { 'ipv4-address': '1.2.3.4' }) }, 'ip,nw_src=1.2.3.4'],
  [{ ...IPV4, ...nicira('nxm-of-ip-dst', { 'ipv4-address': '1.2.3.4' }) }, 'ip,nw_dst=1.2.3.4'],
  [{ ...ip(6), ...nicira('nxm-of-tcp-src', { port: 1024, mask: 0xfc00 }) }, 'tcp,tp_src=0x400/0xfc00'],
  [{ ...ip(6), ...nicira('nxm-of-tcp-dst', { port: 22, mask: 0xffff }) }, 'tcp,tp_dst=22'],
  [{ ...ip(17), ...nicira('nxm-of-udp-src', { port: 53 }) }, 'udp,tp_src=53'],
  [{ ...ip(17), ...nicira('nxm-of-udp-dst', { port: 53 }) }, 'udp,tp_dst=53'],
  [{ ...ip(1), ...nicira('nxm-of-icmp-type', { value: 8 }) }, 'icmp,icmp_type=8'],
  [{ ...ARP, ...nicira('nxm-of-arp-op', { value: 1 }) }, 'arp,arp_op=1'],
  [{ ...ARP, ...nicira('nxm-of-arp-spa', { 'ipv4-address': '1.2.3.4' }) }, 'arp,arp_spa=1.2.3.4'],
  [{ ...ARP, ...nicira('nxm-of-arp-tpa', { 'ipv4-address': '1.2.3.4' }) }, 'arp,arp_tpa=1.2.3.4'],
  [{ ...ARP, ...nicira('nxm-nx-arp-sha', { 'mac-address': MAC }) }, 'arp,arp_sha=0a:00:00:00:00:fe'],
  [{ ...ARP, ...nicira('nxm-nx-arp-tha', { 'mac-address': MAC }) }, 'arp,arp_tha=0a:00:00:00:00:fe'],
  [nicira('nxm-nx-tun-id', { value: 255 }), 'tun_id=0xff'],
  [nicira('nxm-nx-tun-ipv4-src', { 'ipv4-address': '192.0.2.1' }), 'tun_src=192.0.2.1'],
  [nicira('nxm-nx-tun-ipv4-dst', { 'ipv4-address': '192.0.2.2' }), 'tun_dst=192.0.2.2'],
  [nicira('nxm-nx-pkt-mark', { 'pkt-mark': 1, mask: 3 }), 'pkt_mark=0x1/0x3'],
  [nicira('nxm-nx-ct-state', { 'ct-state': 0x22, mask: 0x23 }), 'ct_state=-new+est+trk'],
  [nicira('nxm-nx-ct-zone', { 'ct-zone': 9 }), 'ct_zone=9'],
  [nicira('nxm-nx-ct-mark', { 'ct-mark': 4, mask: 4 }), 'ct_mark=0x4/0x4'],
  [{ ...NSH, ...nicira('nxm-nx-nsp', { value: 0x123 }) }, 'dl_type=0x894f,nsh_spi=0x123'],
  [{ ...NSH, ...nicira('nxm-nx-nsi', { nsi: 255 }) }, 'dl_type=0x894f,nsh_si=255'],
  [{ ...NSH, ...nicira('nxm-nx-nsh-flags', { 'nsh-flags': 1 }) }, 'dl_type=0x894f,nsh_flags=1'],
  [{ ...NSH, ...nicira('nxm-nx-nsh-mdtype', { value: 1 }) }, 'dl_type=0x894f,nsh_mdtype=1'],
  [{ ...NSH, ...nicira('nxm-nx-nsh-np', { value: 3 }) }, 'dl_type=0x894f,nsh_np=3'],
  [{ ...NSH, ...nicira('nxm-nx-nsh-ttl', { 'nsh-ttl': 63 }) }, 'dl_type=0x894f,nsh_ttl=63'],
  ...[1, 2, 3, 4].map((n) => [
    {
      ...NSH,
      ...together(nicira('nxm-nx-nsh-mdtype', { value: 1 }), nicira(`nxm-nx-nshc-${n}`, { value: 16, mask: 48 })),
    },
    `dl_type=0x894f,nsh_mdtype=1,nsh_c${n}=0x10/0x30`,
  ]),
];

t.test('OpenFlow 1.3', { skip: needs('ovs') }, async (t) => {
  const setup = await startWithBridge(t);
  await checkFlows(t, setup, rows([...ON_BOTH, ...ON_1_3, ...NICIRA]));

  // Open vSwitch reports these two only beside ct_nw_proto, which the model lacks. Still, they keep flows apart.
  for (const side of ['src', 'dst']) {
    const tracked = nicira('nxm-nx-ct-state', { 'ct-state': 0x22, mask: 0x22 });
    const match = { ...ip(6), ...together(tracked, nicira(`nxm-nx-ct-tp-${side}`, { [`ct-tp-${side}`]: 80 })) };
    await setup.rpc('sal-flow:add-flow', { table_id: 0, match });
  }
  t.equal((await setup.bridge.flows()).length, 2);

  // Open vSwitch knows none of these fields, so its refusal shows that they were sent.
  for (const match of [
    { 'in-port': '1', 'in-phy-port': '1' },
    { ...ethernet(0x88e7), 'protocol-match-fields': { pbb: { 'pbb-isid': 5, 'pbb-mask': 7 } } },
    { ...IPV6, 'ipv6-ext-header': { 'ipv6-exthdr': 1 } },
  ]) {
    t.match(await failureOf(setup.weir, { match }), /^422 .*BAD_MATCH.BAD_FIELD/);
  }
  t.match(
    await failureOf(setup.weir, { match: { 'ipv4-source': '10.0.0.0/8' } }),
    /BAD_PREREQ/,
    'no prerequisite is added',
  );
  t.match(await failureOf(setup.weir, { match: { ...ip(6), 'tcp-source-port-mask': 1 } }), /needs "tcp-source-port"/);
  t.match(await failureOf(setup.weir, { table_id: 1 }), /stored in table 0 but has the "table_id" 1/);
  t.match(await failureOf(setup.weir, { table_id: undefined }), /has no "table_id"/);
});

t.test('OpenFlow 1.0', { skip: needs('ovs') }, async (t) => {
  const setup = await startWithBridge(t, { version: '1.0' });
  await checkFlows(t, setup, rows([...ON_BOTH, [vlan(0, false), 'vlan_tci=0x0000'], [vlan(7, false), 'dl_vlan=7']]));

  for (const match of [
    { metadata: { metadata: 1 } },
    { ...IPV6, 'ipv6-source': '::1/128' },
    { ...IPV4, 'ip-match': { 'ip-ecn': 1 } },
    { 'ethernet-match': { 'ethernet-source': { address: MAC, mask: 'ff:00:00:00:00:00' } } },
    { ...IPV4, 'ipv4-source-address-no-mask': '10.1.2.3', 'ipv4-source-arbitrary-bitmask': '255.0.255.0' },
    { 'ipv4-source': '10.0.0.0/8' },
    NICIRA[0][0],
  ]) {
    t.match(await failureOf(setup.weir, { match }), /^422 .*OpenFlow 1.0 cannot express/, 'a match is never widened');
  }
});
