import { FIELDS, type FieldName, MAX_ENTRY_LENGTH } from '@weir/openflow';
import * as leaves from '../schema/leaves.ts';
import { boolean, enumeration, id, identity, integer, ipv4, ipv6, mac, u8, u16, u32, u64 } from '../schema/leaves.ts';
import { type Branch, cases, container, each, inModule, list, mandatory, type Shape } from '../schema/schema.ts';
import { EXTENSION_LIST, extensionKey, NICIRA_MATCH, NICIRA_MATCHES, REGISTERS } from './nicira-vocabulary.ts';
import { UNMODELLED } from './vocabulary.ts';

export const vlanId = integer(0, 4095);
export const vlanPcp = integer(0, 7);
export const register = identity('nicira-match', REGISTERS);

/** Text in ovs-ofctl's notation. It is read when the entry is compiled, since its meaning depends on the version. */
export const notation: leaves.Leaf = {
  ...leaves.text,
  expected: `ovs-ofctl notation of up to ${MAX_ENTRY_LENGTH} characters`,
  parse: (given) =>
    typeof given === 'string' && given.length <= MAX_ENTRY_LENGTH && !leaves.NOT_TEXT.test(given)
      ? given
      : leaves.text.parse(given),
};

const flowLabel = integer(0, 0xfffff);
const maskedMac = container({ address: mandatory(mac), mask: mac });

/** The source and destination forms of members, whose names have `*` for the direction. */
function bothWays(names: string[], shape: Shape): Record<string, Shape> {
  return each(
    ['source', 'destination'].flatMap((direction) => names.map((name) => name.replace('*', direction))),
    shape,
  );
}

function leafOfField(field: FieldName): leaves.Leaf {
  const { kind, size } = FIELDS[field];
  if (kind === 'number') return integer(0, 2 ** (size * 8) - 1);
  return { port: u16, bigint: u64, mac, ipv4, ipv6 }[kind];
}

const niciraMatches: Record<string, Branch> = { 'nxm-nx-reg': container({ reg: register, value: u32, mask: u32 }) };
for (const [name, [field, leaf, masked]] of Object.entries(NICIRA_MATCHES)) {
  niciraMatches[name] = container(each(masked ? [leaf, 'mask'] : [leaf], leafOfField(field)));
}

export const match = container({
  'in-port': id,
  'in-phy-port': id,
  'packet-type-match': container({ 'packet-type': u32 }),
  metadata: container({ metadata: u64, 'metadata-mask': u64 }),
  tunnel: container({ 'tunnel-id': u64, 'tunnel-mask': u64 }),
  'ethernet-match': container({
    ...bothWays(['ethernet-*'], maskedMac),
    'ethernet-type': container({ type: mandatory(u32) }),
  }),
  'vlan-match': container({
    'vlan-id': container({ 'vlan-id': vlanId, 'vlan-id-present': boolean }),
    'vlan-pcp': vlanPcp,
  }),
  'ip-match': container({
    'ip-protocol': u8,
    'ip-dscp': integer(0, 63),
    'ip-ecn': u8,
    'ip-proto': enumeration(['ipv4', 'ipv6', 'unknown']),
  }),
  ...cases(
    bothWays(['ipv4-*'], leaves.ipv4Prefix),
    bothWays(['ipv4-*-address-no-mask', 'ipv4-*-arbitrary-bitmask'], ipv4),
    {
      ...bothWays(['ipv6-*'], leaves.ipv6Prefix),
      'ipv6-nd-target': ipv6,
      'ipv6-nd-sll': mac,
      'ipv6-nd-tll': mac,
      'ipv6-label': container({ 'ipv6-flabel': flowLabel, 'flabel-mask': flowLabel }),
      'ipv6-ext-header': container({ 'ipv6-exthdr': u16, 'ipv6-exthdr-mask': integer(0, 512) }),
    },
    bothWays(['ipv6-*-address-no-mask', 'ipv6-*-arbitrary-bitmask'], ipv6),
    {
      'arp-op': u16,
      'arp-source-transport-address': leaves.ipv4Prefix,
      'arp-target-transport-address': leaves.ipv4Prefix,
      'arp-source-hardware-address': maskedMac,
      'arp-target-hardware-address': maskedMac,
    },
    bothWays(['tunnel-ipv4-*'], leaves.ipv4Prefix),
  ),
  ...cases(
    bothWays(['tcp-*-port', 'tcp-*-port-mask'], u16),
    bothWays(['udp-*-port', 'udp-*-port-mask'], u16),
    bothWays(['sctp-*-port'], u16),
  ),
  'icmpv4-match': container({ 'icmpv4-type': u8, 'icmpv4-code': u8 }),
  'icmpv6-match': container({ 'icmpv6-type': u8, 'icmpv6-code': u8 }),
  'protocol-match-fields': container({
    'mpls-label': u32,
    'mpls-tc': u8,
    'mpls-bos': u8,
    pbb: container({ 'pbb-isid': u32, 'pbb-mask': integer(0, 0x1000000) }),
  }),
  'tcp-flags-match': container({ 'tcp-flags': u16, 'tcp-flags-mask': u16 }),
  [EXTENSION_LIST]: list('extension-key', {
    'extension-key': identity(NICIRA_MATCH, [...REGISTERS, ...Object.keys(NICIRA_MATCHES)].map(extensionKey)),
    extension: container(inModule(NICIRA_MATCH, niciraMatches)),
  }),
  [UNMODELLED]: notation,
});
