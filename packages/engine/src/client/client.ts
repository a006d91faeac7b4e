import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { DatastoreError } from '@weir/datastore';
import { decodeAt } from '@weir/openflow';
import { Channel } from '@weir/threads';
import type { Controller, SwitchEvent, SwitchEventFilter, SwitchEventType } from '../control/controller.ts';
import { type Caller, DEVICE_METHODS, type DeviceControl } from '../control/device-control.ts';
import { DeviceError } from '../errors.ts';
import type { ControlService, DeviceService, EventSink } from '../protocol.ts';
import { EVENT_SOURCES, type EventBatch } from '../tap.ts';

type Listener = (events: SwitchEvent[], missed: number) => void;

const EVENT_TYPES = new Map(Object.entries(EVENT_SOURCES).map(([event, source]) => [source as string, event]));
/** The pause before a lost worker's replacement is subscribed to. */
const RESUBSCRIBE_MS = 100;
/** One thread's unanswered calls to one device. The request queue's quota cannot see those still on their way. */
export const MAX_OPEN_CALLS = 32_768;

/** The engine, reached from another thread. Device calls go straight to the device's worker. */
export function connectController(port: MessagePort, caller: Caller = 'operator'): Controller {
  const openCalls = new Map<string, number>();
  const workers = new Map<number, Channel<DeviceService>>();
  const subscriptions = new Map<number, { filter: SwitchEventFilter; listener: Listener }>();
  const main = new Channel<ControlService>(port, {}, { onClose: () => subscriptions.clear() });
  let lastSubscription = 0;

  const sink: EventSink = { events: (id, batch) => subscriptions.get(id)?.listener(...unpack(batch)) };

  function worker(index: number): Channel<DeviceService> {
    return workers.getOrInsertComputed(index, () => {
      const { port1, port2 } = new MessageChannel();
      main.transfer(port2).notify('connectWorker', index, port2);
      const channel = new Channel<DeviceService>(port1, sink, {
        errors: [DeviceError, DatastoreError],
        closedError: () => new DeviceError('disconnected', "the device's worker has stopped"),
        onClose: () => {
          workers.delete(index);
          setTimeout(() => subscriptions.size > 0 && worker(index), RESUBSCRIBE_MS).unref();
        },
      });
      for (const [id, { filter }] of subscriptions) channel.notify('subscribe', id, filter);
      return channel;
    });
  }

  async function invoke(id: string, method: keyof DeviceControl, args: unknown[]): Promise<unknown> {
    const open = openCalls.get(id) ?? 0;
    if (open >= MAX_OPEN_CALLS) throw new DeviceError('quota', `${open} calls to ${id} are already unanswered`);
    openCalls.set(id, open + 1);
    try {
      const index = await main.call('locate', id);
      if (index === undefined) throw new DeviceError('not-connected', `${id} is not connected`);
      return await worker(index).call('invoke', id, method, args, caller);
    } finally {
      const left = (openCalls.get(id) as number) - 1;
      if (left > 0) openCalls.set(id, left);
      else openCalls.delete(id);
    }
  }

  return {
    device: (id) =>
      Object.fromEntries(
        DEVICE_METHODS.map((method) => [method, (...args: unknown[]) => invoke(id, method, args)]),
      ) as unknown as DeviceControl,
    ready: () => main.call('ready'),
    messageCounts: () => main.call('messageCounts'),
    measurements: () => main.call('measurements'),
    alarms: () => main.call('alarms'),
    cluster: () => main.call('cluster'),
    owner: (id) => main.call('owner', id),
    async subscribe(filter, listener) {
      const channels = Array.from({ length: await main.call('workerCount') }, (_, index) => worker(index));
      const id = ++lastSubscription;
      subscriptions.set(id, { filter, listener });
      // A worker that dies meanwhile is subscribed to again when it is replaced.
      await Promise.allSettled(channels.map((channel) => channel.call('subscribe', id, filter)));
      return () => {
        subscriptions.delete(id);
        for (const channel of workers.values()) channel.notify('unsubscribe', id);
      };
    },
  };
}

function unpack({ frames, nodes, times, connections, missed }: EventBatch): Parameters<Listener> {
  const events: SwitchEvent[] = [];
  let offset = 0;
  for (const [index, node] of nodes.entries()) {
    try {
      const message = decodeAt(frames, offset);
      const type = EVENT_TYPES.get(message.type) as SwitchEventType | undefined;
      if (type !== undefined) events.push({ type, node, time: times[index], connection: connections[index], message });
    } catch {
      // A malformed message is no event. The worker has counted it.
    }
    offset += (frames[offset + 2] << 8) | frames[offset + 3];
  }
  return [events, missed];
}
