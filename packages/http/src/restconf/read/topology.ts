import { comparePorts, type DeviceSnapshot, type Host, type Link, portKey } from '@weir/datastore';
import { type Data, inventoryReference, LazyList } from '@weir/model';
import { portId } from '@weir/model/compile';
import type { Inventory } from '../../common/services.ts';
import { describeHostNode, hostPoint, isListed, portPoint, type TerminationPoint } from './hosts.ts';

export const TOPOLOGY_ID = 'flow:1';

export async function readTopologies(inventory: Inventory): Promise<Data> {
  const [devices, links, allHosts] = await Promise.all([inventory.devices(), inventory.links(), inventory.hosts()]);
  // In a cluster, a switch's hosts outlast it by a few seconds. A link must not lead to a node that is not listed.
  const ids = new Set(devices.map(({ device }) => device.id));
  const hosts = allHosts.filter((host) => isListed(host) && ids.has(host.attachment.node));
  const topology = {
    'topology-id': TOPOLOGY_ID,
    node: new LazyList(describeNodes(devices, hosts)),
    link: new LazyList(describeLinks(links, hosts)),
  };
  return { topology: new LazyList([topology]) };
}

function* describeNodes(devices: Pick<DeviceSnapshot, 'device' | 'ports'>[], hosts: Host[]): Iterable<Data> {
  for (const { device, ports } of devices) {
    yield {
      'node-id': device.id,
      'opendaylight-topology-inventory:inventory-node-ref': inventoryReference(device.id),
      'termination-point': new LazyList(ports.map(({ portNo }) => describeTerminationPoint(device.id, portNo))),
    };
  }
  for (const host of hosts) yield describeHostNode(host);
}

function describeTerminationPoint(node: string, port: number): Data {
  const id = portId(node, port);
  return { 'tp-id': id, 'opendaylight-topology-inventory:inventory-node-connector-ref': inventoryReference(node, id) };
}

function* describeLinks(links: Link[], hosts: Host[]): Iterable<Data> {
  for (const siblings of Map.groupBy(links, ({ source }) => portKey(source)).values()) {
    siblings.sort((a, b) => comparePorts(a.destination, b.destination));
    for (const [index, link] of siblings.entries()) yield describeLink(link, index === 0);
  }
  for (const host of hosts) yield* describeHostLinks(host);
}

/** A link's id is its source port. If a port has several links, that goes for the one to the lowest port only. */
export function describeLink({ source, destination }: Link, isFirst: boolean): Data {
  const from = portPoint(source);
  return linkBetween(from, portPoint(destination), isFirst ? from.id : undefined);
}

export function describeHostLinks(host: Host): Data[] {
  const [station, port] = [hostPoint(host), portPoint(host.attachment)];
  return [linkBetween(station, port), linkBetween(port, station)];
}

function linkBetween(from: TerminationPoint, to: TerminationPoint, id = `${from.id}/${to.id}`): Data {
  return {
    'link-id': id,
    source: { 'source-node': from.node, 'source-tp': from.id },
    destination: { 'dest-node': to.node, 'dest-tp': to.id },
  };
}
