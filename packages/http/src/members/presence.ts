import type { HubEvent } from '../common/services.ts';

/** The devices connected to one member, and whether it owns each. */
export type DeviceList = [id: string, owned: boolean][];

export const PRESENCE_EVENTS = ['device-added', 'device-changed', 'device-removed'] as const;

/**
 * Every member that a switch is connected to reports it. This merges their reports: a device is added
 * when the first member has it, removed when the last loses it, and one member speaks for its ports.
 */
export class Presence {
  readonly #holders = new Map<string, Map<string, boolean>>();

  /** Returns what a reader should see of a member's event. */
  fold(member: string, event: HubEvent): HubEvent[] {
    switch (event.type) {
      case 'device-added':
      case 'device-changed': {
        const holders = this.#holders.get(event.node);
        if (!holders) {
          this.#holders.set(event.node, new Map([[member, event.owned]]));
          return [{ ...event, type: 'device-added' }];
        }
        const wasOwner = holders.get(member);
        holders.set(member, event.owned);
        return wasOwner || this.#speaksFor(member, event.node) ? [changed(event, holders)] : [];
      }
      case 'device-removed': {
        const holders = this.#holders.get(event.node);
        const wasOwner = holders?.get(member);
        if (!holders?.delete(member)) return [];
        if (holders.size > 0) return wasOwner ? [changed(event, holders)] : [];
        this.#holders.delete(event.node);
        return [event];
      }
      case 'port-changed':
        return this.#speaksFor(member, event.node) ? [event] : [];
      default:
        return [event];
    }
  }

  /** Replaces what is known of a member, and returns the events that the difference amounts to. */
  reset(member: string, roster: DeviceList): HubEvent[] {
    const time = Date.now();
    const present = new Map(roster);
    const gone = [...this.#holders.keys()].filter((node) => !present.has(node));
    const different = roster.filter(([node, owned]) => this.#holders.get(node)?.get(member) !== owned);
    return [
      ...gone.flatMap((node) => this.fold(member, { type: 'device-removed', node, owned: false, time })),
      ...different.flatMap(([node, owned]) => this.fold(member, { type: 'device-changed', node, owned, time })),
    ];
  }

  /** The owner does, or while there is none, the member that has known the device longest. */
  #speaksFor(member: string, node: string): boolean {
    const holders = [...(this.#holders.get(node) ?? [])];
    const owners = holders.filter(([, owned]) => owned);
    return (owners.length > 0 ? owners : holders.slice(0, 1)).some(([name]) => name === member);
  }
}

/** To a reader, `owned` means by any member. */
function changed({ node, time }: { node: string; time: number }, holders: Map<string, boolean>): HubEvent {
  return { type: 'device-changed', node, time, owned: holders.values().some(Boolean) };
}
