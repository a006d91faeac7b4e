import { decodeMultipart } from '@weir/openflow';
import { forDevices } from '../../common/fan-out.ts';
import { list, nodeId } from '../../common/query.ts';
import type { Inventory } from '../../common/services.ts';
import { isoTime } from '../devices.ts';
import { type Route, route } from '../route.ts';
import type { Api } from '../types.ts';

/** How many switches one request gets the traffic of. */
const MAX_SWITCHES = 256;
const NOT_COUNTED = 2n ** 64n - 1n;

async function trafficOf(inventory: Inventory, node: string): Promise<Api<'LinkState'>['traffic']> {
  // The rest of the network is worth showing while one switch changes owner.
  const snapshot = await inventory.device(node, { flows: false }).catch(() => undefined);
  const dump = snapshot?.dumps.port && decodeMultipart(snapshot.dumps.port);
  if (!snapshot?.round || dump?.kind !== 'port') return [];
  const counted = (bytes: bigint): bigint => (bytes === NOT_COUNTED ? 0n : bytes);
  const ports = dump.entries.map(({ portNo, rxBytes, txBytes }) => ({
    port: portNo,
    bytes: String(counted(rxBytes) + counted(txBytes)),
  }));
  return [{ node, time: isoTime(snapshot.round.end), ports }];
}

export const linkStateRoute: Route = route({
  method: 'GET',
  path: '/api/link-state',
  summary: 'The links that are down, and the bytes that have passed each port.',
  query: {
    node: list(nodeId(`The switches whose traffic is wanted; by default all. At most ${MAX_SWITCHES} are given.`)),
  },
  reply: 'LinkState',
  async handle({ services: { inventory }, formerLinks, query }) {
    const devices = await inventory.devices();
    const nodes = (query.node ?? devices.map(({ device }) => device.id)).slice(0, MAX_SWITCHES);
    const traffic = await forDevices(nodes, (node) => trafficOf(inventory, node));
    return { down: formerLinks.down(devices), traffic: traffic.flat() };
  },
});
