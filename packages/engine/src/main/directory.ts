import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Cluster } from '@weir/cluster';
import { within } from '@weir/threads';
import type { Alarms } from './alarms.ts';
import type { WorkerLink } from './worker-slot.ts';

/** How long a worker may take to answer for a device, beyond any wait for the switch. A hung one must not block it. */
const WORKER_PATIENCE_MS = 5000;

export interface Placement {
  epoch: number;
  worker: WorkerLink;
  peer: string;
  withdraw?: () => void;
}

/** Says which connection, on which worker, is each device, and stands for the device in the cluster. */
export class Directory {
  readonly #placements = new Map<string, Placement>();
  /** The latest claim to each contested id. Claims to one id are settled one at a time. */
  readonly #contests = new Map<string, Promise<void>>();
  readonly #cluster: Cluster;
  readonly #alarms: Alarms;
  readonly #echoTimeoutMs: number;
  #lastEpoch = 0;

  constructor(cluster: Cluster, alarms: Alarms, echoTimeoutMs: number) {
    this.#cluster = cluster;
    this.#alarms = alarms;
    this.#echoTimeoutMs = echoTimeoutMs;
  }

  find(id: string): Placement | undefined {
    return this.#placements.get(id);
  }

  /** The new connection's epoch, or why it is refused. */
  async claim(id: string, worker: WorkerLink, peer: string): Promise<number | string> {
    const settle = (): Promise<number | string> => this.#settle(id, worker, peer);
    const outcome = this.#contests.get(id)?.then(settle) ?? settle();
    // The winner's worker has to hear its epoch before anything is asked about that epoch.
    const contest: Promise<void> = outcome
      .then(() => nextTurn())
      .then(() => {
        if (this.#contests.get(id) === contest) this.#contests.delete(id);
      });
    this.#contests.set(id, contest);
    return await outcome;
  }

  /** Resolves once the claims made so far to this id are decided, and their workers told. */
  async settled(id: string): Promise<void> {
    await this.#contests.get(id);
  }

  release(id: string, epoch: number): void {
    const placement = this.#placements.get(id);
    if (placement?.epoch !== epoch) return;
    this.#placements.delete(id);
    placement.withdraw?.();
  }

  releaseWorker(worker: WorkerLink): void {
    for (const [id, placement] of this.#placements) {
      if (placement.worker === worker) this.release(id, placement.epoch);
    }
  }

  campaign(id: string, epoch: number): void {
    const placement = this.#placements.get(id);
    if (placement?.epoch !== epoch) return;
    const { channel } = placement.worker;
    placement.withdraw?.();
    placement.withdraw = this.#cluster.campaign(id, {
      gain: (term) => channel.notify('gain', epoch, term),
      // A worker that has died writes nothing more, which is all that is asked here.
      yield: () => channel.call('standBy', epoch).catch(() => {}),
    });
  }

  async #settle(id: string, worker: WorkerLink, peer: string): Promise<number | string> {
    const old = this.#placements.get(id);
    if (old !== undefined) {
      const { channel } = old.worker;
      const probe = channel.call('probe', old.epoch).catch(() => false);
      if (await within(this.#echoTimeoutMs + WORKER_PATIENCE_MS, probe, false)) {
        const message = `two switches claim to be ${id}: kept the one at ${old.peer}, refused the one at ${peer}`;
        this.#alarms.raise('duplicate-datapath-id', id, message);
        return message;
      }
      const evicted = channel.call('evict', old.epoch, `it has reconnected from ${peer}`).catch(() => {});
      await within(WORKER_PATIENCE_MS, evicted, undefined);
      this.release(id, old.epoch);
    }
    const epoch = ++this.#lastEpoch;
    if (worker.alive) this.#placements.set(id, { epoch, worker, peer });
    return epoch;
  }
}
