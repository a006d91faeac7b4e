import type { Device } from './device.ts';
import type { Mutes } from './mutes.ts';
import { PacketReceived } from './packet-received.ts';
import { calling } from './subscriber.ts';
import type { Listener } from './topics.ts';

/** Memory that one lane's waiting packets may pin. */
export const LANE_BYTES = 8 * 1024 * 1024;
/** Room in a lane, beyond the packet backlog, that is kept for the other events. */
export const EVENT_RESERVE = 16_384;
/** Memory that all of a worker's lanes may pin. Beyond it, each lane still has room for a few events. */
export const WORKER_BYTES = 128 * 1024 * 1024;
const GUARANTEED_EVENTS = 16;
/** About what an event and its place in a lane take. */
const EVENT_BYTES = 160;

/** What all the lanes of a worker hold, and how many packets each may. */
export interface Backlog {
  readonly packetLimit: number;
  events: number;
  bytes: number;
}

/** An event of a device, or of the topology. */
interface Notification {
  readonly type: string;
  readonly device?: Device;
}

interface Waiting {
  listener: Listener;
  event: Notification;
  bytes: number;
  next: Waiting | undefined;
}

/**
 * One device's events on their way to one application, in order. While the application keeps up, a lane is a plain
 * call. Events queue only until the lane is opened, behind a handler that has returned a promise, or during a hold.
 */
export class Lane {
  /** Undefined until the application mutes some of the device's packets. */
  mutes: Mutes | undefined;
  readonly #backlog: Backlog;
  #state: 'shut' | 'free' | 'busy' = 'shut';
  #isHandling = false;
  #isHeld = false;
  #head: Waiting | undefined;
  #tail: Waiting | undefined;
  #events = 0;
  #bytes = 0;

  constructor(backlog: Backlog) {
    this.#backlog = backlog;
  }

  /** False if the event was dropped because too many are waiting. `size` is that of the message it came from. */
  deliver(listener: Listener, event: Notification, size: number): boolean {
    if (this.mutes !== undefined && event instanceof PacketReceived && this.mutes.covers(event)) return true;
    if (this.#state !== 'free') return this.#enqueue(listener, event, size);
    this.#call(listener, event);
    return true;
  }

  /** Delivers an event that the limits must not drop. */
  insist(listener: Listener, event: Notification): void {
    if (this.#state === 'free') this.#call(listener, event);
    else this.#append(listener, event, EVENT_BYTES);
  }

  open(): void {
    if (this.#state === 'shut') this.#resume();
  }

  /** Lets events wait until the promise settles, either way. A lane that is held already stays so for as long as before. */
  hold(until: Promise<unknown>): void {
    if (this.#state === 'shut' || this.#isHeld) return;
    this.#state = 'busy';
    this.#isHeld = true;
    const release = (): void => {
      this.#isHeld = false;
      this.#resume();
    };
    until.then(release, release);
  }

  /** Empties the queue, and returns how many events were in it. */
  discard(): number {
    const events = this.#events;
    while (this.#head !== undefined) this.#shift(this.#head);
    return events;
  }

  #call(listener: Listener, event: Notification): void {
    const outer = calling.subscriber;
    calling.subscriber = listener.subscriber;
    try {
      const result = listener.handle(event as never);
      if (result !== undefined && isThenable(result)) this.#waitFor(result, listener, event);
    } catch (error) {
      listener.subscriber.failed(error, event.device?.id, event.type);
    }
    calling.subscriber = outer;
  }

  #waitFor(result: PromiseLike<unknown>, listener: Listener, event: Notification): void {
    this.#state = 'busy';
    this.#isHandling = true;
    Promise.resolve(result).then(this.#handled, (error) => {
      listener.subscriber.failed(error, event.device?.id, event.type);
      this.#handled();
    });
  }

  readonly #handled = (): void => {
    this.#isHandling = false;
    this.#resume();
  };

  #resume(): void {
    if (this.#isHandling || this.#isHeld) return;
    this.#state = 'free';
    for (let next = this.#head; next !== undefined && this.#state === 'free'; next = this.#head) {
      this.#shift(next);
      this.#call(next.listener, next.event);
    }
  }

  #enqueue(listener: Listener, event: Notification, size: number): boolean {
    const { packetLimit } = this.#backlog;
    const workerFull = this.#backlog.bytes >= WORKER_BYTES && this.#events >= GUARANTEED_EVENTS;
    if (!(event instanceof PacketReceived)) {
      if (this.#events >= packetLimit + EVENT_RESERVE || this.#bytes >= 2 * LANE_BYTES) return false;
      this.#append(listener, event, EVENT_BYTES + size);
      return true;
    }
    if (this.#events >= packetLimit || this.#bytes >= LANE_BYTES || workerFull) return false;
    // A packet pins the whole buffer it was read into, which the packet before it may have paid for already.
    const before = this.#tail?.event;
    const paid = before instanceof PacketReceived && before.bytes === event.bytes;
    this.#append(listener, event, EVENT_BYTES + (paid ? 0 : event.bytes.length));
    return true;
  }

  #append(listener: Listener, event: Notification, bytes: number): void {
    const waiting: Waiting = { listener, event, bytes, next: undefined };
    if (this.#tail === undefined) this.#head = waiting;
    else this.#tail.next = waiting;
    this.#tail = waiting;
    this.#account(1, bytes);
  }

  #shift(head: Waiting): void {
    this.#head = head.next;
    if (head.next === undefined) this.#tail = undefined;
    this.#account(-1, -head.bytes);
  }

  #account(events: number, bytes: number): void {
    this.#events += events;
    this.#bytes += bytes;
    this.#backlog.events += events;
    this.#backlog.bytes += bytes;
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null)?.then === 'function';
}
