import {
  BUNDLE_FLAG,
  CAPABILITY,
  CONFIG_FLAG,
  type FieldName,
  FLOW_FLAG,
  GROUP_CAPABILITY,
  METER_FLAG,
  PORT_CONFIG,
  PORT_FEATURE,
} from '@weir/openflow';

// OpenDaylight's names for OpenFlow's bits and numbers. In each list, a name's index is its wire number.

function consecutiveBits(...names: string[]): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, 1 << index]));
}

export const FLOW_FLAGS = {
  CHECK_OVERLAP: FLOW_FLAG.CHECK_OVERLAP,
  RESET_COUNTS: FLOW_FLAG.RESET_COUNTS,
  NO_PKT_COUNTS: FLOW_FLAG.NO_PKT_COUNTS,
  NO_BYT_COUNTS: FLOW_FLAG.NO_BYT_COUNTS,
  SEND_FLOW_REM: FLOW_FLAG.SEND_FLOW_REM,
};

export const METER_FLAGS = {
  'meter-kbps': METER_FLAG.KBPS,
  'meter-pktps': METER_FLAG.PKTPS,
  'meter-burst': METER_FLAG.BURST,
  'meter-stats': METER_FLAG.STATS,
};

export const BAND_TYPES = consecutiveBits('ofpmbt-drop', 'ofpmbt-dscp-remark', 'ofpmbt-experimenter');
export const SUPPORTED_BANDS = { 'meter-band-drop': 2, 'meter-band-dscp-remark': 4 };
export const GROUP_TYPE_NAMES = ['group-all', 'group-select', 'group-indirect', 'group-ff'];
export const SUPPORTED_GROUP_TYPES = consecutiveBits(...GROUP_TYPE_NAMES);

export const GROUP_CAPABILITIES = {
  'select-weight': GROUP_CAPABILITY.SELECT_WEIGHT,
  'select-liveness': GROUP_CAPABILITY.SELECT_LIVENESS,
  chaining: GROUP_CAPABILITY.CHAINING,
  'chaining-checks': GROUP_CAPABILITY.CHAINING_CHECKS,
};

export const SWITCH_CAPABILITIES = {
  'flow-feature-capability-flow-stats': CAPABILITY.FLOW_STATS,
  'flow-feature-capability-table-stats': CAPABILITY.TABLE_STATS,
  'flow-feature-capability-port-stats': CAPABILITY.PORT_STATS,
  'flow-feature-capability-group-stats': CAPABILITY.GROUP_STATS,
  'flow-feature-capability-queue-stats': CAPABILITY.QUEUE_STATS,
  'flow-feature-capability-ip-reasm': CAPABILITY.IP_REASM,
  'flow-feature-capability-port-blocked': CAPABILITY.PORT_BLOCKED,
  'flow-feature-capability-stp': CAPABILITY.STP,
  'flow-feature-capability-reserved': CAPABILITY.RESERVED,
  'flow-feature-capability-arp-match-ip': CAPABILITY.ARP_MATCH_IP,
};

export const PORT_CONFIGURATION = {
  'PORT-DOWN': PORT_CONFIG.PORT_DOWN,
  'NO-RECV': PORT_CONFIG.NO_RECV,
  'NO-FWD': PORT_CONFIG.NO_FWD,
  'NO-PACKET-IN': PORT_CONFIG.NO_PACKET_IN,
};

export const PORT_FEATURES = {
  'ten-mb-hd': PORT_FEATURE.RATE_10MB_HD,
  'ten-mb-fd': PORT_FEATURE.RATE_10MB_FD,
  'hundred-mb-hd': PORT_FEATURE.RATE_100MB_HD,
  'hundred-mb-fd': PORT_FEATURE.RATE_100MB_FD,
  'one-gb-hd': PORT_FEATURE.RATE_1GB_HD,
  'one-gb-fd': PORT_FEATURE.RATE_1GB_FD,
  'ten-gb-fd': PORT_FEATURE.RATE_10GB_FD,
  'forty-gb-fd': PORT_FEATURE.RATE_40GB_FD,
  'hundred-gb-fd': PORT_FEATURE.RATE_100GB_FD,
  'one-tb-fd': PORT_FEATURE.RATE_1TB_FD,
  other: PORT_FEATURE.OTHER,
  copper: PORT_FEATURE.COPPER,
  fiber: PORT_FEATURE.FIBER,
  // Misspelt in OpenDaylight's model.
  autoeng: PORT_FEATURE.AUTONEG,
  pause: PORT_FEATURE.PAUSE,
  'pause-asym': PORT_FEATURE.PAUSE_ASYM,
};

export const TABLE_CONFIG = { 'DEPRECATED-MASK': 3 };
export const BUNDLE_FLAGS = { atomic: BUNDLE_FLAG.ATOMIC, ordered: BUNDLE_FLAG.ORDERED };

export const BUNDLE_REQUESTS = {
  ONF_BCT_OPEN_REQUEST: 'openRequest',
  ONF_BCT_CLOSE_REQUEST: 'closeRequest',
  ONF_BCT_COMMIT_REQUEST: 'commitRequest',
  ONF_BCT_DISCARD_REQUEST: 'discardRequest',
} as const;

export const FRAGMENT_MODES = {
  FRAGNORMAL: CONFIG_FLAG.FRAG_NORMAL,
  OFPCFRAGDROP: CONFIG_FLAG.FRAG_DROP,
  OFPCFRAGREASM: CONFIG_FLAG.FRAG_REASM,
  OFPCFRAGMASK: CONFIG_FLAG.FRAG_MASK,
};

export const ASYNC_MASKS = {
  'packet-in-mask': consecutiveBits('NO_MATCH', 'ACTION', 'INVALID_TTL'),
  'port-status-mask': consecutiveBits('ADD', 'DELETE', 'UPDATE'),
  'flow-removed-mask': consecutiveBits('IDLE_TIMEOUT', 'HARD_TIMEOUT', 'DELETE', 'GROUP_DELETE'),
};

export const PACKET_IN_REASON_NAMES = ['no-match', 'send-to-controller', 'invalid-ttl'];
export const FLOW_REMOVED_REASON_NAMES = Object.keys(ASYNC_MASKS['flow-removed-mask']).map((name) => `OFPRR_${name}`);

/** The identities by which table features name match fields. */
export const TABLE_FIELDS: Record<string, FieldName> = {
  ...Object.fromEntries(
    `inPort inPhyPort metadata ethDst ethSrc ethType vlanVid vlanPcp ipDscp ipEcn ipProto ipv4Src ipv4Dst tcpSrc tcpDst
    udpSrc udpDst sctpSrc sctpDst icmpv4Type icmpv4Code arpOp arpSpa arpTpa arpSha arpTha ipv6Src ipv6Dst ipv6Flabel
    icmpv6Type icmpv6Code ipv6NdTarget ipv6NdSll ipv6NdTll mplsLabel mplsTc mplsBos pbbIsid tunnelId ipv6Exthdr tcpFlags`
      .split(/\s+/)
      .map((field) => [field.replace(/[A-Z]/g, '_$&').toLowerCase(), field as FieldName]),
  ),
  tunnel_ipv4_src: 'tunSrc',
  tunnel_ipv4_dst: 'tunDst',
};

/** The member that holds, in ovs-ofctl notation, the fields, actions and instructions that OpenDaylight's model lacks. */
export const UNMODELLED = 'weir:unmodelled';
