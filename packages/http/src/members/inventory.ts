import { comparePorts, type DeviceSnapshot, type OperationalTree } from '@weir/datastore';
import { DeviceError } from '@weir/engine/control';
import type { Inventory } from '../common/services.ts';
import type { Members } from './members.ts';

/** Orders `openflow:<decimal>` ids by datapath id. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}

/** Of the members' views of one device, the owner's, or else the first. */
function preferOwner<View extends Pick<DeviceSnapshot, 'device'>>(views: View[]): View {
  return views.find(({ device }) => device.owned) ?? views[0];
}

export function createInventory(members: Members, operational: OperationalTree): Inventory {
  return {
    async ids() {
      const lists = await members.gather('deviceIds');
      return [...new Set(lists.flatMap(({ value }) => value))].sort(compareIds);
    },

    async device(id, options) {
      if (!members.clustered) return members.local.device(id, options);
      const owner = await members.ownerOf(id);
      const peer = owner === 'self' ? undefined : owner;
      const answer = peer && !peer.silent ? await members.ask(peer, 'device', id, options) : undefined;
      const snapshot =
        answer?.value ??
        (await members.local.device(id, options)) ??
        preferOwner((await members.gather('device', id, options)).flatMap(({ value }) => value ?? []));
      if (snapshot || !peer?.silent) return snapshot;
      throw new DeviceError('not-owner', `member ${peer.name}, which owns ${id}, does not answer`);
    },

    async devices() {
      const views = (await members.gather('devices')).flatMap(({ value }) => value);
      const byId = Map.groupBy(views, ({ device }) => device.id);
      return [...byId.values()].map(preferOwner).sort((a, b) => compareIds(a.device.id, b.device.id));
    },

    // Members push their links and hosts to each other, so every one holds them all.
    links: () => operational.links(),
    hosts: async () =>
      (await operational.hosts()).sort((a, b) => comparePorts(a.attachment, b.attachment) || compareIds(a.mac, b.mac)),
    spanningTree: () => operational.spanningTree(),
  };
}
