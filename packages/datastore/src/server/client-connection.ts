import type { MessagePort } from 'node:worker_threads';
import { Channel, type Log } from '@weir/threads';
import type { Backend } from '../backend.ts';
import { sectionOf } from '../config/sections.ts';
import { DatastoreError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import type { Inventory } from '../operational/inventory.ts';
import { networkCalls } from '../operational/network-calls.ts';
import type { ClientCalls, ServerCalls } from '../protocol.ts';
import type { DatastoreStatus } from '../status.ts';
import { ConfigFeed } from './config-feed.ts';
import { EventFeed } from './event-feed.ts';
import type { Reads } from './reads.ts';
import type { WriteQueue } from './write-queue.ts';

/** What the connections of all clients share. */
export interface Shared {
  backend: Backend;
  writes: WriteQueue;
  reads: Reads;
  inventory: Inventory;
  limits: Limits;
  log: Log;
  status(): DatastoreStatus;
}

/** The server's side of one client's port. */
export class ClientConnection {
  readonly config: ConfigFeed;
  readonly events: EventFeed;
  readonly #shared: Shared;
  readonly #client: Channel<ClientCalls>;
  /** The client's copy of the shared values. Undefined until it has said hello. */
  #values: Map<string, string> | undefined;
  #closed = false;

  constructor(port: MessagePort, shared: Shared, onClose: () => void) {
    this.#shared = shared;
    this.#client = new Channel<ClientCalls>(port, this.#calls(), {
      // Applications write to the operational tree too, and their mistakes must not end the datastore.
      onError: (err, method) => shared.log.error({ err, method }, 'a write to the datastore was dropped'),
      onClose: () => {
        onClose();
        this.close();
      },
    });
    this.config = new ConfigFeed(this.#client, shared.backend, shared.limits.unhandledSize);
    this.events = new EventFeed(this.#client, shared.limits.unhandledEvents);
  }

  sendValue(name: string, value: string | null): void {
    if (this.#values === undefined || (this.#values.get(name) ?? null) === value) return;
    if (value === null) this.#values.delete(name);
    else this.#values.set(name, value);
    this.#client.notify('value', name, value);
  }

  sendAllValues(): void {
    const values = this.#shared.backend.store.reader.values();
    for (const name of new Set([...values.keys(), ...(this.#values?.keys() ?? [])])) {
      this.sendValue(name, values.get(name) ?? null);
    }
  }

  close(): void {
    this.#closed = true;
    this.config.close();
    this.#shared.reads.endAllOf(this);
    this.#shared.inventory.removeWrittenBy(this);
    this.#client.close();
  }

  /** A read sees every write acknowledged before it, by any member, unless etcd is out of reach. */
  async #read<T>(read: () => T): Promise<T> {
    await this.#shared.backend.catchUp();
    if (this.#closed) throw new DatastoreError('unavailable', 'the datastore has stopped');
    return read();
  }

  #calls(): ServerCalls {
    const { backend, writes, reads, inventory } = this.#shared;
    const { store } = backend;
    const { reader, history } = store;
    return {
      hello: () => {
        this.#values = new Map();
        this.sendAllValues();
      },
      status: () => this.#shared.status(),
      commit: (steps, author) => writes.submit(steps, author),
      tag: (scope) => this.#read(() => reader.tag(scope)),
      get: ({ node, kind, table, id }) => this.#read(() => reader.get({ node, section: sectionOf(kind, table) }, id)),
      count: (scope) => this.#read(() => reader.count(scope)),
      firstPage: (scope) => this.#read(() => reads.first(scope, this)),
      nextPage: (cursor) => reads.next(cursor),
      endRead: (cursor) => reads.end(cursor),
      forgetRetired: async (node, revision, except) => {
        if (reader.hasRetired(node, revision)) await writes.submit([{ op: 'forget', node, revision, except }]);
      },
      markKnown: async (node) => {
        // Format 1 has no place for the mark, so there it lasts only as long as the device's owner does.
        if (!reader.knows(node) && history.oldest !== undefined) await writes.submit([{ op: 'know', nodes: [node] }]);
      },
      follow: (id, node) => void this.config.follow(id, node),
      subscribe: (id, scope) => this.config.subscribe(id, scope),
      unsubscribe: (id) => this.config.unsubscribe(id),
      handled: (size) => this.config.handled(size),
      reached: (revision) => this.config.reached(revision),

      history: (query) => this.#read(() => history.list(query, store.revision)),
      changesOf: (revision, query) => this.#read(() => history.changes(revision, query, store.revision)),
      planRollback: (revision, query) => this.#read(() => store.planRollback(revision, query)),
      rollback: async (steps, author) => {
        const { revision, existed } = await writes.submit(steps, author);
        return { revision, nodes: existed.at(-1) ? history.find(revision).nodes : [] };
      },

      ...networkCalls(inventory.network),
      putDevice: (device, ports) => inventory.putDevice(device, ports, this),
      updateDevice: (device, state) => inventory.updateDevice(device, state),
      putPort: (device, port, reason) => inventory.putPort(device, port, reason),
      putStatistics: (device, update) => inventory.putStatistics(device, update),
      removeDevice: (device) => inventory.removeDevice(device),
      putLink: (link, lifetimeMs) => inventory.putLink(link, lifetimeMs),
      removeLink: (source) => inventory.removeLink(source),
      putMemberLinks: (member, links, lifetimeMs) => inventory.putMemberLinks(member, links, lifetimeMs),
      devices: () => inventory.devices(),
      deviceIds: (owned) => inventory.deviceIds(owned),
      device: (id, withFlows) => inventory.device(id, withFlows),
      links: (localOnly) => inventory.links(localOnly),
      subscribeEvents: (id, types) => this.events.subscribe(id, types),
      unsubscribeEvents: (id) => this.events.unsubscribe(id),
      handledEvents: (count) => this.events.handled(count),
      flush: () => this.events.send(),
    };
  }
}
