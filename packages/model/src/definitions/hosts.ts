import { boolean, enumeration, id, ipAddress, mac, u16, u64, wideInteger } from '../schema/leaves.ts';
import { each, inModule, list, type Members } from '../schema/schema.ts';

// What OpenDaylight's l2switch project adds to the trees.

const addresses = list('id', {
  id: u64,
  mac,
  ip: ipAddress,
  vlan: u16,
  ...each(['first-seen', 'last-seen'], wideInteger(-(2n ** 63n), 2n ** 63n - 1n)),
});

/** In a topology node that stands for a host. */
export const hostMembers: Members = inModule('host-tracker-service', {
  id,
  addresses,
  'attachment-points': list('tp-id', { 'tp-id': id, 'corresponding-tp': id, active: boolean }),
});

/** In a node connector. */
export const portUseMembers: Members = {
  'address-tracker:addresses': addresses,
  'stp-status-aware-node-connector:status': enumeration(['forwarding', 'discarding']),
};
