export { buildPacket, type PacketSpec } from './build.ts';
export { ARP_OP, BROADCAST_MAC, ICMP_TYPE, ICMPV6_TYPE, ND_FLAG, TCP_FLAG } from './constants.ts';
export { Packet } from './packet.ts';
export { arpReply, echoReply, icmpError, neighborAdvertisement } from './replies.ts';
