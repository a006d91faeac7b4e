import { i32, id, ipv4Prefix, ipv6Prefix, mac, text, u8, u16, u32, u64 } from '../schema/leaves.ts';
import { container, each, list, oneOf } from '../schema/schema.ts';
import { match, notation, vlanId, vlanPcp } from './match.ts';
import { niciraActions } from './nicira-actions.ts';
import { UNMODELLED } from './vocabulary.ts';

const address = container(oneOf({ 'ipv4-address': ipv4Prefix, 'ipv6-address': ipv6Prefix }));

export const actionList = list('order', {
  order: i32,
  ...oneOf({
    'output-action': container({ 'output-node-connector': id, 'max-length': u16 }),
    'controller-action': container({ 'max-length': u16 }),
    'group-action': container({ 'group-id': u32, group: text }),
    'set-queue-action': container({ 'queue-id': u32, queue: text }),
    'set-field': match,
    'push-vlan-action': container({ 'ethernet-type': u16, tag: i32, pcp: i32, cfi: i32, 'vlan-id': vlanId }),
    'set-vlan-id-action': container({ 'vlan-id': vlanId }),
    'set-vlan-pcp-action': container({ 'vlan-pcp': vlanPcp }),
    'set-vlan-cfi-action': container({ 'vlan-cfi': i32 }),
    'set-dl-type-action': container({ 'dl-type': u32 }),
    'set-nw-tos-action': container({ tos: i32 }),
    'set-nw-ttl-action': container({ 'nw-ttl': u8 }),
    'set-mpls-ttl-action': container({ 'mpls-ttl': u8 }),
    ...each(['set-dl-src-action', 'set-dl-dst-action'], container({ address: mac })),
    ...each(['set-nw-src-action', 'set-nw-dst-action', 'set-next-hop-action'], address),
    ...each(['set-tp-src-action', 'set-tp-dst-action'], container({ port: u16, 'ip-protocol': u8 })),
    ...each(['push-mpls-action', 'pop-mpls-action', 'push-pbb-action'], container({ 'ethernet-type': u16 })),
    ...each(['drop-action', 'pop-vlan-action', 'strip-vlan-action', 'pop-pbb-action'], container()),
    ...each(['dec-mpls-ttl', 'dec-nw-ttl', 'copy-ttl-in', 'copy-ttl-out'], container()),
    ...each(['flood-action', 'flood-all-action', 'loopback-action', 'hw-path-action', 'sw-path-action'], container()),
    ...niciraActions,
    [UNMODELLED]: notation,
  }),
});

export const actions = container({ action: actionList });

export const instructions = container({
  instruction: list('order', {
    order: i32,
    ...oneOf({
      ...each(['apply-actions', 'write-actions', 'clear-actions'], actions),
      'go-to-table': container({ table_id: u8 }),
      'write-metadata': container({ metadata: u64, 'metadata-mask': u64 }),
      meter: container({ 'meter-id': u32 }),
      [UNMODELLED]: notation,
    }),
  }),
});
