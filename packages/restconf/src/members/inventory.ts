import type { DeviceSnapshot, OperationalTree } from '@weir/datastore';
import type { HttpLimits } from '../limits.ts';
import type { Inventory } from '../services.ts';
import type { Members } from './members.ts';
import { PeerError } from './peer.ts';

/** Orders `openflow:<decimal>` ids by datapath id. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}

/** Of the members' views of one device, the owner's, or else the first. */
function preferOwner<View extends Pick<DeviceSnapshot, 'device'>>(views: View[]): View {
  return views.find(({ device }) => device.owned) ?? views[0];
}

export function createInventory(members: Members, operational: OperationalTree, limits: HttpLimits): Inventory {
  async function atOwner(id: string, options?: { flows?: boolean }): Promise<DeviceSnapshot | undefined> {
    const owner = await members.ownerOf(id);
    if (owner === undefined || owner === 'self') return members.local.device(id, options);
    try {
      return await owner.call('device', [id, options], limits.memberReadMs);
    } catch (error) {
      if (error instanceof PeerError) return members.local.device(id, options);
      throw error;
    }
  }

  return {
    async ids() {
      const lists = await members.gather('deviceIds');
      return [...new Set(lists.flatMap(({ value }) => value))].sort(compareIds);
    },

    async device(id, options) {
      if (!members.clustered) return members.local.device(id, options);
      const snapshot = await atOwner(id, options);
      if (snapshot) return snapshot;
      return preferOwner((await members.gather('device', id, options)).flatMap(({ value }) => value ?? []));
    },

    async devices() {
      const views = (await members.gather('devices')).flatMap(({ value }) => value);
      const byId = Map.groupBy(views, ({ device }) => device.id);
      return [...byId.values()].map(preferOwner).sort((a, b) => compareIds(a.device.id, b.device.id));
    },

    // Members push their links to each other, so every one holds them all.
    links: () => operational.links(),
  };
}
