import { type Match, type MatchSpec, match, PORT } from '../../src/index.ts';

const ip = { ethType: 0x0800 };
const ipv6 = { ethType: 0x86dd };
const tcp = { ...ip, ipProto: 6 };
const tracked = { ctState: { value: 0x21, mask: 0x21 } };

/** A match, and how Open vSwitch prints it. */
export type MatchSample = [match: Match, printed: string];

function samples(rows: [MatchSpec, string][]): MatchSample[] {
  return rows.map(([spec, printed]) => [match(spec), printed]);
}

export const MATCHES_ON_BOTH: MatchSample[] = samples([
  [{ inPort: 7 }, 'in_port=7'],
  [{ inPort: PORT.LOCAL }, 'in_port=LOCAL'],
  [{ ethSrc: '02:00:00:00:00:0A', ethDst: 'ff:ff:ff:ff:ff:ff' }, 'dl_src=02:00:00:00:00:0a,dl_dst=ff:ff:ff:ff:ff:ff'],
  [{ ethType: 0x88cc }, 'dl_type=0x88cc'],
  [{ vlanVid: 0x1064 }, 'dl_vlan=100'],
  [{ vlanVid: 0x1064, vlanPcp: 5 }, 'dl_vlan=100,dl_vlan_pcp=5'],
  [{ vlanVid: { value: 0x1000, mask: 0x1000 }, vlanPcp: 5 }, 'dl_vlan_pcp=5'],
  [{ ...ip, ipDscp: 46 }, 'ip,nw_tos=184'],
  [{ ...ip, ipProto: 47 }, 'ip,nw_proto=47'],
  [{ ...ip, ipv4Src: '10.1.2.3', ipv4Dst: '192.168.0.0/17' }, 'ip,nw_src=10.1.2.3,nw_dst=192.168.0.0/17'],
  [{ ...tcp, tcpSrc: 1024, tcpDst: 80 }, 'tcp,tp_src=1024,tp_dst=80'],
  [{ ...ip, ipProto: 17, udpSrc: 68, udpDst: 67 }, 'udp,tp_src=68,tp_dst=67'],
  [{ ...ip, ipProto: 1, icmpv4Type: 3, icmpv4Code: 4 }, 'icmp,icmp_type=3,icmp_code=4'],
  [
    { ethType: 0x0806, arpOp: 2, arpSpa: '10.0.0.0/8', arpTpa: '10.0.0.9' },
    'arp,arp_spa=10.0.0.0/8,arp_tpa=10.0.0.9,arp_op=2',
  ],
  [
    { nxmInPort: 9, nxmEthType: 0x0800, nxmIpv4Dst: '10.9.0.0/16', nxmIpTos: 8 },
    'ip,in_port=9,nw_dst=10.9.0.0/16,nw_tos=8',
  ],
  [{ nxmVlanTci: 0x7005 }, 'dl_vlan=5,dl_vlan_pcp=3'],
]);

export const MATCHES_ON_13: MatchSample[] = samples([
  [
    { metadata: { value: 0xff00000000000001n, mask: 0xff000000000000ffn } },
    'metadata=0xff00000000000001/0xff000000000000ff',
  ],
  [{ ethDst: '01:00:00:00:00:00/01:00:00:00:00:00' }, 'dl_dst=01:00:00:00:00:00/01:00:00:00:00:00'],
  [{ vlanVid: 0 }, 'vlan_tci=0x0000/0x1fff'],
  [{ vlanVid: { value: 0x1000, mask: 0x1000 } }, 'vlan_tci=0x1000/0x1000'],
  [{ ...ip, ipEcn: 2 }, 'ip,nw_ecn=2'],
  [{ ...ip, ipv4Src: '10.0.0.1/255.0.255.255' }, 'ip,nw_src=10.0.0.1/255.0.255.255'],
  [{ ...tcp, tcpDst: { value: 0x400, mask: 0xfc00 } }, 'tcp,tp_dst=0x400/0xfc00'],
  [{ ...ip, ipProto: 132, sctpSrc: 1, sctpDst: 2 }, 'sctp,tp_src=1,tp_dst=2'],
  [
    { ethType: 0x0806, arpSha: '02:00:00:00:00:01', arpTha: '02:00:00:00:00:02' },
    'arp,arp_sha=02:00:00:00:00:01,arp_tha=02:00:00:00:00:02',
  ],
  [{ ...ipv6, ipv6Src: '2001:DB8:0:0::1', ipv6Dst: 'fe80::/10' }, 'ipv6,ipv6_src=2001:db8::1,ipv6_dst=fe80::/10'],
  [{ ...ipv6, ipv6Flabel: 0xabcde }, 'ipv6,ipv6_label=0xabcde'],
  [
    { ...ipv6, ipProto: 58, icmpv6Type: 135, icmpv6Code: 0, ipv6NdTarget: '::1', ipv6NdSll: '02:00:00:00:00:01' },
    'icmp6,icmp_type=135,icmp_code=0,nd_target=::1,nd_sll=02:00:00:00:00:01',
  ],
  [
    { ...ipv6, ipProto: 58, icmpv6Type: 136, ipv6NdTll: '02:00:00:00:00:02' },
    'icmp6,icmp_type=136,nd_tll=02:00:00:00:00:02',
  ],
  [
    { ethType: 0x8847, mplsLabel: 1000, mplsTc: 3, mplsBos: 1, mplsTtl: 9 },
    'mpls,mpls_label=1000,mpls_tc=3,mpls_ttl=9,mpls_bos=1',
  ],
  [{ tunnelId: 0x123456789an }, 'tun_id=0x123456789a'],
  [{ nxmTunnelId: { value: 0x10n, mask: 0xf0n } }, 'tun_id=0x10/0xf0'],
  [{ ...tcp, tcpFlags: { value: 2, mask: 0x12 } }, 'tcp,tcp_flags=+syn-ack'],
  [{ ...tcp, nxmTcpFlags: 0x12 }, 'tcp,tcp_flags=syn|ack'],
  [{ ...tcp, oxmTcpFlags: 1 }, 'tcp,tcp_flags=fin'],
  [{ actsetOutput: 3 }, 'actset_output=3'],
  [{ packetType: 0x10800, ipv4Dst: '10.0.0.1' }, 'packet_type=(1,0x800),nw_dst=10.0.0.1'],
  [{ reg0: 1, reg15: { value: 0x80000000, mask: 0xc0000000 } }, 'reg0=0x1,reg15=0x80000000/0xc0000000'],
  [{ xreg1: 0x100000002n }, 'reg2=0x1,reg3=0x2'],
  [{ xxreg1: { value: 5n << 96n, mask: 0xffn << 96n } }, 'reg4=0x5/0xff'],
  [{ ...ip, ipTtl: 3, ipFrag: { value: 1, mask: 1 } }, 'ip,nw_ttl=3,nw_frag=yes'],
  [
    { tunSrc: '1.1.1.1', tunDst: '2.2.0.0/16', tunGbpId: 4, tunGbpFlags: 8 },
    'tun_src=1.1.1.1,tun_dst=2.2.0.0/16,tun_gbp_id=4,tun_gbp_flags=0x8',
  ],
  [{ tunIpv6Src: '::1', tunIpv6Dst: '::2' }, 'tun_ipv6_src=::1,tun_ipv6_dst=::2'],
  [{ tunFlags: 1 }, 'tun_flags=+oam'],
  [{ pktMark: 6, conjId: 2 }, 'pkt_mark=0x6,conj_id=2'],
  [
    { ...tracked, ctZone: 5, ctMark: 6, ctLabel: 1n << 100n },
    'ct_state=+new+trk,ct_zone=5,ct_mark=0x6,ct_label=0x10000000000000000000000000',
  ],
  [{ ctState: 0x22 }, 'ct_state=est|trk'],
  [
    { ...ip, ...tracked, ctNwSrc: '1.1.1.1', ctNwDst: '2.2.2.2', ctNwProto: 6, ctTpSrc: 1, ctTpDst: 2 },
    'ct_state=+new+trk,ct_nw_src=1.1.1.1,ct_nw_dst=2.2.2.2,ct_nw_proto=6,ct_tp_src=1,ct_tp_dst=2,ip',
  ],
  [
    { ...ipv6, ...tracked, ctIpv6Src: '::1', ctIpv6Dst: '::2' },
    'ct_state=+new+trk,ct_ipv6_src=::1,ct_ipv6_dst=::2,ipv6',
  ],
  [
    {
      ethType: 0x894f,
      nshFlags: 1,
      nshTtl: 9,
      nshMdtype: 1,
      nshNp: 3,
      nshSpi: 0x123,
      nshSi: 254,
      nshC1: 1,
      nshC2: 2,
      nshC3: 3,
      nshC4: 4,
    },
    'dl_type=0x894f,nsh_flags=1,nsh_ttl=9,nsh_mdtype=1,nsh_np=3,nsh_spi=0x123,nsh_si=254,nsh_c1=0x1,nsh_c2=0x2,nsh_c3=0x3,nsh_c4=0x4',
  ],
  [{ nxmEthType: 0x0800, nxmIpProto: 17, nxmUdpSrc: 5, nxmUdpDst: 6, nxmIpEcn: 1 }, 'udp,nw_ecn=1,tp_src=5,tp_dst=6'],
  [
    { ...ipv6, nxmIpv6Src: '::5', nxmIpv6Dst: '::6', nxmIpv6Flabel: 0x12345 },
    'ipv6,ipv6_src=::5,ipv6_dst=::6,ipv6_label=0x12345',
  ],
]);
