import type { DeviceRecord, DeviceSnapshot, DumpKind, PortRecord } from '@weir/datastore';
import { bitsToText, type Data, inModule, vocabulary as names } from '@weir/model';
import { describeTableFeatures, narrowPort, portId } from '@weir/model/compile';
import { decodeMultipart, type MultipartReplyOf, PORT_STATE, TRAITS } from '@weir/openflow';
import { describePortUse } from './hosts.ts';
import { describePortStats, describeQueueStats } from './statistics.ts';

const FLOW_NODE = 'flow-node-inventory';

type Entries = { [Kind in DumpKind]: MultipartReplyOf<Kind>['entries'] };

/** The entries of one kind that the switch last reported. */
export function polled<Kind extends DumpKind>({ dumps }: DeviceSnapshot, kind: Kind): Entries[Kind] {
  const bytes = dumps[kind];
  return (bytes?.length ? (decodeMultipart(bytes) as MultipartReplyOf<DumpKind>).entries : []) as Entries[Kind];
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function identities(module: string, bits: number, table: Record<string, number>): string[] | undefined {
  return unlessEmpty(Object.keys(table).flatMap((name) => (bits & table[name] ? `${module}:${name}` : [])));
}

/** A node's operational members, apart from its tables, groups and meters. */
export function describeDevice(snapshot: DeviceSnapshot): Data {
  const { device, round } = snapshot;
  const { description, features } = device;
  return {
    'node-connector': unlessEmpty(describeConnectors(snapshot)),
    ...inModule(FLOW_NODE, {
      manufacturer: description?.manufacturer,
      hardware: description?.hardware,
      software: description?.software,
      'serial-number': description?.serialNumber,
      description: description?.datapath,
      'ip-address': device.address,
      'port-number': device.port,
      'switch-features': {
        max_buffers: features.bufferCount,
        max_tables: features.tableCount,
        capabilities: identities(FLOW_NODE, features.capabilities, names.SWITCH_CAPABILITIES),
      },
      'table-features': unlessEmpty(polled(snapshot, 'tableFeatures').map(describeTableFeatures)),
      'snapshot-gathering-status-start': round && { begin: new Date(round.begin).toISOString() },
      'snapshot-gathering-status-end': round && { end: new Date(round.end).toISOString(), succeeded: round.succeeded },
    }),
    ...describeCapacities(device),
  };
}

function describeCapacities({ groupFeatures: groups, meterFeatures: meters }: DeviceRecord): Data {
  return {
    'opendaylight-group-statistics:group-features': groups && {
      'group-types-supported': identities('opendaylight-group-types', groups.types, names.SUPPORTED_GROUP_TYPES),
      'group-capabilities-supported': identities(
        'opendaylight-group-types',
        groups.capabilities,
        names.GROUP_CAPABILITIES,
      ),
      'max-groups': groups.maxGroups,
      actions: groups.actions,
    },
    'opendaylight-meter-statistics:meter-features': meters && {
      max_meter: meters.maxMeter,
      max_bands: meters.maxBands,
      max_color: meters.maxColor,
      'meter-band-supported': identities('opendaylight-meter-types', meters.bandTypes, names.SUPPORTED_BANDS),
      'meter-capabilities-supported': identities('opendaylight-meter-types', meters.capabilities, names.METER_FLAGS),
    },
  };
}

function describeConnectors(snapshot: DeviceSnapshot): Data[] {
  const statistics = new Map(polled(snapshot, 'port').map((stats) => [stats.portNo, describePortStats(stats)]));
  const queues = Map.groupBy(polled(snapshot, 'queue'), ({ portNo }) => portNo);
  return snapshot.ports.map((port) => ({
    ...describePort(snapshot.device, port),
    [`${FLOW_NODE}:queue`]: queues.get(port.portNo)?.map((stats) => ({
      'queue-id': stats.queueId,
      'opendaylight-queue-statistics:flow-capable-node-connector-queue-statistics': describeQueueStats(stats),
    })),
    'opendaylight-port-statistics:flow-capable-node-connector-statistics': statistics.get(port.portNo),
    ...describePortUse(snapshot, port.portNo),
  }));
}

function describePort({ id, version }: DeviceRecord, port: PortRecord): Data {
  const features = (bits: number): string => bitsToText(bits, names.PORT_FEATURES);
  return {
    id: portId(id, port.portNo),
    ...inModule(FLOW_NODE, {
      'port-number': TRAITS[version].portBytes === 2 ? narrowPort(port.portNo) : port.portNo,
      name: port.name,
      'hardware-address': port.hwAddr,
      state: {
        'link-down': (port.state & PORT_STATE.LINK_DOWN) !== 0,
        blocked: (port.state & PORT_STATE.BLOCKED) !== 0 || (port.state & PORT_STATE.STP_MASK) === PORT_STATE.STP_BLOCK,
        live: (port.state & PORT_STATE.LIVE) !== 0,
      },
      configuration: bitsToText(port.config, names.PORT_CONFIGURATION),
      'current-feature': features(port.current),
      'advertised-features': features(port.advertised),
      supported: features(port.supported),
      'peer-features': features(port.peer),
      ...(TRAITS[version].portSpeeds && { 'current-speed': port.currentSpeed, 'maximum-speed': port.maxSpeed }),
      reason: port.reason,
    }),
  };
}
