import type { Candidate, Cluster, ClusterView, Member } from './cluster.ts';
import { Lease } from './lease.ts';

/** A cluster of one, which owns every device that connects. */
export class SingleNode implements Cluster {
  readonly lease: Lease = new Lease();
  readonly #name: string;
  readonly #candidates = new Map<string, Candidate>();
  #url = '';

  constructor(name: string) {
    this.#name = name;
    this.lease.holdUntil(Number.POSITIVE_INFINITY);
  }

  async start(url: string): Promise<void> {
    this.#url = url;
  }

  campaign(device: string, candidate: Candidate): () => void {
    this.#candidates.set(device, candidate);
    candidate.gain(1n);
    return () => {
      if (this.#candidates.get(device) === candidate) this.#candidates.delete(device);
    };
  }

  owner(device: string): Member | undefined {
    return this.#candidates.has(device) ? this.#member() : undefined;
  }

  view(): ClusterView {
    const owners = Object.fromEntries(this.#candidates.keys().map((device) => [device, this.#name]));
    return { mode: 'single', self: this.#name, connected: true, members: [this.#member()], owners };
  }

  /** There is nobody to hand over to, so devices stay owned until their connections close. */
  async stop(): Promise<void> {}

  #member(): Member {
    return { name: this.#name, url: this.#url, devices: this.#candidates.size };
  }
}
