import { isThenable, type Lane } from './lane.ts';
import type { Interception, PacketReceived } from './packet-received.ts';
import type { Listener } from './topics.ts';

/** Delivers one device's packets from the first listener on that may stop them. */
export class Interceptor {
  /** What became of the packet that was delivered last. */
  latest: Interception | undefined;
  readonly #lanes: Lane[];
  /** For each handler that a later application is waiting for, the way to stop its packet at once. */
  readonly #undecided = new Set<() => void>();

  constructor(lanes: Lane[]) {
    this.#lanes = lanes;
  }

  /**
   * A later listener gets the packet in its lane at once, which keeps that application's events in order, but runs
   * only once the intercepting handlers are done. False if some lane had no room.
   */
  deliver(listeners: Listener[], first: number, event: PacketReceived, size: number): boolean {
    const interception: Interception = { stoppable: false, stopped: false, decided: undefined };
    event.interception = interception;
    this.latest = interception;
    let delivered = true;
    for (let i = first; i < listeners.length && !interception.stopped; i++) {
      const listener = listeners[i];
      if (listener.ethType >= 0 && listener.ethType !== event.ethType) continue;
      if (listener.intercepts) {
        delivered = this.#ask(listener, event, size, interception) && delivered;
      } else {
        const handle = after(interception, listener.handle);
        delivered = this.#lanes[listener.subscriber.index].deliver({ ...listener, handle }, event, size) && delivered;
      }
    }
    return delivered;
  }

  /** Stops the packets that are still undecided, whose handlers may now never run. */
  close(): void {
    for (const abandon of this.#undecided) abandon();
  }

  #ask(listener: Listener, event: PacketReceived, size: number, interception: Interception): boolean {
    let isDone = false;
    let wake: (() => void) | undefined;
    const finish = (): void => {
      isDone = true;
      interception.stoppable = false;
      wake?.();
    };
    const ask = after(interception, (packet) => {
      interception.stoppable = true;
      return listener.handle(packet);
    });
    const handle = (packet: never): unknown => {
      let result: unknown;
      try {
        result = ask(packet);
        return isThenable(result) ? Promise.resolve(result).finally(finish) : undefined;
      } finally {
        if (!isThenable(result)) finish();
      }
    };
    if (!this.#lanes[listener.subscriber.index].deliver({ ...listener, handle }, event, size)) {
      // A packet that the application had no room for must not get past it.
      interception.stopped = true;
      return false;
    }
    if (isDone) return true;
    const abandon = (): void => {
      interception.stopped = true;
      wake?.();
    };
    this.#undecided.add(abandon);
    interception.decided = new Promise((resolve) => {
      wake = () => {
        this.#undecided.delete(abandon);
        resolve(interception.stopped);
      };
    });
    return true;
  }
}

/** `handle`, made to wait for the intercepting handlers so far, and skipped if one of them stops the packet. */
function after(interception: Interception, handle: Listener['handle']): Listener['handle'] {
  const { decided } = interception;
  if (decided === undefined) return handle;
  return (packet) => decided.then((stopped) => (stopped ? undefined : handle(packet)));
}
