import type { ApplicationContext, PortRef } from '@weir/engine';

/** How long a new tree is given to reach every worker and cluster member, and old flows to go. */
export const SETTLE_MS = 1000;

/** What the spanning tree means for one device. */
export interface TreeView {
  blocked: ReadonlySet<number> | undefined;
  /** By `performance.now()`; may be set to 0 once that has passed. */
  settlesAt: number;
}

/** Follows the datastore's spanning tree. It goes by generation, so a tree that came and went counts as a change. */
export class TreeWatch {
  #generation = 0;
  #blocked = new Map<string, PortRef[]>();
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
      if (latest?.type === 'tree-changed') this.#adopt(latest.generation, latest.blocked);
      if (missed > 0) this.#read().catch((err) => this.#app.log.error({ err }, 'could not read the spanning tree'));
    });
    await this.#read();
  }

  view(node: string): TreeView {
    const blocked = this.#blocked.get(node);
    return { blocked: blocked && new Set(blocked.map(({ port }) => port)), settlesAt: this.#settlesAt };
  }

  async #read(): Promise<void> {
    const { generation, segments } = await this.#app.datastore.operational.spanningTree({ enforce: true });
    this.#adopt(
      generation,
      segments.flatMap(({ ports }) => ports.filter(({ blocked }) => blocked)),
    );
  }

  #adopt(generation: number, blocked: PortRef[]): void {
    if (generation <= this.#generation) return;
    this.#generation = generation;
    this.#blocked = Map.groupBy(blocked, ({ node }) => node);
    this.#settlesAt = performance.now() + SETTLE_MS;
    this.#onChange();
  }
}
