import { type Candidate, type Cluster, type ClusterView, isDevice, MEMBER_PROTOCOL, type Member } from './cluster.ts';
import { Lease } from './lease.ts';

/** A cluster of one, which owns every device that connects. */
export class SingleNode implements Cluster {
  readonly lease: Lease = new Lease();
  readonly connected = true;
  readonly #name: string;
  readonly #candidates = new Map<string, Candidate>();
  readonly #devices = new Set<string>();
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
    if (isDevice(device)) this.#devices.add(device);
    candidate.gain(1n);
    return () => {
      if (this.#candidates.get(device) !== candidate) return;
      this.#candidates.delete(device);
      this.#devices.delete(device);
    };
  }

  owner(device: string): Member | undefined {
    return this.#candidates.has(device) ? this.#member() : undefined;
  }

  members(): Member[] {
    return [this.#member()];
  }

  view(): ClusterView {
    const owners = Object.fromEntries(this.#devices.values().map((device) => [device, this.#name]));
    return { mode: 'single', self: this.#name, connected: true, members: this.members(), owners };
  }

  /** There is nobody to hand over to, so devices stay owned until their connections close. */
  async stop(): Promise<void> {}

  #member(): Member {
    return { name: this.#name, url: this.#url, devices: this.#devices.size, protocol: MEMBER_PROTOCOL };
  }
}
