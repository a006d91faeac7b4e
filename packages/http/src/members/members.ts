import type { Alarm, ClusterView, Controller, Member } from '@weir/engine/control';
import type { Logger } from 'pino';
import type { MemberKey } from '../access/member-key.ts';
import type { HttpLimits } from '../common/limits.ts';
import type { HttpSettings } from '../common/settings.ts';
import type { MemberApi } from './local-member.ts';
import { type MemberResult, Peer, UnknownCallError } from './peer.ts';

const MEMBERSHIP_POLL_MS = 500;
/** A member that has died leaves the cluster well within this time, so it causes no alarm. */
const UNREACHABLE_MS = 10_000;

interface Answer<Method extends keyof MemberApi> {
  member: string;
  value: MemberResult<Method>;
}

export interface MembersOptions {
  settings: HttpSettings;
  limits: HttpLimits;
  controller: Controller;
  local: MemberApi;
  key: MemberKey;
  log: Logger;
}

/** This member and the others. Outside a cluster there are no others, and nothing runs. */
export class Members {
  readonly self: string;
  readonly clustered: boolean;
  readonly local: MemberApi;
  /** Device id to member name at the last look; undefined while etcd is out of reach. */
  owners: ClusterView['owners'] | undefined;
  readonly #options: MembersOptions;
  readonly #peers = new Map<string, Peer>();
  readonly #watchers = new Set<(peer: Peer) => void>();
  #timer: NodeJS.Timeout | undefined;
  #looking: Promise<ClusterView | undefined> | undefined;
  #closed = false;

  constructor(options: MembersOptions) {
    this.self = options.settings.member;
    this.clustered = options.settings.clustered;
    this.local = { ...options.local, alarms: async () => [...(await options.local.alarms()), ...this.#alarms()] };
    this.#options = options;
    if (this.clustered) void this.#poll();
  }

  get peers(): Peer[] {
    return [...this.#peers.values()];
  }

  has(peer: Peer): boolean {
    return this.#peers.get(peer.name) === peer;
  }

  /** Calls `watcher` for each member that joins from now on. */
  onJoin(watcher: (peer: Peer) => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** The device's owner: `self`, another member, or undefined while there is none. */
  async ownerOf(id: string): Promise<Peer | 'self' | undefined> {
    const owner = await this.#options.controller.owner(id);
    if (!owner) return undefined;
    return owner.name === this.self ? 'self' : this.#peer(owner);
  }

  /** Reads from another member. Undefined if it lacks the call, or does not answer, which marks it as silent. */
  async ask<Method extends keyof MemberApi>(
    peer: Peer,
    method: Method,
    ...args: Parameters<MemberApi[Method]>
  ): Promise<Answer<Method> | undefined> {
    const { limits, log } = this.#options;
    try {
      return { member: peer.name, value: await peer.call(method, args, limits.memberReadMs) };
    } catch (error) {
      if (error instanceof UnknownCallError) return undefined;
      if (!peer.silent) log.warn({ member: peer.name, reason: (error as Error).message }, 'replies leave out a member');
      peer.silent = true;
      return undefined;
    }
  }

  /**
   * Asks every member, this one first. Those known to be silent are not waited for: a reply can take one read for each
   * device. Sharing links calls them regularly, and so finds out when they are back.
   */
  async gather<Method extends keyof MemberApi>(
    method: Method,
    ...args: Parameters<MemberApi[Method]>
  ): Promise<Answer<Method>[]> {
    await this.refresh();
    const remote = this.peers.filter(({ silent }) => !silent).map((peer) => this.ask(peer, method, ...args));
    const value: MemberResult<Method> = await Reflect.apply(this.local[method], this.local, args);
    return [{ member: this.self, value }, ...(await Promise.all(remote)).filter((answer) => answer !== undefined)];
  }

  /** Catches up with who has joined and left. Calls that overlap share one look. */
  async refresh(): Promise<void> {
    if (!this.clustered) return;
    // While the engine or etcd does not answer, the members known so far stand.
    this.#looking ??= this.#options.controller.cluster().catch(() => undefined);
    const view = await this.#looking;
    this.#looking = undefined;
    this.owners = view?.connected ? view.owners : undefined;
    if (this.#closed || !view?.connected) return;
    const others = view.members.filter(({ name }) => name !== this.self);
    for (const peer of this.peers) if (!others.some(({ name }) => name === peer.name)) this.#drop(peer);
    for (const member of others) this.#peer(member);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    for (const peer of this.peers) this.#drop(peer);
  }

  /** One for each member that is in the cluster but cannot be called. Sharing links calls each regularly. */
  #alarms(): Alarm[] {
    const lastAt = Date.now();
    return this.peers.flatMap(({ name, url, failure }) => {
      if (failure === undefined || lastAt - failure.since < UNREACHABLE_MS || this.owners === undefined) return [];
      const message = `member ${name} cannot be called at ${url} (${failure.cause}); check its --advertise and the network`;
      return { kind: 'member-unreachable', node: '', message, count: 1, firstAt: failure.since, lastAt };
    });
  }

  async #poll(): Promise<void> {
    await this.refresh();
    if (!this.#closed) this.#timer = setTimeout(() => this.#poll(), MEMBERSHIP_POLL_MS);
  }

  #peer(member: Member): Peer {
    const known = this.#peers.get(member.name);
    if (known?.url === member.url && known.protocol === member.protocol) return known;
    if (known) this.#drop(known);
    const { key, settings } = this.#options;
    const peer = new Peer(member, key, settings.tls?.ca);
    this.#peers.set(member.name, peer);
    for (const watcher of this.#watchers) watcher(peer);
    return peer;
  }

  #drop(peer: Peer): void {
    this.#peers.delete(peer.name);
    peer.close();
  }
}
