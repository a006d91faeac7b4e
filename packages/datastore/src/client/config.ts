import type { Channel } from '@weir/threads';
import {
  type ChangeRun,
  checkText,
  type RetiredRun,
  type Run,
  unpackChanges,
  unpackEntries,
  unpackRetired,
} from '../config/runs.ts';
import { sectionOf } from '../config/sections.ts';
import { keyFields, packOperation, type RetiredKey } from '../config/steps.ts';
import type {
  Author,
  Change,
  Commit,
  ConfigTree,
  Entry,
  EntryKey,
  EntryKind,
  NodeFollower,
  Operation,
  RetiredEntry,
  Scope,
  Unsubscribe,
} from '../config/types.ts';
import type { NodeState, ServerCalls } from '../protocol.ts';

type Listener = (changes: Change[], revision: number, missed: number) => void;

interface Registration extends Partial<Pick<NodeFollower, 'snapshot'>> {
  change: Listener;
}

export class ConfigClient implements ConfigTree {
  readonly #server: Channel<ServerCalls>;
  readonly #listeners = new Map<number, Registration>();
  #lastId = 0;

  constructor(server: Channel<ServerCalls>) {
    this.#server = server;
  }

  async commit(operations: Operation[], author?: Author): Promise<Commit> {
    const steps = operations.map(packOperation);
    for (const step of steps) {
      for (const run of 'runs' in step ? step.runs : []) run.documents = this.#server.sendAhead(run.documents);
    }
    return this.#server.call('commit', steps, author);
  }

  async tag(scope: Scope): Promise<string | undefined> {
    return this.#server.call('tag', keyFields(scope));
  }

  get(key: EntryKey): Promise<string | undefined> {
    return this.#server.call('get', key);
  }

  async *read(scope: Scope): AsyncGenerator<Entry[]> {
    let page = await this.#server.call('firstPage', scope);
    try {
      for (;;) {
        if (page.runs.length > 0) yield unpackEntries(page.runs);
        if (page.cursor === undefined) return;
        page = await this.#server.call('nextPage', page.cursor);
      }
    } finally {
      if (page.cursor !== undefined) this.#server.notify('endRead', page.cursor);
    }
  }

  count(scope: Scope): Promise<Record<EntryKind, number>> {
    return this.#server.call('count', scope);
  }

  follow(node: string, follower: NodeFollower): Unsubscribe {
    const id = ++this.#lastId;
    this.#listeners.set(id, follower);
    this.#server.notify('follow', id, checkText(node, 'a node id'));
    return () => this.#unsubscribe(id);
  }

  subscribe(scope: Scope, listener: Listener): Unsubscribe {
    const id = ++this.#lastId;
    this.#listeners.set(id, { change: listener });
    this.#server.notify('subscribe', id, keyFields(scope));
    this.#server.flush();
    return () => this.#unsubscribe(id);
  }

  reached(revision: number): Promise<void> {
    return this.#server.call('reached', revision);
  }

  async forgetRetired(node: string, revision: number, except: RetiredEntry[] = []): Promise<void> {
    const keys = except.map((entry): RetiredKey => [entry.revision, sectionOf(entry.kind, entry.table), entry.id]);
    await this.#server.call('forgetRetired', node, revision, keys);
  }

  async markKnown(node: string): Promise<void> {
    await this.#server.call('markKnown', checkText(node, 'a node id'));
  }

  receiveSnapshot(id: number, size: number, state: NodeState, runs: Run[], retired: RetiredRun[]): void {
    this.#server.notify('handled', size);
    this.#listeners.get(id)?.snapshot?.({ ...state, entries: unpackEntries(runs), retired: unpackRetired(retired) });
  }

  receiveChanges(id: number, size: number, revision: number, runs: ChangeRun[], missed: number): void {
    this.#server.notify('handled', size);
    this.#listeners.get(id)?.change(unpackChanges(runs), revision, missed);
  }

  #unsubscribe(id: number): void {
    if (this.#listeners.delete(id)) this.#server.notify('unsubscribe', id);
  }
}
