import { BroadcastChannel } from 'node:worker_threads';

/** How many addresses are remembered. Beyond it the oldest is forgotten. */
export const MAX_PLAIN_PEERS = 1024;

/**
 * The addresses from which a switch has refused a HELLO that offered more than the oldest version. Its next connection
 * may land on any worker, so they all keep the same list.
 */
export class PlainPeers {
  readonly #addresses = new Set<string>();
  readonly #workers = new BroadcastChannel('weir-plain-peers');

  constructor() {
    this.#workers.onmessage = ({ data }) => this.#note(...(data as [string, boolean]));
    this.#workers.unref();
  }

  has(address: string): boolean {
    return this.#addresses.has(address);
  }

  set(address: string, isPlain: boolean): void {
    if (this.has(address) === isPlain) return;
    this.#note(address, isPlain);
    this.#workers.postMessage([address, isPlain]);
  }

  #note(address: string, isPlain: boolean): void {
    if (isPlain) this.#addresses.add(address);
    else this.#addresses.delete(address);
    if (this.#addresses.size > MAX_PLAIN_PEERS) this.#addresses.delete(this.#addresses.values().next().value as string);
  }
}
