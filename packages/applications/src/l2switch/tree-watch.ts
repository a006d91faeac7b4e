import type { ApplicationContext, Segment } from '@weir/engine';

/** How long a new tree is given to reach every worker and cluster member, and old flows to go. */
export const SETTLE_MS = 1000;

/** A device's ports that the spanning tree does not use to reach other switches. */
export interface UnusedPorts {
  blocked: Set<number>;
  /** The ends of spare cables: ports, blocked or not, on a segment that has only one port open. */
  spare: Set<number>;
}

/** What the spanning tree means for one device. */
export interface TreeView {
  /** Undefined if there are none. */
  unused: UnusedPorts | undefined;
  /** By `performance.now()`; may be set to 0 once that has passed. */
  settlesAt: number;
}

/** Follows the datastore's spanning tree. It goes by generation, so a tree that came and went counts as a change. */
export class TreeWatch {
  #generation = 0;
  #unused = new Map<string, UnusedPorts>();
  #settlesAt = 0;
  readonly #app: ApplicationContext;
  readonly #onChange: () => void;

  constructor(app: ApplicationContext, onChange: () => void) {
    this.#app = app;
    this.#onChange = onChange;
  }

  async start(): Promise<void> {
    this.#app.datastore.operational.subscribe(['tree-changed'], (events, missed) => {
      const latest = events.at(-1);
      if (latest?.type === 'tree-changed') this.#adopt(latest.generation, latest.redundant);
      if (missed > 0) this.#read().catch((err) => this.#app.log.error({ err }, 'could not read the spanning tree'));
    });
    await this.#read();
  }

  view(node: string): TreeView {
    return { unused: this.#unused.get(node), settlesAt: this.#settlesAt };
  }

  async #read(): Promise<void> {
    const { generation, segments } = await this.#app.datastore.operational.spanningTree({ enforce: true });
    this.#adopt(generation, segments);
  }

  #adopt(generation: number, segments: Segment[]): void {
    if (generation <= this.#generation) return;
    this.#generation = generation;
    this.#unused = new Map();
    for (const { ports } of segments) {
      const isSpare = ports.filter(({ blocked }) => !blocked).length === 1;
      for (const { node, port, blocked } of ports.filter((each) => isSpare || each.blocked)) {
        const unused = this.#unused.getOrInsertComputed(node, () => ({ blocked: new Set(), spare: new Set() }));
        if (blocked) unused.blocked.add(port);
        if (isSpare) unused.spare.add(port);
      }
    }
    this.#settlesAt = performance.now() + SETTLE_MS;
    this.#onChange();
  }
}
