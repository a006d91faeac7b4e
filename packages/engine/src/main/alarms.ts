import type { Logger } from 'pino';
import type { Alarm } from '../control/controller.ts';

/** Alarms that are kept. Beyond it, the one that has been quiet longest goes. */
export const MAX_ALARMS = 1000;
const RELOG_MS = 60_000;

/** Faults that need an operator, one for each kind and device. */
export class Alarms {
  readonly #alarms = new Map<string, Alarm & { loggedAt: number }>();
  readonly #log: Logger;

  constructor(log: Logger) {
    this.#log = log;
  }

  raise(kind: string, node: string, message: string): void {
    const key = `${kind} ${node}`;
    const now = Date.now();
    const before = this.#alarms.get(key) ?? { count: 0, firstAt: now, loggedAt: 0 };
    const alarm = { ...before, kind, node, message, count: before.count + 1, lastAt: now };
    if (now - alarm.loggedAt >= RELOG_MS) {
      alarm.loggedAt = now;
      this.#log.error({ alarm: kind, node, count: alarm.count }, message);
    }
    this.#alarms.delete(key);
    this.#alarms.set(key, alarm);
    if (this.#alarms.size > MAX_ALARMS) this.#alarms.delete(this.#alarms.keys().next().value as string);
  }

  clear(kind: string, node: string): void {
    this.#alarms.delete(`${kind} ${node}`);
  }

  /** Newest first. */
  list(): Alarm[] {
    return [...this.#alarms.values()].reverse().map(({ loggedAt, ...alarm }) => alarm);
  }
}
