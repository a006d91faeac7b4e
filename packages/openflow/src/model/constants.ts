/** A protocol version by its wire number: 1 is OpenFlow 1.0, 4 is OpenFlow 1.3. */
export type Version = 1 | 4;

export const VERSION_NAMES = { 1: '1.0', 4: '1.3' } as const;

export const HEADER_LENGTH = 8;
export const MAX_MESSAGE_LENGTH = 0xffff;

/** Reserved ports, by their 1.3 numbers on both versions. ANY is what 1.0 calls NONE. */
export const PORT = {
  MAX: 0xffffff00,
  IN_PORT: 0xfffffff8,
  TABLE: 0xfffffff9,
  NORMAL: 0xfffffffa,
  FLOOD: 0xfffffffb,
  ALL: 0xfffffffc,
  CONTROLLER: 0xfffffffd,
  LOCAL: 0xfffffffe,
  ANY: 0xffffffff,
} as const;

export const GROUP = { MAX: 0xffffff00, ALL: 0xfffffffc, ANY: 0xffffffff } as const;
export const METER = { MAX: 0xffff0000, SLOWPATH: 0xfffffffd, CONTROLLER: 0xfffffffe, ALL: 0xffffffff } as const;
export const TABLE = { MAX: 0xfe, ALL: 0xff } as const;
export const QUEUE = { ALL: 0xffffffff } as const;

/** The buffer id of a packet that the switch has not buffered. */
export const NO_BUFFER = 0xffffffff;
/** The `maxLength` or `missSendLength` that asks for the whole packet. */
export const WHOLE_PACKET = 0xffff;
export const DEFAULT_PRIORITY = 0x8000;
export const ALL_ONES_64 = 0xffffffffffffffffn;

/** `vlanVid` is NONE for an untagged frame and PRESENT plus the id for a tagged one, on both versions. */
export const VLAN = { NONE: 0, PRESENT: 0x1000 } as const;

export const EXPERIMENTER = { NICIRA: 0x00002320, ONF: 0x4f4e4600 } as const;

export const ETH_TYPE = {
  IPV4: 0x0800,
  ARP: 0x0806,
  RARP: 0x8035,
  VLAN: 0x8100,
  IPV6: 0x86dd,
  MPLS: 0x8847,
  MPLS_MULTICAST: 0x8848,
  QINQ: 0x88a8,
  LLDP: 0x88cc,
  NSH: 0x894f,
} as const;

export const IP_PROTO = { ICMP: 1, TCP: 6, UDP: 17, ICMPV6: 58, SCTP: 132 } as const;

/** EMERGENCY exists on 1.0 only, where it has the bit that 1.3 gave to RESET_COUNTS. */
export const FLOW_FLAG = {
  SEND_FLOW_REM: 1,
  CHECK_OVERLAP: 2,
  RESET_COUNTS: 4,
  NO_PKT_COUNTS: 8,
  NO_BYT_COUNTS: 16,
  EMERGENCY: 0x10000,
} as const;

/** STP exists on 1.0 only, where it has the bit that 1.3 gave to GROUP_STATS. */
export const CAPABILITY = {
  FLOW_STATS: 1,
  TABLE_STATS: 2,
  PORT_STATS: 4,
  GROUP_STATS: 8,
  RESERVED: 16,
  IP_REASM: 32,
  QUEUE_STATS: 64,
  ARP_MATCH_IP: 128,
  PORT_BLOCKED: 256,
  STP: 0x10000,
} as const;

/** NO_STP, NO_RECV_STP and NO_FLOOD exist on 1.0 only. */
export const PORT_CONFIG = {
  PORT_DOWN: 1,
  NO_STP: 2,
  NO_RECV: 4,
  NO_RECV_STP: 8,
  NO_FLOOD: 16,
  NO_FWD: 32,
  NO_PACKET_IN: 64,
} as const;

/** BLOCKED and LIVE exist on 1.3 only; the STP values, under STP_MASK, on 1.0 only. */
export const PORT_STATE = {
  LINK_DOWN: 1,
  BLOCKED: 2,
  LIVE: 4,
  STP_LEARN: 0x100,
  STP_FORWARD: 0x200,
  STP_BLOCK: 0x300,
  STP_MASK: 0x300,
} as const;

/** Port features, by their 1.3 bits on both versions. */
export const PORT_FEATURE = {
  RATE_10MB_HD: 1 << 0,
  RATE_10MB_FD: 1 << 1,
  RATE_100MB_HD: 1 << 2,
  RATE_100MB_FD: 1 << 3,
  RATE_1GB_HD: 1 << 4,
  RATE_1GB_FD: 1 << 5,
  RATE_10GB_FD: 1 << 6,
  RATE_40GB_FD: 1 << 7,
  RATE_100GB_FD: 1 << 8,
  RATE_1TB_FD: 1 << 9,
  OTHER: 1 << 10,
  COPPER: 1 << 11,
  FIBER: 1 << 12,
  AUTONEG: 1 << 13,
  PAUSE: 1 << 14,
  PAUSE_ASYM: 1 << 15,
} as const;

export const CONFIG_FLAG = { FRAG_NORMAL: 0, FRAG_DROP: 1, FRAG_REASM: 2, FRAG_MASK: 3 } as const;
export const METER_FLAG = { KBPS: 1, PKTPS: 2, BURST: 4, STATS: 8 } as const;
export const GROUP_CAPABILITY = { SELECT_WEIGHT: 1, SELECT_LIVENESS: 2, CHAINING: 4, CHAINING_CHECKS: 8 } as const;
export const BUNDLE_FLAG = { ATOMIC: 1, ORDERED: 2 } as const;
export const CONNTRACK_FLAG = { COMMIT: 1, FORCE: 2 } as const;
export const NAT_FLAG = { SRC: 1, DST: 2, PERSISTENT: 4, PROTO_HASH: 8, PROTO_RANDOM: 16 } as const;
export const LEARN_FLAG = { SEND_FLOW_REM: 1, DELETE_LEARNED: 2 } as const;

// In each list below, a name's index is its wire number.
export const FLOW_COMMANDS = ['add', 'modify', 'modifyStrict', 'delete', 'deleteStrict'] as const;
export const ENTRY_COMMANDS = ['add', 'modify', 'delete'] as const;
export const GROUP_TYPES = ['all', 'select', 'indirect', 'fastFailover'] as const;
export const PACKET_IN_REASONS = ['noMatch', 'action', 'invalidTtl'] as const;
export const FLOW_REMOVED_REASONS = ['idleTimeout', 'hardTimeout', 'delete', 'groupDelete'] as const;
export const PORT_STATUS_REASONS = ['add', 'delete', 'modify'] as const;
export const ROLES = ['noChange', 'equal', 'master', 'slave'] as const;
export const BUNDLE_COMMANDS = [
  'openRequest',
  'openReply',
  'closeRequest',
  'closeReply',
  'commitRequest',
  'commitReply',
  'discardRequest',
  'discardReply',
] as const;
