import { randomUUID } from 'node:crypto';
import type { Host, HostChange, HostChanges } from './types.ts';

/** How many hosts' changes are kept for the other members. It leaves room for as many removals as there are hosts. */
const KEPT_CHANGES = 131_072;
const PAGE = 2000;

/** The latest change to each host on this member's switches, numbered, so that another member can be sent what it lacks. */
export class HostJournal {
  /** Tells one run of this member from the next, which starts with no hosts. */
  readonly incarnation: string = randomUUID();
  /** By MAC address, in the order of their numbers. */
  readonly #changes = new Map<string, { number: number; change: HostChange }>();
  #last = 0;

  record(host: Host, gone: boolean): void {
    this.#changes.delete(host.mac);
    this.#changes.set(host.mac, { number: ++this.#last, change: { host, gone } });
    if (this.#changes.size > KEPT_CHANGES) this.#changes.delete(this.#changes.keys().next().value as string);
  }

  /** Drops a host that every member forgets by itself, or that another member now reports. */
  forget(mac: string): void {
    if (this.#changes.get(mac)?.change.gone === false) this.#changes.delete(mac);
  }

  after(cursor: number): HostChanges {
    const entries = cursor < this.#last ? this.#changes.values().filter(({ number }) => number > cursor) : undefined;
    const page = entries?.take(PAGE).toArray() ?? [];
    const more = page.length === PAGE;
    return { changes: page.map(({ change }) => change), cursor: more ? page[PAGE - 1].number : this.#last, more };
  }
}
