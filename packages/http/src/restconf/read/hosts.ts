import { crc32 } from 'node:zlib';
import type { DeviceSnapshot, Host, HostAddress, PortRef, Segment } from '@weir/datastore';
import { type Data, inModule } from '@weir/model';
import { portId } from '@weir/model/compile';

/** One end of a link in the topology. */
export interface TerminationPoint {
  node: string;
  id: string;
}

/** An idle interface uses its link-local IPv6 address unasked, and OpenDaylight's clients expect no host before traffic. */
function listedAddresses(host: Host): HostAddress[] {
  return host.addresses.filter(({ ip }) => !ip.startsWith('fe80:'));
}

/** Clients read a host's first address unchecked, so a host without one is left out of OpenDaylight's trees. */
export function isListed(host: Host): boolean {
  return listedAddresses(host).length > 0;
}

function describeAddresses(host: Host): Data[] {
  return listedAddresses(host).map(({ ip, vlan, firstSeen, lastSeen }) => ({
    // Made from the address, so that it is the same on every member, and small enough for a 32-bit integer.
    id: String(crc32(`${host.mac} ${vlan} ${ip}`) >>> 1),
    mac: host.mac,
    ip,
    vlan,
    'first-seen': String(firstSeen),
    'last-seen': String(lastSeen),
  }));
}

export function hostPoint({ mac }: Host): TerminationPoint {
  return { node: `host:${mac}`, id: `host:${mac}` };
}

export function portPoint({ node, port }: PortRef): TerminationPoint {
  return { node, id: portId(node, port) };
}

export function describeHostNode(host: Host): Data {
  const { id } = hostPoint(host);
  return {
    'node-id': id,
    'termination-point': [{ 'tp-id': id }],
    ...inModule('host-tracker-service', {
      id: host.mac,
      addresses: describeAddresses(host),
      'attachment-points': [{ 'tp-id': portPoint(host.attachment).id, 'corresponding-tp': id, active: true }],
    }),
  };
}

/** OpenDaylight gives both ends of a link one status, so a port discards also if every port that it leads to is blocked. */
function treeStatus({ ports }: Segment, node: string, port: number): string {
  const open = ports.filter(({ blocked }) => !blocked);
  return open.length > 1 && open.some((each) => each.node === node && each.port === port) ? 'forwarding' : 'discarding';
}

/** What a node connector gains while hosts are tracked. */
export function describePortUse({ device, portUses }: DeviceSnapshot, port: number): Data {
  const { hosts = [], segment } = portUses?.get(port) ?? {};
  const addresses = hosts.toSorted((a, b) => a.firstSeen - b.firstSeen).flatMap(describeAddresses);
  return {
    'address-tracker:addresses': addresses.length > 0 ? addresses : undefined,
    'stp-status-aware-node-connector:status': segment && treeStatus(segment, device.id, port),
  };
}
