import { EncodeError } from '../errors.ts';
import { buildPacket, type PacketSpec } from './build.ts';
import { ARP_OP, ICMP_TYPE, ICMPV6_TYPE, ND_FLAG } from './constants.ts';
import type { Packet } from './packet.ts';

/** How much of a packet an ICMP error quotes, so that the error fits 576 bytes on IPv4 and 1,280 on IPv6. */
const QUOTED_BYTES = { ipv4: 576 - 28, ipv6: 1280 - 48 };

/** The Ethernet header of an answer: back to the sender, in the same VLAN. */
function backTo({ ethSrc, ethDst, vlanId, vlanPcp }: Packet, from = ethDst as string): PacketSpec {
  return { ethSrc: from, ethDst: ethSrc, vlanId, vlanPcp };
}

/** The answer to an ARP request: the address that it asks for is at `mac`. */
export function arpReply(request: Packet, mac: string): Uint8Array {
  const { arpOp, arpSha, arpSpa, arpTpa } = request;
  if (arpOp !== ARP_OP.REQUEST) throw new EncodeError('request', 'is not an ARP request');
  return buildPacket({ ...backTo(request, mac), arpOp: ARP_OP.REPLY, arpSpa: arpTpa, arpTha: arpSha, arpTpa: arpSpa });
}

/** The answer to an IPv6 neighbour solicitation: the address that it asks for is at `mac`. */
export function neighborAdvertisement(request: Packet, mac: string, { router = false } = {}): Uint8Array {
  const { icmpType, ipv6Src, ipv6NdTarget } = request;
  if (ipv6NdTarget === undefined || icmpType !== ICMPV6_TYPE.NEIGHBOR_SOLICITATION) {
    throw new EncodeError('request', 'is not a neighbour solicitation');
  }
  // A host that checks whether an address is taken has none yet, so that answer goes to all nodes.
  const unicast = ipv6Src !== '::';
  return buildPacket({
    ...backTo(request, mac),
    ...(unicast ? { ipv6Dst: ipv6Src } : { ipv6Dst: 'ff02::1', ethDst: undefined }),
    ipv6Src: ipv6NdTarget,
    icmpType: ICMPV6_TYPE.NEIGHBOR_ADVERTISEMENT,
    ipv6NdFlags: ND_FLAG.OVERRIDE | (unicast ? ND_FLAG.SOLICITED : 0) | (router ? ND_FLAG.ROUTER : 0),
    ipv6NdTarget,
    ipv6NdTll: mac,
  });
}

/** The answer to a ping, on IPv4 or IPv6, from the addresses that it was sent to. */
export function echoReply(request: Packet): Uint8Array {
  const { ipv4Src, ipv4Dst, ipv6Src, ipv6Dst, icmpType, icmpId, icmpSeq, payload } = request;
  const types = ipv4Src === undefined ? ICMPV6_TYPE : ICMP_TYPE;
  if (icmpType !== types.ECHO_REQUEST) throw new EncodeError('request', 'is not an echo request');
  const addresses = { ipv4Src: ipv4Dst, ipv4Dst: ipv4Src, ipv6Src: ipv6Dst, ipv6Dst: ipv6Src };
  return buildPacket({ ...backTo(request), ...addresses, icmpType: types.ECHO_REPLY, icmpId, icmpSeq, payload });
}

/** An ICMP or ICMPv6 error about `packet`, such as "time exceeded", sent back from the IP address `from`. */
export function icmpError(packet: Packet, from: string, icmpType: number, icmpCode = 0): Uint8Array {
  const { ipv4Src, ipv6Src, ethPayload } = packet;
  if ((ipv4Src ?? ipv6Src) === undefined) throw new EncodeError('packet', 'is not an IP packet');
  const addresses = ipv4Src === undefined ? { ipv6Src: from, ipv6Dst: ipv6Src } : { ipv4Src: from, ipv4Dst: ipv4Src };
  const payload = ethPayload?.subarray(0, QUOTED_BYTES[ipv4Src === undefined ? 'ipv6' : 'ipv4']);
  return buildPacket({ ...backTo(packet), ...addresses, icmpType, icmpCode, payload });
}
