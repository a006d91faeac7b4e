import type { ActionType } from '@weir/openflow';

/** An action that is the same in both models: at most one number, under `leaf` there and `property` here. */
export interface ActionRow {
  name: string;
  type: ActionType;
  /** The action's type number in OpenFlow 1.3. */
  code: number;
  leaf?: string;
  property?: string;
}

const etherType = { leaf: 'ethernet-type', property: 'ethType' };

export const ACTION_ROWS: ActionRow[] = [
  { name: 'copy-ttl-out', type: 'copyTtlOut', code: 11 },
  { name: 'copy-ttl-in', type: 'copyTtlIn', code: 12 },
  { name: 'set-mpls-ttl-action', type: 'setMplsTtl', code: 15, leaf: 'mpls-ttl', property: 'ttl' },
  { name: 'dec-mpls-ttl', type: 'decMplsTtl', code: 16 },
  { name: 'push-vlan-action', type: 'pushVlan', code: 17, ...etherType },
  { name: 'pop-vlan-action', type: 'popVlan', code: 18 },
  { name: 'push-mpls-action', type: 'pushMpls', code: 19, ...etherType },
  { name: 'pop-mpls-action', type: 'popMpls', code: 20, ...etherType },
  { name: 'set-queue-action', type: 'setQueue', code: 21, leaf: 'queue-id', property: 'queueId' },
  { name: 'group-action', type: 'group', code: 22, leaf: 'group-id', property: 'groupId' },
  { name: 'set-nw-ttl-action', type: 'setNwTtl', code: 23, leaf: 'nw-ttl', property: 'ttl' },
  { name: 'dec-nw-ttl', type: 'decNwTtl', code: 24 },
  { name: 'push-pbb-action', type: 'pushPbb', code: 26, ...etherType },
  { name: 'pop-pbb-action', type: 'popPbb', code: 27 },
];
