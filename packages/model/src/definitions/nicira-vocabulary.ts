import type { FieldName } from '@weir/openflow';

export const NICIRA_ACTION = 'openflowplugin-extension-nicira-action';
export const NICIRA_MATCH = 'openflowplugin-extension-nicira-match';
export const EXTENSION_LIST = 'openflowplugin-extension-general:extension-list';

export const HASH_FIELDS = ['NX_HASH_FIELDS_ETH_SRC', 'NX_HASH_FIELDS_SYMMETRIC_L4'];
export const MULTIPATH_ALGORITHMS = ['MODULO_N', 'HASH_THRESHOLD', 'HRW', 'ITER_HASH'].map(
  (name) => `NX_MP_ALG_${name}`,
);

/** OpenDaylight stops at register 7. Open vSwitch has 16, so the pattern is continued. */
export const REGISTERS = Array.from({ length: 16 }, (_, index) => `nxm-nx-reg${index}`);

/** A Nicira match container: the field it stands for, the leaf that holds the value, and whether it takes a `mask`. */
export type NiciraMatchRow = [field: FieldName, leaf: string, masked?: boolean];

export const NICIRA_MATCHES: Record<string, NiciraMatchRow> = {
  'of-in-port': ['inPort', 'value'],
  'nxm-of-eth-src': ['ethSrc', 'mac-address'],
  'nxm-of-eth-dst': ['ethDst', 'mac-address'],
  'nxm-of-eth-type': ['ethType', 'value'],
  'nxm-of-ip-src': ['ipv4Src', 'ipv4-address'],
  'nxm-of-ip-dst': ['ipv4Dst', 'ipv4-address'],
  'nxm-of-tcp-src': ['tcpSrc', 'port', true],
  'nxm-of-tcp-dst': ['tcpDst', 'port', true],
  'nxm-of-udp-src': ['udpSrc', 'port', true],
  'nxm-of-udp-dst': ['udpDst', 'port', true],
  'nxm-of-icmp-type': ['icmpv4Type', 'value'],
  'nxm-of-arp-op': ['arpOp', 'value'],
  'nxm-of-arp-spa': ['arpSpa', 'ipv4-address'],
  'nxm-of-arp-tpa': ['arpTpa', 'ipv4-address'],
  'nxm-nx-arp-sha': ['arpSha', 'mac-address'],
  'nxm-nx-arp-tha': ['arpTha', 'mac-address'],
  'nxm-nx-tun-id': ['tunnelId', 'value'],
  'nxm-nx-tun-ipv4-src': ['tunSrc', 'ipv4-address'],
  'nxm-nx-tun-ipv4-dst': ['tunDst', 'ipv4-address'],
  'nxm-nx-pkt-mark': ['pktMark', 'pkt-mark', true],
  'nxm-nx-ct-state': ['ctState', 'ct-state', true],
  'nxm-nx-ct-zone': ['ctZone', 'ct-zone'],
  'nxm-nx-ct-mark': ['ctMark', 'ct-mark', true],
  'nxm-nx-ct-tp-src': ['ctTpSrc', 'ct-tp-src', true],
  'nxm-nx-ct-tp-dst': ['ctTpDst', 'ct-tp-dst', true],
  'nxm-nx-nsh-flags': ['nshFlags', 'nsh-flags', true],
  'nxm-nx-nsh-mdtype': ['nshMdtype', 'value'],
  'nxm-nx-nsh-np': ['nshNp', 'value'],
  'nxm-nx-nsh-ttl': ['nshTtl', 'nsh-ttl'],
  'nxm-nx-nsp': ['nshSpi', 'value'],
  'nxm-nx-nsi': ['nshSi', 'nsi'],
  'nxm-nx-nshc-1': ['nshC1', 'value', true],
  'nxm-nx-nshc-2': ['nshC2', 'value', true],
  'nxm-nx-nshc-3': ['nshC3', 'value', true],
  'nxm-nx-nshc-4': ['nshC4', 'value', true],
};

/** The `extension-key` that goes with a match container or a register. */
export function extensionKey(name: string): string {
  return name === 'of-in-port' ? 'nxm-of-in-port-key' : `${name}-key`;
}

/** The empty leaves by which Nicira actions name a field. Registers are named by the leaf `nx-reg` instead. */
export const NICIRA_FIELD_LEAVES: Record<string, FieldName> = {
  'of-in-port': 'nxmInPort',
  'of-metadata': 'metadata',
  'of-eth-src': 'nxmEthSrc',
  'of-eth-dst': 'nxmEthDst',
  'of-eth-type': 'nxmEthType',
  'of-mpls-label': 'mplsLabel',
  'of-ip-src': 'nxmIpv4Src',
  'of-ip-dst': 'nxmIpv4Dst',
  'of-icmp-type': 'nxmIcmpv4Type',
  'of-arp-op': 'nxmArpOp',
  'of-arp-spa': 'nxmArpSpa',
  'of-arp-tpa': 'nxmArpTpa',
  'nx-arp-sha': 'nxmArpSha',
  'nx-arp-tha': 'nxmArpTha',
  'nx-ipv6-src': 'nxmIpv6Src',
  'nx-ipv6-dst': 'nxmIpv6Dst',
  'nx-tun-id': 'nxmTunnelId',
  'nx-tun-ipv4-src': 'tunSrc',
  'nx-tun-ipv4-dst': 'tunDst',
  'nx-nsp-dst': 'nshSpi',
  'nx-nsi-dst': 'nshSi',
  'nx-nshc-1-dst': 'nshC1',
  'nx-nshc-2-dst': 'nshC2',
  'nx-nshc-3-dst': 'nshC3',
  'nx-nshc-4-dst': 'nshC4',
  'nx-nsh-flags': 'nshFlags',
  'nx-nsh-mdtype': 'nshMdtype',
  'nx-nsh-np': 'nshNp',
  'nx-nsh-ttl': 'nshTtl',
};
