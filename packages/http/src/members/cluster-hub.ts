import { setTimeout as sleep } from 'node:timers/promises';
import type { OperationalTree } from '@weir/datastore';
import { NETWORK_EVENTS } from '../common/network-events.ts';
import type { EventFilter, EventHub, EventListener, HubEvent, HubEventType } from '../common/services.ts';
import type { Members } from './members.ts';
import type { Peer } from './peer.ts';
import { type DeviceList, PRESENCE_EVENTS, Presence } from './presence.ts';

/** A member's event stream starts with `roster`, the devices connected to it. An empty frame shows that the member is alive. */
export interface MemberFrame {
  roster?: DeviceList;
  events?: HubEvent[];
  missed?: number;
}

export const HEARTBEAT_MS = 2000;
const SILENCE_MS = 10_000;
const RECONNECT_MS = 250;

/** Every member learns of these by itself. */
const SHARED_EVENTS: readonly HubEventType[] = ['config-changed', ...NETWORK_EVENTS];

export async function deviceListOf(operational: OperationalTree, { nodes }: EventFilter): Promise<DeviceList> {
  const [all, owned] = await Promise.all([operational.deviceIds(), operational.deviceIds({ owned: true })]);
  const ownedIds = new Set(owned);
  return all.filter((id) => nodes?.includes(id) ?? true).map((id) => [id, ownedIds.has(id)]);
}

/** The events of all members. A reader costs one stream from each of the others, for as long as it reads. */
export function createClusterHub(local: EventHub, members: Members, operational: OperationalTree): EventHub {
  async function subscribe(filter: EventFilter, listener: EventListener): Promise<() => void> {
    const remoteTypes = filter.types.filter((type) => !SHARED_EVENTS.includes(type));
    if (remoteTypes.length === 0) return local.subscribe(filter, listener);

    const presence = new Presence();
    const stopped = new AbortController();
    const remoteFilter = { types: [...remoteTypes, ...PRESENCE_EVENTS], nodes: filter.nodes };

    function deliver(events: HubEvent[], missed = 0): void {
      const wanted = events.filter(({ type }) => filter.types.includes(type));
      if (!stopped.signal.aborted && (wanted.length > 0 || missed > 0)) listener(wanted, missed);
    }

    function receive(member: string, { events = [], missed }: MemberFrame): void {
      const folded = events.flatMap((event) => presence.fold(member, event));
      deliver(folded, missed);
    }

    /** `onFirstTry` marks a member that was there before the reader, whose devices are therefore not announced. */
    async function follow(peer: Peer, onFirstTry?: () => void): Promise<void> {
      let starting = onFirstTry;
      // Whether events may have passed unseen. How many is unknown, so the reader is told of one.
      let gap = false;
      while (members.has(peer) && !stopped.signal.aborted) {
        try {
          for await (const frame of peer.events<MemberFrame>(remoteFilter, SILENCE_MS, stopped.signal)) {
            const { roster } = frame;
            const difference = roster ? presence.reset(peer.name, roster) : [];
            if (roster && !starting) deliver(difference, Number(gap || roster.some(([, owned]) => owned)));
            receive(peer.name, frame);
            starting?.();
            starting = undefined;
            gap = false;
          }
        } catch {
          gap = true;
        }
        starting?.();
        starting = undefined;
        await sleep(RECONNECT_MS, undefined, { ref: false });
      }
      deliver(presence.reset(peer.name, []), Number(gap));
    }

    await members.refresh();
    presence.reset(members.self, await deviceListOf(operational, filter));
    const localFilter = { ...filter, types: [...filter.types, ...PRESENCE_EVENTS] };
    const unsubscribe = await local.subscribe(localFilter, (events, missed) => {
      receive(members.self, { events, missed });
    });
    const unwatch = members.onJoin(follow);
    await Promise.all(members.peers.map((peer) => new Promise<void>((resolve) => follow(peer, resolve))));
    return () => {
      stopped.abort();
      unwatch();
      unsubscribe();
    };
  }
  return { subscribe };
}
