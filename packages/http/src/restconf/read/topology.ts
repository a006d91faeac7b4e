import type { Link } from '@weir/datastore';
import { type Data, inventoryReference, LazyList } from '@weir/model';
import { portId } from '@weir/model/compile';
import type { Inventory } from '../../common/services.ts';

export const TOPOLOGY_ID = 'flow:1';

export async function readTopologies(inventory: Inventory): Promise<Data> {
  const [devices, links] = await Promise.all([inventory.devices(), inventory.links()]);
  const nodes = devices.values().map(({ device: { id }, ports }) => ({
    'node-id': id,
    'opendaylight-topology-inventory:inventory-node-ref': inventoryReference(id),
    'termination-point': new LazyList(ports.map(({ portNo }) => describeTerminationPoint(id, portNo))),
  }));
  const topology = {
    'topology-id': TOPOLOGY_ID,
    node: new LazyList(nodes),
    link: new LazyList(links.values().map(describeLink)),
  };
  return { topology: new LazyList([topology]) };
}

function describeTerminationPoint(node: string, port: number): Data {
  const id = portId(node, port);
  return { 'tp-id': id, 'opendaylight-topology-inventory:inventory-node-connector-ref': inventoryReference(node, id) };
}

export function describeLink({ source, destination }: Link): Data {
  const id = portId(source.node, source.port);
  return {
    'link-id': id,
    source: { 'source-node': source.node, 'source-tp': id },
    destination: { 'dest-node': destination.node, 'dest-tp': portId(destination.node, destination.port) },
  };
}
