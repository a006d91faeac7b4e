import type { Link, OperationalEvent, PortRef } from './types.ts';

const SWEEP_MS = 250;
/** Who found a link: another member, by name, or this one. */
const LOCAL = Symbol('this member');
type Finder = string | typeof LOCAL;

interface Sighted {
  link: Link;
  /** Until when each finder vouches for the link. */
  until: Map<Finder, number>;
}

const keyOf = ({ node, port }: PortRef): string => `${port} ${node}`;
const samePort = (a: PortRef, b: PortRef): boolean => a.node === b.node && a.port === b.port;

/** The links this member and the others have found. A link stands while anybody vouches for it. */
export class Links {
  readonly #bySource = new Map<string, Sighted>();
  readonly #byNode = new Map<string, Set<Sighted>>();
  readonly #emit: (event: OperationalEvent) => void;
  #sweep: NodeJS.Timeout | undefined;

  constructor(emit: (event: OperationalEvent) => void) {
    this.#emit = emit;
  }

  list(localOnly: boolean): Link[] {
    return [...this.#bySource.values()].filter(({ until }) => !localOnly || until.has(LOCAL)).map(({ link }) => link);
  }

  put(link: Link, lifetimeMs: number): void {
    this.#vouch(LOCAL, link, lifetimeMs);
  }

  replaceMember(member: string, links: Link[], lifetimeMs: number): void {
    const sources = new Set(links.map((link) => keyOf(link.source)));
    for (const [source, sighted] of this.#bySource) if (!sources.has(source)) this.#withdraw(member, sighted);
    for (const link of links) this.#vouch(member, link, lifetimeMs);
  }

  removeFrom(source: PortRef): void {
    const sighted = this.#bySource.get(keyOf(source));
    if (sighted !== undefined) this.#remove(sighted);
  }

  /** Removes the links to and from a node, or one of its ports. */
  removeAt(node: string, port?: number): void {
    for (const sighted of this.#byNode.get(node) ?? []) {
      const { source, destination } = sighted.link;
      if (port === undefined || samePort(source, { node, port }) || samePort(destination, { node, port })) {
        this.#remove(sighted);
      }
    }
  }

  withdrawFoundAt(node: string): void {
    for (const sighted of this.#byNode.get(node) ?? []) {
      if (sighted.link.destination.node === node) this.#withdraw(LOCAL, sighted);
    }
  }

  close(): void {
    clearTimeout(this.#sweep);
  }

  #vouch(finder: Finder, link: Link, lifetimeMs: number): void {
    let sighted = this.#bySource.get(keyOf(link.source));
    if (sighted !== undefined && !samePort(sighted.link.destination, link.destination)) {
      // Another member's report may be older than what this one has seen for itself.
      if (finder !== LOCAL && sighted.until.has(LOCAL)) return;
      this.#remove(sighted);
      sighted = undefined;
    }
    sighted ??= this.#add(link);
    sighted.until.set(finder, performance.now() + lifetimeMs);
    this.#sweepLater();
  }

  #withdraw(finder: Finder, sighted: Sighted): void {
    if (sighted.until.delete(finder) && sighted.until.size === 0) this.#remove(sighted);
  }

  #add(link: Link): Sighted {
    const sighted: Sighted = { link, until: new Map() };
    this.#bySource.set(keyOf(link.source), sighted);
    for (const { node } of [link.source, link.destination]) {
      this.#byNode.getOrInsertComputed(node, () => new Set()).add(sighted);
    }
    this.#emit({ type: 'link-added', link });
    return sighted;
  }

  #remove(sighted: Sighted): void {
    const { link } = sighted;
    this.#bySource.delete(keyOf(link.source));
    for (const { node } of [link.source, link.destination]) {
      const links = this.#byNode.get(node);
      links?.delete(sighted);
      if (links?.size === 0) this.#byNode.delete(node);
    }
    this.#emit({ type: 'link-removed', link });
  }

  #sweepLater(): void {
    this.#sweep ??= setTimeout(() => {
      this.#sweep = undefined;
      const now = performance.now();
      for (const sighted of this.#bySource.values()) {
        for (const [finder, until] of sighted.until) if (until <= now) this.#withdraw(finder, sighted);
      }
      if (this.#bySource.size > 0) this.#sweepLater();
    }, SWEEP_MS).unref();
  }
}
