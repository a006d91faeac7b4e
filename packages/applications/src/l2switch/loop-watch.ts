import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { ApplicationContext } from '@weir/engine';
import { loopPorts } from './spanning-tree.ts';

/** After working out the tree, the watch rests this many times as long as that took, so a big network stays cheap. */
const REST_FACTOR = 10;

/** Keeps the set of blocked ports in step with the topology. */
export class LoopWatch {
  #blocked = new Map<string, Set<number>>();
  #state: 'current' | 'working' | 'stale' = 'current';
  readonly #app: ApplicationContext;
  readonly #onChange: () => void;

  constructor(app: ApplicationContext, onChange: () => void) {
    this.#app = app;
    this.#onChange = onChange;
    app.datastore.operational.subscribe(['link-added', 'link-removed'], () => this.#refresh());
    this.#refresh();
  }

  blocked(node: string): ReadonlySet<number> | undefined {
    return this.#blocked.get(node);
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
          this.#onChange();
        }
        await delay(REST_FACTOR * (performance.now() - began));
      }
    } finally {
      this.#state = 'current';
    }
  }
}
