import type { Data } from './document.ts';

/** One leaf that the form can edit. */
export interface Leaf {
  label: string;
  path: string;
  example: string;
  /** Kept as a string even if it looks like a number. */
  text?: boolean;
}

export interface MatchLeaf extends Leaf {
  /** What a switch demands beside this field. The form adds what is missing. */
  needs?: Record<string, string | number | boolean>;
}

/** An action, or with `instruction` an instruction. Its argument, if any, is a leaf below `member`. */
export interface ActionChoice {
  label: string;
  member: string;
  argument?: Omit<Leaf, 'label'>;
  fixed?: Data;
  instruction?: boolean;
}

export const GENERAL: Leaf[] = [
  { label: 'Table', path: 'table_id', example: '0' },
  { label: 'Priority', path: 'priority', example: '32768' },
  { label: 'Cookie', path: 'cookie', example: '0' },
  { label: 'Idle timeout', path: 'idle-timeout', example: 'seconds' },
  { label: 'Hard timeout', path: 'hard-timeout', example: 'seconds' },
];

const ETHER_TYPE = 'match/ethernet-match/ethernet-type/type';
const PROTOCOL = 'match/ip-match/ip-protocol';
const IPV4 = { [ETHER_TYPE]: '0x0800' };
const IPV6 = { [ETHER_TYPE]: '0x86dd' };
const TCP = { ...IPV4, [PROTOCOL]: 6 };
const UDP = { ...IPV4, [PROTOCOL]: 17 };
const TAGGED = { 'match/vlan-match/vlan-id/vlan-id-present': true };
const MAC = '00:00:00:00:00:01';

export const MATCH: MatchLeaf[] = [
  { label: 'In port', path: 'match/in-port', example: '1', text: true },
  { label: 'Ethernet source', path: 'match/ethernet-match/ethernet-source/address', example: MAC },
  { label: 'Ethernet destination', path: 'match/ethernet-match/ethernet-destination/address', example: MAC },
  { label: 'Ether type', path: ETHER_TYPE, example: '0x0800' },
  { label: 'VLAN id', path: 'match/vlan-match/vlan-id/vlan-id', example: '100', needs: TAGGED },
  { label: 'IPv4 source', path: 'match/ipv4-source', example: '10.0.0.0/24', needs: IPV4 },
  { label: 'IPv4 destination', path: 'match/ipv4-destination', example: '10.0.0.0/24', needs: IPV4 },
  { label: 'IPv6 source', path: 'match/ipv6-source', example: '2001:db8::/64', needs: IPV6 },
  { label: 'IPv6 destination', path: 'match/ipv6-destination', example: '2001:db8::/64', needs: IPV6 },
  { label: 'IP protocol', path: PROTOCOL, example: '6', needs: IPV4 },
  { label: 'DSCP', path: 'match/ip-match/ip-dscp', example: '46', needs: IPV4 },
  { label: 'TCP source port', path: 'match/tcp-source-port', example: '80', needs: TCP },
  { label: 'TCP destination port', path: 'match/tcp-destination-port', example: '80', needs: TCP },
  { label: 'UDP source port', path: 'match/udp-source-port', example: '53', needs: UDP },
  { label: 'UDP destination port', path: 'match/udp-destination-port', example: '53', needs: UDP },
  { label: 'Metadata', path: 'match/metadata/metadata', example: '0x1' },
  { label: 'Tunnel id', path: 'match/tunnel/tunnel-id', example: '5000' },
];

/** The leaves that go when a match field is removed, besides its own. */
export const COMPANIONS: Record<string, string> = {
  'match/vlan-match/vlan-id/vlan-id': 'match/vlan-match/vlan-id/vlan-id-present',
  'match/ethernet-match/ethernet-source/address': 'match/ethernet-match/ethernet-source/mask',
  'match/ethernet-match/ethernet-destination/address': 'match/ethernet-match/ethernet-destination/mask',
  'match/metadata/metadata': 'match/metadata/metadata-mask',
  'match/tunnel/tunnel-id': 'match/tunnel/tunnel-mask',
};

export const ACTION_CHOICES: ActionChoice[] = [
  {
    label: 'Output',
    member: 'output-action',
    argument: { path: 'output-node-connector', example: '2, FLOOD, CONTROLLER', text: true },
    fixed: { 'max-length': 65535 },
  },
  { label: 'Group', member: 'group-action', argument: { path: 'group-id', example: '1' } },
  { label: 'Drop', member: 'drop-action' },
  { label: 'Set queue', member: 'set-queue-action', argument: { path: 'queue-id', example: '1' } },
  { label: 'Set VLAN id', member: 'set-vlan-id-action', argument: { path: 'vlan-id', example: '100' } },
  { label: 'Push VLAN', member: 'push-vlan-action', fixed: { 'ethernet-type': '0x8100' } },
  { label: 'Pop VLAN', member: 'pop-vlan-action' },
  { label: 'Set Ethernet source', member: 'set-dl-src-action', argument: { path: 'address', example: MAC } },
  { label: 'Set Ethernet destination', member: 'set-dl-dst-action', argument: { path: 'address', example: MAC } },
  { label: 'Set IPv4 source', member: 'set-nw-src-action', argument: { path: 'ipv4-address', example: '10.0.0.1/32' } },
  {
    label: 'Set IPv4 destination',
    member: 'set-nw-dst-action',
    argument: { path: 'ipv4-address', example: '10.0.0.1/32' },
  },
  { label: 'Decrement TTL', member: 'dec-nw-ttl' },
  { label: 'Meter', member: 'meter', argument: { path: 'meter-id', example: '1' }, instruction: true },
  { label: 'Go to table', member: 'go-to-table', argument: { path: 'table_id', example: '1' }, instruction: true },
];
