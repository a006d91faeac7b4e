import type { MessagePort } from 'node:worker_threads';
import { Channel } from '@weir/threads';
import type { SwitchDevice } from '../device/device.ts';
import { DeviceError } from '../errors.ts';
import type { DeviceService, EventSink } from '../protocol.ts';
import type { EventTap } from '../tap.ts';

/** Serves one other thread's device calls and event subscriptions. */
export function serveClient(port: MessagePort, devices: ReadonlyMap<string, SwitchDevice>, tap: EventTap): void {
  const subscriptions = new Map<number, () => void>();
  const service: DeviceService = {
    async invoke(id, method, args, caller) {
      const device = devices.get(id);
      if (device === undefined) throw new DeviceError('not-connected', `${id} is not connected`);
      const control = await device.control(caller);
      return await Reflect.apply(control[method], control, args);
    },
    subscribe(id, filter) {
      subscriptions.get(id)?.();
      const unsubscribe = tap.subscribe(filter, (batch) => channel.call('events', id, batch));
      subscriptions.set(id, unsubscribe);
    },
    unsubscribe(id) {
      subscriptions.get(id)?.();
      subscriptions.delete(id);
    },
  };
  const channel: Channel<EventSink> = new Channel(port, service, {
    onClose: () => {
      for (const unsubscribe of subscriptions.values()) unsubscribe();
    },
  });
}
