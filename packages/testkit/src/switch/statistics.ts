import {
  type Bucket,
  GROUP,
  METER,
  type MultipartReply,
  type MultipartRequest,
  PORT,
  type PortStats,
  QUEUE,
  type TableFeatures,
  type TableStats,
  TRAITS,
} from '@weir/openflow';
import { actionsOf } from './flow-entry.ts';
import type { SwitchPort } from './ports.ts';
import { Refusal } from './refusal.ts';
import { respell } from './respell.ts';
import type { ServedSwitch } from './served.ts';
import { childGroups, groupsIn, metersIn } from './tables.ts';

const type = 'multipartReply';
const ALL_ONES_32 = 0xffffffff;
const ALL_WILDCARDS_10 = 0x3fffff;
const NO_COUNTS = { packetCount: 0n, byteCount: 0n };

function chosen<T>(items: Map<number, T>, id: number, all: number): T[] {
  return [...items].filter(([key]) => id === all || key === id).map(([, item]) => item);
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function tableStats({ tables, datapath, version }: ServedSwitch): TableStats[] {
  const active = new Uint32Array(tables.sizes.tables);
  for (const entry of tables.flows.values()) active[entry.tableId]++;
  return times(active.length, (tableId) => ({
    tableId,
    activeCount: active[tableId],
    lookupCount: BigInt(datapath.lookups[tableId] ?? 0),
    matchedCount: BigInt(datapath.hits[tableId] ?? 0),
    ...(!TRAITS[version].pipeline && {
      name: `table${tableId}`,
      wildcards: ALL_WILDCARDS_10,
      maxEntries: tables.sizes.maxFlows,
    }),
  }));
}

function tableFeatures({ tables: { sizes } }: ServedSwitch): TableFeatures[] {
  return times(sizes.tables, (tableId) => ({
    tableId,
    name: `table${tableId}`,
    metadataMatch: 2n ** 64n - 1n,
    metadataWrite: 2n ** 64n - 1n,
    config: 0,
    maxEntries: sizes.maxFlows,
    properties: [
      { type: 'instructions', instructions: times(6, (index) => ({ code: index + 1 })) },
      { type: 'nextTables', tableIds: times(sizes.tables - tableId - 1, (index) => tableId + 1 + index) },
    ],
  }));
}

function portStats({ description, received, sent, dropped }: SwitchPort): PortStats {
  return {
    portNo: description.portNo,
    ...received.duration,
    rxPackets: BigInt(received.packets),
    txPackets: BigInt(sent.packets),
    rxBytes: BigInt(received.bytes),
    txBytes: BigInt(sent.bytes),
    rxDropped: 0n,
    txDropped: BigInt(dropped),
    rxErrors: 0n,
    txErrors: 0n,
    rxFrameErrors: 0n,
    rxOverrunErrors: 0n,
    rxCrcErrors: 0n,
    collisions: 0n,
  };
}

function groupReferences({ tables }: ServedSwitch, groupId: number): number {
  const flows = [...tables.flows.values()].filter(({ flow }) => groupsIn(actionsOf(flow)).includes(groupId));
  return flows.length + [...tables.groups.values()].filter(({ group }) => childGroups(group).includes(groupId)).length;
}

/** The whole reply to a multipart request. Each port has one queue, 0, which carries all its traffic. */
export function statistics(device: ServedSwitch, request: MultipartRequest): MultipartReply {
  const { tables, ports, version } = device;
  const { kind } = request;
  switch (kind) {
    case 'description':
      return { type, kind, ...device.description };
    case 'flow': {
      const spelling = device.quirks.respell;
      const entries = tables.select(request).map(({ stats }) => {
        const entry = TRAITS[version].listedFlowFlags ? stats : { ...stats, flags: 0 };
        if (typeof spelling === 'function') return spelling(entry);
        return spelling ? respell(entry, version) : entry;
      });
      return { type, kind, entries };
    }
    case 'aggregate': {
      const entries = tables.select(request);
      const total = (key: 'packets' | 'bytes'): bigint =>
        BigInt(entries.reduce((sum, { usage }) => sum + usage[key], 0));
      return { type, kind, flowCount: entries.length, packetCount: total('packets'), byteCount: total('bytes') };
    }
    case 'table':
      return { type, kind, entries: tableStats(device) };
    case 'tableFeatures':
      return { type, kind, entries: tableFeatures(device) };
    case 'portDescription':
      return { type, kind, entries: [...ports.values()].map((port) => port.description) };
    case 'port':
      return { type, kind, entries: chosen(ports, request.portNo, PORT.ANY).map(portStats) };
    case 'queue': {
      if (request.queueId !== 0 && request.queueId !== QUEUE.ALL) throw new Refusal('QUEUE_OP_FAILED', 'BAD_QUEUE');
      const portNo = request.portNo === PORT.ALL ? PORT.ANY : request.portNo;
      return {
        type,
        kind,
        entries: chosen(ports, portNo, PORT.ANY).map((port) => ({ ...portStats(port), queueId: 0 })),
      };
    }
    case 'group': {
      const entries = chosen(tables.groups, request.groupId, GROUP.ALL).map(({ group, usage }) => ({
        ...{ groupId: group.groupId, refCount: groupReferences(device, group.groupId) },
        ...{ ...usage.duration, ...usage.counters },
        buckets: group.buckets.map(() => (group.groupType === 'all' ? usage.counters : NO_COUNTS)),
      }));
      return { type, kind, entries };
    }
    case 'groupDescription': {
      const isListed = ({ actions }: Bucket): boolean => actions.length > 0 || !device.quirks.omitsEmptyBuckets;
      return {
        type,
        kind,
        entries: device.groups().map((group) => ({ ...group, buckets: group.buckets.filter(isListed) })),
      };
    }
    case 'groupFeatures': {
      const maxGroups = times(4, () => tables.sizes.maxGroups);
      return { type, kind, types: 0b1111, capabilities: 0b1111, maxGroups, actions: times(4, () => ALL_ONES_32) };
    }
    case 'meter': {
      const entries = chosen(tables.meters, request.meterId, METER.ALL).map(({ meter, usage }) => ({
        meterId: meter.meterId,
        flowCount: [...tables.flows.values()].filter(({ flow }) => metersIn(flow).includes(meter.meterId)).length,
        packetInCount: BigInt(usage.packets),
        byteInCount: BigInt(usage.bytes),
        ...usage.duration,
        bands: meter.bands.map(() => NO_COUNTS),
      }));
      return { type, kind, entries };
    }
    case 'meterConfig':
      return { type, kind, entries: chosen(tables.meters, request.meterId, METER.ALL).map(({ meter }) => meter) };
    case 'meterFeatures':
      return {
        type,
        kind,
        maxMeter: tables.sizes.maxMeters,
        bandTypes: 0b110,
        capabilities: 0b1111,
        maxBands: 8,
        maxColor: 0,
      };
    case 'experimenter':
      throw new Refusal('BAD_REQUEST', 'BAD_EXPERIMENTER');
  }
}
