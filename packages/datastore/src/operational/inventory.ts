import type { Port } from '@weir/openflow';
import { isUp } from '@weir/openflow/model';
import { type Devices, Network } from './network.ts';
import type {
  DeviceRecord,
  DeviceRef,
  DeviceSnapshot,
  DeviceState,
  Dumps,
  Link,
  OperationalEvent,
  PortReason,
  PortRecord,
  PortRef,
  StatisticsUpdate,
} from './types.ts';

/** How many departed devices' epochs are kept to recognise late writes, which are late by moments only. */
const REMEMBERED_DEPARTURES = 50_000;

interface Device {
  record: DeviceRecord;
  ports: Map<number, PortRecord>;
  statistics: Pick<DeviceSnapshot, 'dumps' | 'flows' | 'round'>;
  /** The client that put it here. */
  writer: object;
}

/** The operational tree, in memory. */
export class Inventory {
  readonly network: Network;
  readonly #devices = new Map<string, Device>();
  readonly #departed = new Map<string, number>();
  readonly #emit: (event: OperationalEvent) => void;

  constructor(emit: (event: OperationalEvent) => void, clustered: boolean) {
    this.#emit = emit;
    const devices: Devices = {
      isOwned: (node) => this.#devices.get(node)?.record.owned ?? false,
      isDown: (port) => this.#isDown(port),
      portNumbers: (node) => this.#devices.get(node)?.ports.keys() ?? [],
    };
    this.network = new Network(devices, emit, clustered);
  }

  putDevice(record: DeviceRecord, ports: Port[], writer: object): void {
    const { id, epoch, owned } = record;
    const old = this.#devices.get(id);
    if (epoch <= (this.#departed.get(id) ?? -1) || epoch < (old?.record.epoch ?? -1)) return;
    const again = old?.record.epoch === epoch;
    if (old !== undefined && !again) this.removeDevice(old.record);
    this.#departed.delete(id);
    const statistics = again ? old.statistics : { dumps: {} };
    this.#devices.set(id, { record, ports: new Map(ports.map((port) => [port.portNo, port])), statistics, writer });
    this.#emit({ type: again ? 'device-changed' : 'device-added', node: id, owned });
    if (owned) this.network.deviceOwned(id);
  }

  updateDevice(ref: DeviceRef, state: Partial<DeviceState>): void {
    const device = this.#current(ref);
    if (device === undefined) return;
    if (device.record.owned && state.owned === false) {
      device.statistics = { dumps: {} };
      this.network.links.withdrawFoundAt(ref.id);
    }
    Object.assign(device.record, state);
    this.#emit({ type: 'device-changed', node: ref.id, owned: device.record.owned });
    if (state.owned) this.network.deviceOwned(ref.id);
  }

  putPort(ref: DeviceRef, port: Port, reason: PortReason): void {
    const device = this.#current(ref);
    if (device === undefined) return;
    if (reason === 'delete') device.ports.delete(port.portNo);
    else device.ports.set(port.portNo, { ...port, reason });
    this.#emit({ type: 'port-changed', node: ref.id, port, reason });
    if (reason === 'delete' || !isUp(port)) this.network.portDown({ node: ref.id, port: port.portNo });
  }

  putStatistics(ref: DeviceRef, { dumps = {}, flows, round }: StatisticsUpdate): void {
    const statistics = this.#current(ref)?.statistics;
    if (statistics === undefined) return;
    // What is stored outlives the young heap, so whatever replaced it would leave garbage for a full collection.
    for (const [kind, bytes] of Object.entries(dumps) as [keyof Dumps, Uint8Array][]) {
      const stored = statistics.dumps[kind];
      if (stored?.length === bytes.length) stored.set(bytes);
      else statistics.dumps[kind] = bytes;
    }
    if (flows !== undefined) {
      (statistics.flows?.bytes.buffer as ArrayBuffer | undefined)?.transfer(0);
      statistics.flows = { bytes: flows.bytes, ids: flows.ids ?? statistics.flows?.ids ?? [] };
    }
    if (round !== undefined) statistics.round = Object.assign(statistics.round ?? {}, round);
    this.#emit({ type: 'statistics', node: ref.id, flowsChanged: flows?.ids !== undefined });
  }

  removeDevice({ id, epoch }: DeviceRef): void {
    const device = this.#devices.get(id);
    if (device !== undefined && device.record.epoch > epoch) return;
    this.#departed.set(id, Math.max(epoch, this.#departed.get(id) ?? epoch));
    if (this.#departed.size > REMEMBERED_DEPARTURES) this.#departed.delete(this.#departed.keys().next().value ?? id);
    if (device === undefined) return;
    this.network.deviceLeaving(id);
    this.#devices.delete(id);
    this.#emit({ type: 'device-removed', node: id, owned: device.record.owned });
  }

  removeWrittenBy(writer: object): void {
    for (const device of this.#devices.values()) if (device.writer === writer) this.removeDevice(device.record);
  }

  putLink(link: Link, lifetimeMs: number): void {
    if (this.#devices.has(link.destination.node) && this.#mayBeUp(link)) this.network.links.put(link, lifetimeMs);
  }

  removeLink(source: PortRef): void {
    this.network.links.removeFrom(source);
  }

  putMemberLinks(member: string, links: Link[], lifetimeMs: number): PortRef[] {
    const possible = links.filter((link) => this.#mayBeUp(link));
    this.network.links.replaceMember(member, possible, lifetimeMs);
    return links
      .map(({ source }) => source)
      .filter((end) => this.#devices.get(end.node)?.record.owned && this.#isDown(end));
  }

  devices(): (DeviceRecord & { ports: PortRecord[] })[] {
    return Array.from(this.#devices.values(), ({ record, ports }) => ({ ...record, ports: [...ports.values()] }));
  }

  deviceIds(owned: boolean | undefined): string[] {
    const records = Array.from(this.#devices.values(), ({ record }) => record);
    return records.filter((record) => owned === undefined || record.owned === owned).map(({ id }) => id);
  }

  device(id: string, withFlows: boolean): DeviceSnapshot | undefined {
    const device = this.#devices.get(id);
    if (device === undefined) return undefined;
    const snapshot = { device: device.record, ports: [...device.ports.values()], ...device.statistics };
    if (!withFlows) delete snapshot.flows;
    return snapshot;
  }

  links(localOnly: boolean): Link[] {
    return this.network.links.list(localOnly);
  }

  close(): void {
    this.network.close();
  }

  #current({ id, epoch }: DeviceRef): Device | undefined {
    const device = this.#devices.get(id);
    return device?.record.epoch === epoch ? device : undefined;
  }

  #mayBeUp({ source, destination }: Link): boolean {
    return !this.#isDown(source) && !this.#isDown(destination);
  }

  /** A port of a device that is connected only to other members is taken on trust. */
  #isDown(end: PortRef): boolean {
    const ports = this.#devices.get(end.node)?.ports;
    const port = ports?.get(end.port);
    return ports !== undefined && (port === undefined || !isUp(port));
  }
}
