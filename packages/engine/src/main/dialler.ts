import { setTimeout as delay } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import type { Logger } from 'pino';
import { targetName } from '../connection/peer.ts';
import type { DialTarget } from '../settings.ts';
import type { Alarms } from './alarms.ts';
import type { WorkerSlot } from './worker-slot.ts';

/** The pause between attempts doubles from the first figure to the second. A connection that outlasts it resets it. */
const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 8000;

/** Keeps a connection open to each passive switch. The worker that a target hashes to makes it and serves it. */
export class Dialler {
  readonly #slots: WorkerSlot[];
  readonly #alarms: Alarms;
  readonly #log: Logger;
  readonly #closed = new AbortController();

  constructor(slots: WorkerSlot[], alarms: Alarms, log: Logger) {
    this.#slots = slots;
    this.#alarms = alarms;
    this.#log = log;
  }

  start(targets: DialTarget[]): void {
    const distinct = new Map(targets.map((target) => [targetName(target), target]));
    for (const [name, target] of distinct) void this.#keepConnected(name, target);
  }

  close(): void {
    this.#closed.abort();
  }

  async #keepConnected(name: string, target: DialTarget): Promise<void> {
    const { signal } = this.#closed;
    const slot = this.#slots[crc32(name) % this.#slots.length];
    let backoffMs = FIRST_BACKOFF_MS;
    let logged: string | undefined;
    while (!signal.aborted) {
      const began = performance.now();
      // A worker that dies takes the connection along, and has its own report.
      const failure = await slot.link.channel.call('dial', target).catch(() => undefined);
      if (signal.aborted) return;
      if (failure === undefined) {
        if (performance.now() - began > MAX_BACKOFF_MS) backoffMs = FIRST_BACKOFF_MS;
      } else {
        const message = `cannot connect to ${name}: ${failure}`;
        if (backoffMs === MAX_BACKOFF_MS) this.#alarms.raise('unreachable', name, message);
        else if (failure !== logged) this.#log.warn({ target: name }, `${message}; trying again`);
      }
      logged = failure;
      await delay(backoffMs, undefined, { ref: false });
      backoffMs = Math.min(2 * backoffMs, MAX_BACKOFF_MS);
    }
  }
}
