import type { Backend } from '../backend.ts';
import type { Run } from '../config/runs.ts';
import type { Scope } from '../config/types.ts';
import { DatastoreError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import type { Page } from '../protocol.ts';
import { PAGE_ENTRIES, pagesOf, type Snapshot } from '../sqlite/reader.ts';

interface OpenRead {
  client: object;
  snapshot: Snapshot | undefined;
  pages: Iterator<Run[]>;
  idle: NodeJS.Timeout;
}

/** Streamed reads. One of more than a page gets a connection of its own, which stays at its revision. */
export class Reads {
  readonly #backend: Backend;
  readonly #limits: Limits;
  readonly #open = new Map<number, OpenRead>();
  #lastCursor = 0;

  constructor(backend: Backend, limits: Limits) {
    this.#backend = backend;
    this.#limits = limits;
  }

  first(scope: Scope, client: object): Page {
    const { store } = this.#backend;
    const { reader } = store;
    const entries = Object.values(reader.count(scope)).reduce((sum, count) => sum + count);
    if (entries <= PAGE_ENTRIES) return { runs: [...reader.runs(scope)] };

    if (this.#open.size >= this.#limits.openReads) {
      throw new DatastoreError('unavailable', `${this.#open.size} large reads of config are under way already`);
    }
    const cursor = ++this.#lastCursor;
    // A deleted database cannot be opened again. It takes no writes either, so config can still be read out of it.
    const snapshot = this.#backend.fault()?.kind === 'storage-lost' ? undefined : store.snapshot();
    const idle = setTimeout(() => this.end(cursor), this.#limits.readIdleMs).unref();
    this.#open.set(cursor, { client, snapshot, pages: pagesOf((snapshot ?? reader).runs(scope)), idle });
    return this.next(cursor);
  }

  next(cursor: number): Page {
    const read = this.#open.get(cursor);
    if (read === undefined) {
      throw new DatastoreError('unavailable', `the read was ended after a pause of ${this.#limits.readIdleMs} ms`);
    }
    read.idle.refresh();
    const page = read.pages.next();
    if (!page.done) return { runs: page.value, cursor };
    this.end(cursor);
    return { runs: [] };
  }

  end(cursor: number): void {
    const read = this.#open.get(cursor);
    this.#open.delete(cursor);
    clearTimeout(read?.idle);
    read?.snapshot?.[Symbol.dispose]();
  }

  endAllOf(client: object): void {
    for (const [cursor, read] of this.#open) if (read.client === client) this.end(cursor);
  }
}
