export const BROADCAST_MAC = 'ff:ff:ff:ff:ff:ff';

export const ARP_OP = { REQUEST: 1, REPLY: 2 } as const;
export const ICMP_TYPE = { ECHO_REPLY: 0, UNREACHABLE: 3, ECHO_REQUEST: 8, TIME_EXCEEDED: 11 } as const;

export const ICMPV6_TYPE = {
  UNREACHABLE: 1,
  TIME_EXCEEDED: 3,
  ECHO_REQUEST: 128,
  ECHO_REPLY: 129,
  NEIGHBOR_SOLICITATION: 135,
  NEIGHBOR_ADVERTISEMENT: 136,
} as const;

export const ND_FLAG = { ROUTER: 0x80, SOLICITED: 0x40, OVERRIDE: 0x20 } as const;
export const TCP_FLAG = { FIN: 1, SYN: 2, RST: 4, PSH: 8, ACK: 16, URG: 32 } as const;

/** The types of neighbour discovery's options for a source and a target link-layer address. */
export const ND_OPTION = { ipv6NdSll: 1, ipv6NdTll: 2 } as const;
