import { ARP_OP, ETH_TYPE, IP_PROTO, Packet, TCP_FLAG } from '@weir/openflow';

const ICMP_NAMES: Record<number, Record<number, string>> = {
  [IP_PROTO.ICMP]: { 0: 'echo reply', 3: 'unreachable', 8: 'echo request', 11: 'time exceeded' },
  [IP_PROTO.ICMPV6]: {
    1: 'unreachable',
    3: 'time exceeded',
    128: 'echo request',
    129: 'echo reply',
    133: 'router solicitation',
    134: 'router advertisement',
    135: 'neighbor solicitation',
    136: 'neighbor advertisement',
    143: 'listener report',
  },
};

/** A frame in one line, much as tcpdump gives it. */
export function summarizeFrame(frame: Uint8Array): string {
  const packet = new Packet(frame);
  if (packet.ethType === undefined) return `${frame.length} bytes, no Ethernet header`;
  const vlan = packet.vlanId === undefined ? '' : ` vlan ${packet.vlanId}`;
  return `${packet.ethSrc} > ${packet.ethDst}${vlan} ${summarizeContent(packet, packet.ethType)}`;
}

function summarizeContent(packet: Packet, ethType: number): string {
  if (ethType === ETH_TYPE.LLDP) return 'LLDP';
  if (packet.arpOp === ARP_OP.REQUEST) return `ARP who has ${packet.arpTpa}, tell ${packet.arpSpa}`;
  if (packet.arpOp === ARP_OP.REPLY) return `ARP ${packet.arpSpa} is at ${packet.arpSha}`;
  const [from, to] = [packet.ipv4Src ?? packet.ipv6Src, packet.ipv4Dst ?? packet.ipv6Dst];
  if (from === undefined || to === undefined) return `type 0x${ethType.toString(16).padStart(4, '0')}`;

  const { ipProto, icmpType, tcpFlags, udpSrc } = packet;
  const socket = (ip: string, port?: number): string => `${ip.includes(':') ? `[${ip}]` : ip}:${port}`;
  if (udpSrc !== undefined) return `UDP ${socket(from, udpSrc)} > ${socket(to, packet.udpDst)}`;
  if (tcpFlags !== undefined) {
    const flags = Object.entries(TCP_FLAG).flatMap(([name, bit]) => (tcpFlags & bit ? [name] : []));
    return `TCP ${socket(from, packet.tcpSrc)} > ${socket(to, packet.tcpDst)} ${flags.join(',')}`.trimEnd();
  }
  if (icmpType === undefined) return `IP ${from} > ${to} protocol ${ipProto ?? 'unknown'}`;
  return `ICMP ${from} > ${to} ${ICMP_NAMES[ipProto as number][icmpType] ?? `type ${icmpType}`}`;
}
