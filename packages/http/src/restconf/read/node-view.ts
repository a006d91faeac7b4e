import type { DeviceSnapshot, Entry, EntryKey, FlowDump } from '@weir/datastore';
import { type Data, LazyList } from '@weir/model';
import { describeFlow, describeGroup, describeMeter } from '@weir/model/compile';
import { ALL_ONES_64, decodeFlowStats, FLOW_STATS_LAYOUT, forEachFlowEntry, type Version } from '@weir/openflow';
import { GROUPS, METERS, TABLES } from '../../config/storage.ts';
import { describeDevice, polled } from './device.ts';
import {
  describeCounters,
  describeFlowStats,
  describeGroupStats,
  describeMeterStats,
  describeTableStats,
} from './statistics.ts';

export const AGGREGATE = 'opendaylight-flow-statistics:aggregate-flow-statistics';

interface TableView {
  own: Data;
  /** Flows stay documents and offsets into the dump until they are written out. */
  documents: Map<string, string>;
  offsets: Map<string, number>;
}

/**
 * One node as config, its switch, or both describe it. Where both hold a flow, group or meter, it is shown as it was
 * written, with the switch's statistics and defaults; mixing two spellings of one match would describe no flow at all.
 */
export class NodeView {
  readonly id: string;
  #own: Data = {};
  readonly #tables = new Map<number, TableView>();
  readonly #groups = new Map<number, Data>();
  readonly #meters = new Map<number, Data>();
  #dump: { bytes: Uint8Array; version: Version } | undefined;

  constructor(id: string) {
    this.id = id;
  }

  addConfig({ kind, table, id, document }: Entry): void {
    if (kind === 'flow') this.#table(table).documents.set(id, document);
    else if (kind === 'table') this.#table(table).own = JSON.parse(document);
    else if (kind === 'node') this.#own = JSON.parse(document);
    else (kind === 'group' ? this.#groups : this.#meters).set(Number(id), JSON.parse(document));
  }

  /** Comes after the config. With a `focus`, what lies outside that entry is not decoded. */
  addOperational(snapshot: DeviceSnapshot, focus?: EntryKey): void {
    const kind = focus?.kind ?? 'node';
    if (kind === 'node') Object.assign(this.#own, describeDevice(snapshot));
    if (kind === 'node' || kind === 'table') this.#addTables(snapshot);
    if (kind === 'node' || kind === 'group') this.#addGroups(snapshot);
    if (kind === 'node' || kind === 'meter') this.#addMeters(snapshot);
    if (snapshot.flows)
      this.#addFlows(snapshot.flows, snapshot.device.version, focus?.kind === 'flow' ? focus.id : undefined);
  }

  toData(): Data {
    const tables = ascending(this.#tables).map(([id, table]) => ({
      id,
      ...table.own,
      ...(this.#dump && { [AGGREGATE]: sumFlows(this.#dump, table.offsets) }),
      flow: table.documents.size + table.offsets.size > 0 ? new LazyList(this.#flows(table)) : undefined,
    }));
    return {
      id: this.id,
      ...this.#own,
      [TABLES]: new LazyList(tables),
      [GROUPS]: new LazyList(ascending(this.#groups).map(([, group]) => group)),
      [METERS]: new LazyList(ascending(this.#meters).map(([, meter]) => meter)),
    };
  }

  #table(id: number): TableView {
    let table = this.#tables.get(id);
    if (!table) {
      table = { own: {}, documents: new Map(), offsets: new Map() };
      this.#tables.set(id, table);
    }
    return table;
  }

  #addTables(snapshot: DeviceSnapshot): void {
    for (let id = 0; id < snapshot.device.features.tableCount; id++) this.#table(id);
    for (const stats of polled(snapshot, 'table')) {
      this.#table(stats.tableId).own['opendaylight-flow-table-statistics:flow-table-statistics'] =
        describeTableStats(stats);
    }
  }

  #addGroups(snapshot: DeviceSnapshot): void {
    const statistics = new Map(polled(snapshot, 'group').map((stats) => [stats.groupId, describeGroupStats(stats)]));
    for (const group of polled(snapshot, 'groupDescription')) {
      this.#groups.set(group.groupId, {
        ...describeGroup(group),
        ...this.#groups.get(group.groupId),
        'opendaylight-group-statistics:group-desc': describeGroup(group),
        'opendaylight-group-statistics:group-statistics': statistics.get(group.groupId),
      });
    }
  }

  #addMeters(snapshot: DeviceSnapshot): void {
    const statistics = new Map(polled(snapshot, 'meter').map((stats) => [stats.meterId, describeMeterStats(stats)]));
    for (const meter of polled(snapshot, 'meterConfig')) {
      this.#meters.set(meter.meterId, {
        ...describeMeter(meter),
        ...this.#meters.get(meter.meterId),
        'opendaylight-meter-statistics:meter-config-stats': describeMeter(meter),
        'opendaylight-meter-statistics:meter-statistics': statistics.get(meter.meterId),
      });
    }
  }

  #addFlows({ bytes, ids }: FlowDump, version: Version, onlyId: string | undefined): void {
    this.#dump = { bytes, version };
    const { tableId } = FLOW_STATS_LAYOUT[version];
    let index = 0;
    forEachFlowEntry(bytes, (offset) => {
      const id = ids[index++];
      if (onlyId === undefined || id === onlyId) this.#table(bytes[offset + tableId]).offsets.set(id, offset);
    });
  }

  *#flows({ documents, offsets }: TableView): Iterable<Data> {
    for (const [id, document] of documents) {
      const offset = offsets.get(id);
      yield offset === undefined ? JSON.parse(document) : this.#polledFlow(id, offset, JSON.parse(document));
    }
    for (const [id, offset] of offsets) if (!documents.has(id)) yield this.#polledFlow(id, offset);
  }

  #polledFlow(id: string, offset: number, config?: Data): Data {
    const { bytes, version } = this.#dump as { bytes: Uint8Array; version: Version };
    const stats = decodeFlowStats(version, bytes, offset);
    return {
      id,
      ...describeFlow(stats, version, this.id),
      ...config,
      'opendaylight-flow-statistics:flow-statistics': describeFlowStats(stats),
    };
  }
}

/** A counter of all ones means that the switch does not keep it. */
function sumFlows({ bytes, version }: { bytes: Uint8Array; version: Version }, offsets: Map<string, number>): Data {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const sum = (place: number): bigint => {
    const counts = offsets
      .values()
      .map((offset) => view.getBigUint64(offset + FLOW_STATS_LAYOUT[version].counters + place));
    return BigInt.asUintN(
      64,
      counts.reduce((total, count) => (count === ALL_ONES_64 ? total : total + count), 0n),
    );
  };
  return {
    'flow-count': offsets.size,
    ...describeCounters({ packetCount: sum(0), byteCount: sum(8) }),
  };
}

function ascending<Item>(items: Map<number, Item>): [number, Item][] {
  return [...items].sort(([a], [b]) => a - b);
}
