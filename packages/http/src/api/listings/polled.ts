import type { DeviceSnapshot } from '@weir/datastore';
import type { SyncKind } from '@weir/engine/control';
import {
  type Counters,
  decodeFlowStats,
  decodeMultipart,
  FLOW_STATS_LAYOUT,
  forEachFlowEntry,
  formatFlow,
  formatGroup,
  formatMeter,
  type MultipartReply,
} from '@weir/openflow';
import type { Notation } from '../entries/notation.ts';
import type { Row } from '../entries/row.ts';

export interface Reading extends Notation {
  counters?: Counters & { durationSec: number };
}

/** An entry as the last statistics round saw it. It stays packed until it is read. */
export interface PolledRow extends Row {
  read(): Reading;
}

export function polledRows(snapshot: DeviceSnapshot, kind: SyncKind): PolledRow[] {
  return { flow: polledFlows, group: polledGroups, meter: polledMeters }[kind](snapshot);
}

function polledFlows({ flows, device: { version } }: DeviceSnapshot): PolledRow[] {
  if (!flows) return [];
  const { bytes, ids } = flows;
  const layout = FLOW_STATS_LAYOUT[version];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const rows: PolledRow[] = [];
  forEachFlowEntry(bytes, (offset) => {
    rows.push({
      kind: 'flow',
      table: bytes[offset + layout.tableId],
      id: ids[rows.length],
      priority: view.getUint16(offset + layout.priority),
      read() {
        const stats = decodeFlowStats(version, bytes, offset);
        return { text: formatFlow(stats), flow: stats, counters: stats };
      },
    });
  });
  return rows;
}

function decode(dump: Uint8Array | undefined): MultipartReply | undefined {
  return dump && decodeMultipart(dump);
}

function polledGroups({ dumps }: DeviceSnapshot): PolledRow[] {
  const groups = decode(dumps.groupDescription);
  const stats = decode(dumps.group);
  if (groups?.kind !== 'groupDescription') return [];
  const counters = new Map(stats?.kind === 'group' ? stats.entries.map((entry) => [entry.groupId, entry]) : []);
  return groups.entries.map((group) => ({
    kind: 'group',
    table: 0,
    id: String(group.groupId),
    priority: 0,
    read: () => ({ text: formatGroup(group), counters: counters.get(group.groupId) }),
  }));
}

function polledMeters({ dumps }: DeviceSnapshot): PolledRow[] {
  const meters = decode(dumps.meterConfig);
  const stats = decode(dumps.meter);
  if (meters?.kind !== 'meterConfig') return [];
  const counters = new Map(
    (stats?.kind === 'meter' ? stats.entries : []).map(({ meterId, packetInCount, byteInCount, durationSec }) => [
      meterId,
      { packetCount: packetInCount, byteCount: byteInCount, durationSec },
    ]),
  );
  return meters.entries.map((meter) => ({
    kind: 'meter',
    table: 0,
    id: String(meter.meterId),
    priority: 0,
    read: () => ({ text: formatMeter(meter), counters: counters.get(meter.meterId) }),
  }));
}
