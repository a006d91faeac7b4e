import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { ApplicationContext } from '@weir/engine';
import { loopPorts } from './spanning-tree.ts';

/** After working out the tree, the watch rests this many times as long as that took, so a big network stays cheap. */
const REST_FACTOR = 10;

/** How long a new tree is given to reach every worker and cluster member, and old flows to go. */
const SETTLE_MS = 1000;

/** What the spanning tree means for one device. */
export interface TreeView {
  blocked: ReadonlySet<number> | undefined;
  /** By `performance.now()`; may be set to 0 once that has passed. */
  settlesAt: number;
}

/** Keeps the set of blocked ports in step with the topology. */
export class LoopWatch {
  #blocked = new Map<string, Set<number>>();
  #settlesAt = 0;
  #state: 'current' | 'working' | 'stale' = 'current';
  readonly #app: ApplicationContext;
  readonly #onChange: () => void;

  constructor(app: ApplicationContext, onChange: () => void) {
    this.#app = app;
    this.#onChange = onChange;
    app.datastore.operational.subscribe(['link-added', 'link-removed'], () => this.#refresh());
    this.#refresh();
  }

  view(node: string): TreeView {
    return { blocked: this.#blocked.get(node), settlesAt: this.#settlesAt };
  }

  #refresh(): void {
    const wasCurrent = this.#state === 'current';
    this.#state = 'stale';
    if (wasCurrent) this.#work().catch((err) => this.#app.log.error({ err }, 'could not read the topology'));
  }

  async #work(): Promise<void> {
    try {
      while (this.#state === 'stale') {
        this.#state = 'working';
        const links = await this.#app.datastore.operational.links();
        const began = performance.now();
        const blocked = loopPorts(links);
        if (!isDeepStrictEqual(blocked, this.#blocked)) {
          this.#blocked = blocked;
          this.#settlesAt = performance.now() + SETTLE_MS;
          this.#onChange();
        }
        await delay(REST_FACTOR * (performance.now() - began));
      }
    } finally {
      this.#state = 'current';
    }
  }
}
