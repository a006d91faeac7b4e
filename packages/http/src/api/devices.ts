import type { DeviceRecord, DeviceSnapshot } from '@weir/datastore';
import type { ClusterView } from '@weir/engine/control';
import { RestconfError } from '@weir/model';
import { portId } from '@weir/model/compile';
import { decodeMultipart, PORT_CONFIG, PORT_STATE, type Port, type PortStats, VERSION_NAMES } from '@weir/openflow';
import type { Services } from '../common/services.ts';
import { displayName } from './naming.ts';
import { type Route, route } from './route.ts';
import type { Api } from './types.ts';

const NOT_COUNTED = 2n ** 64n - 1n;

export function isoTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}

/** A member that is cut off from etcd knows only who the owner was. */
function ownerOf(device: DeviceRecord, cluster: ClusterView): string | null {
  return cluster.connected || device.owned ? (cluster.owners[device.id] ?? null) : null;
}

function describeDevice(
  { device, ports }: Pick<DeviceSnapshot, 'device' | 'ports'>,
  cluster: ClusterView,
): Api<'Device'> {
  const { id, version, worker, role, address, port, tls, auxiliaryConnections, gaps, features, description } = device;
  return {
    id,
    name: displayName({ device, ports }),
    datapathId: features.datapathId.toString(16).padStart(16, '0'),
    version: VERSION_NAMES[version],
    worker,
    role,
    owner: ownerOf(device, cluster),
    address,
    port,
    tls,
    connectedAt: isoTime(device.connectedAt),
    auxiliaryConnections,
    gaps,
    tables: features.tableCount,
    buffers: features.bufferCount,
    portCount: ports.length,
    description: description
      ? {
          manufacturer: description.manufacturer,
          hardware: description.hardware,
          software: description.software,
          serialNumber: description.serialNumber,
          datapath: description.datapath,
        }
      : null,
  };
}

function portBasics(node: string, port: Port): Pick<Api<'Port'>, 'number' | 'label' | 'name' | 'up'> {
  return {
    number: port.portNo,
    label: portId(node, port.portNo).slice(node.length + 1),
    name: port.name,
    up: (port.state & PORT_STATE.LINK_DOWN) === 0,
  };
}

function portCounters(stats: PortStats | undefined): Api<'Port'>['counters'] {
  if (!stats) return null;
  const counter = (value: bigint): string | null => (value === NOT_COUNTED ? null : String(value));
  return {
    rxPackets: counter(stats.rxPackets),
    txPackets: counter(stats.txPackets),
    rxBytes: counter(stats.rxBytes),
    txBytes: counter(stats.txBytes),
    rxDropped: counter(stats.rxDropped),
    txDropped: counter(stats.txDropped),
    rxErrors: counter(stats.rxErrors),
    txErrors: counter(stats.txErrors),
  };
}

function describePorts({ device, ports, dumps }: DeviceSnapshot): Api<'PortList'> {
  const dump = dumps.port && decodeMultipart(dumps.port);
  const stats = new Map(dump?.kind === 'port' ? dump.entries.map((entry) => [entry.portNo, entry]) : []);
  return ports
    .toSorted((a, b) => a.portNo - b.portNo)
    .map((port) => ({
      id: portId(device.id, port.portNo),
      ...portBasics(device.id, port),
      hardwareAddress: port.hwAddr,
      enabled: (port.config & PORT_CONFIG.PORT_DOWN) === 0,
      speedKbps: port.currentSpeed,
      counters: portCounters(stats.get(port.portNo)),
    }));
}

async function connectedDevice({ inventory }: Services, id: string): Promise<DeviceSnapshot> {
  const snapshot = await inventory.device(id, { flows: false });
  if (!snapshot) throw new RestconfError('data-missing', `${id} is not connected`);
  return snapshot;
}

export const deviceRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/devices',
    summary: 'The connected switches.',
    reply: 'DeviceList',
    async handle({ services, controller }) {
      const devices = await services.inventory.devices();
      const cluster = await controller.cluster();
      return devices.map((view) => describeDevice(view, cluster));
    },
  }),
  route({
    method: 'GET',
    path: '/api/devices/:id',
    summary: 'One connected switch, with its ports.',
    reply: 'DeviceDetail',
    async handle({ services, controller, params: { id } }) {
      const snapshot = await connectedDevice(services, id);
      const { round } = snapshot;
      return {
        ...describeDevice(snapshot, await controller.cluster()),
        ports: describePorts(snapshot),
        statistics: round ? { begin: isoTime(round.begin), end: isoTime(round.end), succeeded: round.succeeded } : null,
      };
    },
  }),
  route({
    method: 'GET',
    path: '/api/devices/:id/ports',
    summary: "A switch's ports, with the counters of the last statistics round.",
    reply: 'PortList',
    handle: async ({ services, params }) => describePorts(await connectedDevice(services, params.id)),
  }),
  route({
    method: 'GET',
    path: '/api/topology',
    summary: 'The switches and the one-way links between them.',
    reply: 'Topology',
    async handle({ services: { inventory }, controller }) {
      const [devices, links] = await Promise.all([inventory.devices(), inventory.links()]);
      const cluster = await controller.cluster();
      const nodes = devices.map(({ device, ports }) => ({
        id: device.id,
        name: displayName({ device, ports }),
        version: VERSION_NAMES[device.version],
        owner: ownerOf(device, cluster),
        description: device.description?.datapath ?? '',
        ports: ports.map((port) => portBasics(device.id, port)),
      }));
      return { nodes, links };
    },
  }),
];
