import { setTimeout } from 'node:timers/promises';
import type { Channel } from '@weir/threads';
import type { Backend } from '../backend.ts';
import { type ChangeRun, type RetiredRun, type Run, sizeOf } from '../config/runs.ts';
import { covers } from '../config/sections.ts';
import type { Scope } from '../config/types.ts';
import type { ClientCalls } from '../protocol.ts';
import { ALL_NODES } from '../sqlite/damage.ts';

/** Snapshots can wait their turn, so fewer of them are under way than of changes. */
const SNAPSHOT_WINDOW = 2 * 2 ** 20;
/** What a notification counts for besides its text, so that many small ones are bounded too. */
const NOTIFICATION_SIZE = 256;
const CATCH_UP_RETRY_MS = 50;

interface Follower {
  id: number;
  node: string;
  /** Only a `live` follower is sent changes; the others will find them in their snapshot. */
  state: 'catching-up' | 'due' | 'live' | 'gone';
}

interface Subscription {
  scope: Scope;
  missed: number;
}

/**
 * One client's followers and subscribers. Nothing is queued for a client that falls behind: its followers get a new
 * snapshot, and its subscribers a count, once it has handled what it was sent.
 */
export class ConfigFeed {
  readonly #client: Channel<ClientCalls>;
  readonly #backend: Backend;
  readonly #limit: number;
  readonly #followers = new Map<number, Follower>();
  readonly #byNode = new Map<string, Set<Follower>>();
  readonly #due = new Set<Follower>();
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #waiters = new Set<{ revision: number; resolve: () => void }>();
  /** Followers that are not live, and so have not been given the latest revision. */
  readonly #behind = new Set<Follower>();
  #unhandled = 0;

  constructor(client: Channel<ClientCalls>, backend: Backend, limit: number) {
    this.#client = client;
    this.#backend = backend;
    this.#limit = limit;
  }

  async follow(id: number, node: string): Promise<void> {
    const follower: Follower = { id, node, state: 'catching-up' };
    this.#followers.set(id, follower);
    this.#behind.add(follower);
    this.#byNode.getOrInsertComputed(node, () => new Set()).add(follower);
    // A new owner that acted on old config would undo acknowledged writes.
    while (follower.state !== 'gone' && !(await this.#backend.catchUp())) await setTimeout(CATCH_UP_RETRY_MS);
    if (follower.state === 'gone') return;
    this.#makeDue(follower);
    this.#advance();
  }

  subscribe(id: number, scope: Scope): void {
    this.#subscriptions.set(id, { scope, missed: 0 });
  }

  unsubscribe(id: number): void {
    this.#subscriptions.delete(id);
    const follower = this.#followers.get(id);
    if (follower !== undefined) {
      follower.state = 'gone';
      this.#followers.delete(id);
      this.#due.delete(follower);
      this.#behind.delete(follower);
      const others = this.#byNode.get(follower.node);
      others?.delete(follower);
      if (others?.size === 0) this.#byNode.delete(follower.node);
    }
    this.#advance();
  }

  handled(size: number): void {
    this.#unhandled -= size;
    this.#advance();
  }

  reached(revision: number): Promise<void> {
    return new Promise((resolve) => {
      this.#waiters.add({ revision, resolve });
      this.#advance();
    });
  }

  publish(byNode: Map<string, ChangeRun[]>, revision: number): void {
    // Decided once, so that a client that is up to date hears the whole of a large transaction.
    const keepingUp = this.#unhandled < this.#limit;
    for (const [node, runs] of byNode) {
      for (const follower of this.#byNode.get(node) ?? []) {
        if (follower.state !== 'live') continue;
        if (keepingUp) this.#sendChanges(follower.id, revision, runs, 0);
        else this.#makeDue(follower);
      }
    }
    for (const [id, subscription] of this.#subscriptions) {
      const runs = select(byNode, subscription.scope);
      if (runs.length === 0) continue;
      if (keepingUp) this.#sendChanges(id, revision, runs, subscription.missed);
      subscription.missed = keepingUp ? 0 : runs.reduce((sum, run) => sum + run.ids.length, subscription.missed);
    }
    this.#client.flush();
    // Later transactions of the same commit are yet to be published, and a snapshot would already hold them.
    queueMicrotask(() => this.#advance());
  }

  reset(): void {
    for (const follower of this.#followers.values()) if (follower.state === 'live') this.#makeDue(follower);
    for (const subscription of this.#subscriptions.values()) subscription.missed++;
    queueMicrotask(() => this.#advance());
  }

  /** Gives the node's followers a new snapshot, or with `ALL_NODES` every follower. */
  resend(node: string): void {
    for (const follower of node === ALL_NODES ? this.#followers.values() : (this.#byNode.get(node) ?? [])) {
      if (follower.state === 'live') this.#makeDue(follower);
    }
    queueMicrotask(() => this.#advance());
  }

  close(): void {
    for (const follower of this.#followers.values()) follower.state = 'gone';
    this.#due.clear();
    this.#subscriptions.clear();
    this.#waiters.clear();
  }

  #makeDue(follower: Follower): void {
    follower.state = 'due';
    this.#due.add(follower);
    this.#behind.add(follower);
  }

  /** Sends the snapshots and counts that are due, as far as the client keeps up. */
  #advance(): void {
    const { revision } = this.#backend.store;
    for (const follower of this.#due) {
      if (this.#unhandled >= Math.min(SNAPSHOT_WINDOW, this.#limit)) break;
      this.#sendSnapshot(follower);
    }
    if (this.#unhandled >= this.#limit && this.#subscriptions.values().some(({ missed }) => missed > 0)) return;
    for (const [id, subscription] of this.#subscriptions) {
      if (subscription.missed > 0) this.#sendChanges(id, revision, [], subscription.missed);
      subscription.missed = 0;
    }
    if (this.#behind.size > 0) return;
    for (const waiter of this.#waiters) {
      if (waiter.revision > revision) continue;
      this.#waiters.delete(waiter);
      waiter.resolve();
    }
  }

  #sendSnapshot(follower: Follower): void {
    const { reader, revision, damage } = this.#backend.store;
    const { node } = follower;
    const runs: Run[] = [];
    let retired: RetiredRun[] = [];
    let known = true;
    try {
      for (const run of reader.runs({ node })) runs.push(run);
      retired = reader.retired(node);
      known = reader.knows(node);
    } catch (error) {
      damage.add({ node, what: `node ${JSON.stringify(node)} (${(error as Error).message})` });
    }
    const state = { revision, known, damaged: damage.has(node) || damage.has(ALL_NODES) };
    follower.state = 'live';
    this.#due.delete(follower);
    this.#behind.delete(follower);
    const size = this.#charge(sizeOf(runs) + sizeOf(retired));
    this.#client.notify('snapshot', follower.id, size, state, runs, retired);
  }

  #sendChanges(id: number, revision: number, runs: ChangeRun[], missed: number): void {
    const client = this.#client;
    const sent = runs.map((run) => ({
      ...run,
      before: client.sendAhead(run.before),
      after: client.sendAhead(run.after),
    }));
    client.notify('changes', id, this.#charge(sizeOf(runs)), revision, sent, missed);
  }

  #charge(text: number): number {
    this.#unhandled += text + NOTIFICATION_SIZE;
    return text + NOTIFICATION_SIZE;
  }
}

function select(byNode: Map<string, ChangeRun[]>, scope: Scope): ChangeRun[] {
  const ofNodes = scope.node === undefined ? [...byNode.values()].flat() : (byNode.get(scope.node) ?? []);
  const runs = ofNodes.filter((run) => covers(scope, run.section));
  const { id } = scope;
  if (id === undefined) return runs;
  return runs.flatMap((run) => {
    const i = run.ids.indexOf(id);
    return i < 0 ? [] : [{ ...run, ids: [id], before: [run.before[i]], after: [run.after[i]] }];
  });
}
