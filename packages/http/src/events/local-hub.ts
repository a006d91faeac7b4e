import type { Datastore, OperationalEvent, Unsubscribe } from '@weir/datastore';
import type { Controller, SwitchEventType } from '@weir/engine/control';
import { concerns, NETWORK_EVENTS } from '../common/network-events.ts';
import type { EventFilter, EventHub, EventListener, HubEventType } from '../common/services.ts';

export const SWITCH_EVENTS: readonly SwitchEventType[] = [
  'packet-received',
  'flow-removed',
  'port-status',
  'error',
  'experimenter',
];

export const OPERATIONAL_EVENTS: readonly OperationalEvent['type'][] = [
  'device-added',
  'device-changed',
  'device-removed',
  'port-changed',
  'statistics',
  ...NETWORK_EVENTS,
];

function among<Type extends HubEventType>(candidates: readonly Type[], wanted: HubEventType[]): Type[] {
  return candidates.filter((type) => wanted.includes(type));
}

/** The events of this member. Each reader has subscriptions of its own, to just the sources it asked for. */
export function createLocalHub(controller: Controller, datastore: Datastore): EventHub {
  async function subscribe(filter: EventFilter, listener: EventListener): Promise<Unsubscribe> {
    const nodes = filter.nodes && new Set(filter.nodes);
    const deliver: EventListener = (events, missed) => {
      const wanted = nodes ? events.filter((event) => concerns(event, nodes)) : events;
      if (wanted.length > 0 || missed > 0) listener(wanted, missed);
    };

    using subscriptions = new DisposableStack();
    const operational = among(OPERATIONAL_EVENTS, filter.types);
    if (operational.length > 0) {
      subscriptions.defer(
        datastore.operational.subscribe(operational, (events, missed) => {
          const time = Date.now();
          const stamped = events.map((event) => ({ ...event, time }));
          deliver(stamped, missed);
        }),
      );
    }
    if (filter.types.includes('config-changed')) {
      const scope = filter.scope ?? (filter.nodes?.length === 1 ? { node: filter.nodes[0] } : {});
      subscriptions.defer(
        datastore.config.subscribe(scope, (changes, revision, missed) => {
          const common = { type: 'config-changed', time: Date.now(), revision } as const;
          const events = changes.map((change) => ({ ...common, node: change.node, change }));
          deliver(events, missed);
        }),
      );
    }
    const types = among(SWITCH_EVENTS, filter.types);
    if (types.length > 0) subscriptions.defer(await controller.subscribe({ types, nodes: filter.nodes }, listener));
    // The datastore answers in order, so after this it knows of the subscriptions above.
    await datastore.operational.flush();

    const kept = subscriptions.move();
    return () => kept.dispose();
  }
  return { subscribe };
}
