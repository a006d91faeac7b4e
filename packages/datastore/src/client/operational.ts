import { setImmediate } from 'node:timers/promises';
import type { Port } from '@weir/openflow';
import type { Channel } from '@weir/threads';
import type { Unsubscribe } from '../config/types.ts';
import type {
  DeviceRecord,
  DeviceRef,
  DeviceSnapshot,
  DeviceState,
  Host,
  HostChange,
  HostChanges,
  HostObservation,
  Link,
  OperationalEvent,
  OperationalTree,
  PortReason,
  PortRecord,
  PortRef,
  SpanningTree,
  StatisticsUpdate,
} from '../operational/types.ts';
import type { ServerCalls } from '../protocol.ts';

type Listener = (events: OperationalEvent[], missed: number) => void;

/** Callers may pass any object that has the two fields. */
const refOf = ({ id, epoch }: DeviceRef): DeviceRef => ({ id, epoch });

/** Cloning a view copies the whole buffer behind it, and the server would then keep all of that. */
function trimmed(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}

export class OperationalClient implements OperationalTree {
  readonly #server: Channel<ServerCalls>;
  readonly #listeners = new Map<number, Listener>();
  #lastId = 0;
  #stored: Promise<void> | undefined;

  constructor(server: Channel<ServerCalls>) {
    this.#server = server;
  }

  putDevice(device: DeviceRecord, ports: Port[]): void {
    this.#server.notify('putDevice', device, ports);
  }

  updateDevice(device: DeviceRef, state: Partial<DeviceState>): void {
    this.#server.notify('updateDevice', refOf(device), state);
  }

  putPort(device: DeviceRef, port: Port, reason: PortReason): void {
    this.#server.notify('putPort', refOf(device), port, reason);
  }

  putStatistics(device: DeviceRef, { dumps = {}, flows, round }: StatisticsUpdate): Promise<void> {
    const present = Object.entries(dumps).filter(([, bytes]) => bytes !== undefined);
    const handed = flows && { bytes: trimmed(flows.bytes), ids: flows.ids };
    if (handed) this.#server.transfer(handed.bytes.buffer as ArrayBuffer);
    this.#server.notify('putStatistics', refOf(device), {
      dumps: Object.fromEntries(present.map(([kind, bytes]) => [kind, trimmed(bytes)])),
      flows: handed,
      round,
    });
    // The rounds that end in one turn of the event loop share a message, and its answer.
    this.#stored ??= setImmediate().then(() => {
      this.#stored = undefined;
      return this.flush();
    });
    return this.#stored;
  }

  removeDevice(device: DeviceRef): void {
    this.#server.notify('removeDevice', refOf(device));
  }

  putLink(link: Link, lifetimeMs: number): void {
    this.#server.notify('putLink', link, lifetimeMs);
  }

  removeLink(source: PortRef): void {
    this.#server.notify('removeLink', source);
  }

  putMemberLinks(member: string, links: Link[], lifetimeMs: number): Promise<PortRef[]> {
    return this.#server.call('putMemberLinks', member, links, lifetimeMs);
  }

  trackHosts(): void {
    this.#server.notify('trackHosts');
  }

  observeHosts(observations: HostObservation[]): Promise<PortRef[]> {
    return this.#server.call('observeHosts', observations);
  }

  hostChanges(cursor: number): Promise<HostChanges> {
    return this.#server.call('hostChanges', cursor);
  }

  putMemberHosts(changes: HostChange[]): Promise<string> {
    return this.#server.call('putMemberHosts', changes);
  }

  removeHostsAt(nodes: string[]): void {
    this.#server.notify('removeHostsAt', nodes);
  }

  devices(): Promise<(DeviceRecord & { ports: PortRecord[] })[]> {
    return this.#server.call('devices');
  }

  deviceIds(options?: { owned?: boolean }): Promise<string[]> {
    return this.#server.call('deviceIds', options?.owned);
  }

  async device(id: string, options?: { flows?: boolean; portUses?: boolean }): Promise<DeviceSnapshot | undefined> {
    const [snapshot, portUses] = await Promise.all([
      this.#server.call('device', id, options?.flows ?? true),
      options?.portUses ? this.#server.call('portUses', id) : undefined,
    ]);
    return snapshot && portUses ? { ...snapshot, portUses } : snapshot;
  }

  links(options?: { local?: boolean }): Promise<Link[]> {
    return this.#server.call('links', options?.local ?? false);
  }

  hosts(options?: { mac?: string }): Promise<Host[]> {
    return this.#server.call('hosts', options?.mac);
  }

  hostNodes(): Promise<string[]> {
    return this.#server.call('hostNodes');
  }

  spanningTree(options?: { enforce?: boolean }): Promise<SpanningTree> {
    return this.#server.call('spanningTree', options?.enforce ?? false);
  }

  subscribe(types: OperationalEvent['type'][], listener: Listener): Unsubscribe {
    const id = ++this.#lastId;
    this.#listeners.set(id, listener);
    this.#server.notify('subscribeEvents', id, types);
    this.#server.flush();
    return () => {
      if (this.#listeners.delete(id)) this.#server.notify('unsubscribeEvents', id);
    };
  }

  flush(): Promise<void> {
    return this.#server.call('flush');
  }

  receive(id: number, events: OperationalEvent[], missed: number): void {
    if (events.length > 0) this.#server.notify('handledEvents', events.length);
    this.#listeners.get(id)?.(events, missed);
  }
}
