// How a host finds the Ethernet address for an IP address: by ARP, or by IPv6's neighbour discovery.
import { ETH_TYPE, type FieldName, IP_PROTO } from '@weir/openflow';
import { NEIGHBOUR_ADVERTISEMENT, NEIGHBOUR_SOLICITATION } from '../packet/fields.ts';
import { spanOf } from '../packet/layout.ts';
import type { PacketState } from '../packet/state.ts';

export interface Resolution {
  names: [request: string, answer: string];
  /** The fields that hold the wanted address in a request and in an answer, and the one with the result. */
  asked: FieldName;
  answered: FieldName;
  result: FieldName;
  /** The fields of an IP packet that hold its addresses. */
  source: FieldName;
  destination: FieldName;
  /** The request that a host sends before this IP packet. */
  request(packet: PacketState): PacketState;
  /** The answer from the host of which `own` is a packet. */
  answer(request: PacketState, own: PacketState): PacketState;
  isRequest(packet: PacketState): boolean;
  isAnswer(packet: PacketState): boolean;
}

const ARP_OP = { REQUEST: 1, REPLY: 2 };
const DISCOVERY_HOP_LIMIT = 255;
const LOW_24_BITS = 0xffffffn;
const BROADCAST = 0xffffffffffff;
const SOLICITED_NODE = { mac: 0x3333ff000000n, ip: 0xff0200000000000000000001ff000000n };

const isArp = (packet: PacketState, op: number): boolean =>
  packet.number('ethType') === ETH_TYPE.ARP && packet.number('arpOp') === op;

export const ARP: Resolution = {
  names: ['ARP request', 'ARP reply'],
  ...{ asked: 'arpTpa', answered: 'arpSpa', result: 'arpSha', source: 'ipv4Src', destination: 'ipv4Dst' },
  request: (packet) =>
    packet
      .with({ ethType: ETH_TYPE.ARP, arpOp: ARP_OP.REQUEST, ethDst: BROADCAST })
      .copy(packet, { arpSha: 'ethSrc', arpSpa: 'ipv4Src', arpTpa: 'ipv4Dst' }),
  answer: (request, own) =>
    own
      .with({ ethType: ETH_TYPE.ARP, arpOp: ARP_OP.REPLY })
      .copy(own, { arpSha: 'ethSrc', arpSpa: 'ipv4Src' })
      .copy(request, { ethDst: 'arpSha', arpTha: 'arpSha', arpTpa: 'arpSpa' }),
  isRequest: (packet) => isArp(packet, ARP_OP.REQUEST),
  isAnswer: (packet) => isArp(packet, ARP_OP.REPLY),
};

const isDiscovery = (packet: PacketState, type: number): boolean =>
  packet.number('ethType') === ETH_TYPE.IPV6 &&
  packet.number('ipProto') === IP_PROTO.ICMPV6 &&
  packet.number('icmpv6Type') === type;

const discovery = (packet: PacketState, icmpv6Type: number): PacketState =>
  packet.with({ ipProto: IP_PROTO.ICMPV6, icmpv6Type, ipTtl: DISCOVERY_HOP_LIMIT });

export const NEIGHBOUR_DISCOVERY: Resolution = {
  names: ['neighbour solicitation', 'neighbour advertisement'],
  ...{
    asked: 'ipv6NdTarget',
    answered: 'ipv6NdTarget',
    result: 'ipv6NdTll',
    source: 'ipv6Src',
    destination: 'ipv6Dst',
  },
  request(packet) {
    const suffix = packet.integer('ipv6Dst') & LOW_24_BITS;
    return discovery(packet, NEIGHBOUR_SOLICITATION)
      .copy(packet, { ipv6NdTarget: 'ipv6Dst', ipv6NdSll: 'ethSrc' })
      .write(spanOf('ethDst'), SOLICITED_NODE.mac | suffix)
      .write(spanOf('ipv6Dst'), SOLICITED_NODE.ip | suffix);
  },
  answer: (request, own) =>
    discovery(own, NEIGHBOUR_ADVERTISEMENT)
      .copy(own, { ipv6NdTarget: 'ipv6Src', ipv6NdTll: 'ethSrc' })
      .copy(request, { ethDst: 'ipv6NdSll', ipv6Dst: 'ipv6Src' }),
  isRequest: (packet) => isDiscovery(packet, NEIGHBOUR_SOLICITATION),
  isAnswer: (packet) => isDiscovery(packet, NEIGHBOUR_ADVERTISEMENT),
};
