import { comparePorts, portKey, samePort } from './ports.ts';
import type { Link, LinkEvent, PortRef } from './types.ts';

/** How many other ports one port may be heard at. Further links from it are ignored. */
export const MAX_LINKS_PER_PORT = 255;

const SWEEP_MS = 250;
/** Who found a link: another member, by name, or this one. */
const LOCAL = Symbol('this member');
type Finder = string | typeof LOCAL;

interface KnownLink {
  link: Link;
  /** When each finder's report of the link expires. */
  expiries: Map<Finder, number>;
}

const linkKey = ({ source, destination }: Link): string => `${portKey(source)} ${portKey(destination)}`;

/** The links this member and the others have found. A link stands until every finder's report has expired. */
export class Links {
  readonly #all = new Map<string, KnownLink>();
  /** By node and port number, the links that start or end there. */
  readonly #byPort = new Map<string, Map<number, Set<KnownLink>>>();
  readonly #emit: (event: LinkEvent) => void;
  #sweep: NodeJS.Timeout | undefined;

  constructor(emit: (event: LinkEvent) => void) {
    this.#emit = emit;
  }

  list(localOnly: boolean): Link[] {
    return [...this.#all.values()].filter(({ expiries }) => !localOnly || expiries.has(LOCAL)).map(({ link }) => link);
  }

  /** Whether a link starts or ends at the port. */
  has({ node, port }: PortRef): boolean {
    return this.#byPort.get(node)?.has(port) ?? false;
  }

  put(link: Link, lifetimeMs: number): void {
    this.#report(LOCAL, link, lifetimeMs);
  }

  replaceMember(member: string, links: Link[], lifetimeMs: number): void {
    const keys = new Set(links.map(linkKey));
    for (const [key, known] of this.#all) if (!keys.has(key)) this.#withdraw(member, known);
    for (const link of links) this.#report(member, link, lifetimeMs);
  }

  removeFrom(source: PortRef): void {
    for (const known of this.#from(source)) this.#remove(known);
  }

  /** Removes the links to and from a node, or one of its ports. */
  removeAt(node: string, port?: number): void {
    for (const known of this.#at(node, port)) this.#remove(known);
  }

  withdrawFoundAt(node: string): void {
    for (const known of this.#at(node)) if (known.link.destination.node === node) this.#withdraw(LOCAL, known);
  }

  close(): void {
    clearTimeout(this.#sweep);
  }

  #at(node: string, port?: number): Set<KnownLink> {
    const ports = this.#byPort.get(node);
    return new Set(port === undefined ? ports?.values().flatMap((links) => links.values()) : ports?.get(port));
  }

  #from(source: PortRef): KnownLink[] {
    return [...this.#at(source.node, source.port)].filter(({ link }) => samePort(link.source, source));
  }

  #report(finder: Finder, link: Link, lifetimeMs: number): void {
    const known = this.#all.get(linkKey(link)) ?? this.#add(link);
    known?.expiries.set(finder, performance.now() + lifetimeMs);
    this.#sweepLater();
  }

  #withdraw(finder: Finder, known: KnownLink): void {
    if (known.expiries.delete(finder) && known.expiries.size === 0) this.#remove(known);
  }

  #add(link: Link): KnownLink | undefined {
    const siblings = this.#from(link.source);
    if (siblings.length >= MAX_LINKS_PER_PORT) return undefined;
    const known: KnownLink = { link, expiries: new Map() };
    this.#all.set(linkKey(link), known);
    for (const { node, port } of [link.source, link.destination]) {
      const ports = this.#byPort.getOrInsertComputed(node, () => new Map());
      ports.getOrInsertComputed(port, () => new Set()).add(known);
    }
    this.#announce('link-added', link, siblings);
    return known;
  }

  #remove(known: KnownLink): void {
    const { link } = known;
    this.#all.delete(linkKey(link));
    for (const { node, port } of [link.source, link.destination]) {
      const ports = this.#byPort.get(node);
      ports?.get(port)?.delete(known);
      if (ports?.get(port)?.size === 0) ports.delete(port);
      if (ports?.size === 0) this.#byPort.delete(node);
    }
    this.#announce('link-removed', link, this.#from(link.source));
  }

  #announce(type: LinkEvent['type'], link: Link, siblings: KnownLink[]): void {
    const [sibling] = siblings.map((known) => known.link.destination).sort(comparePorts);
    this.#emit(sibling === undefined ? { type, link } : { type, link, sibling });
  }

  #sweepLater(): void {
    this.#sweep ??= setTimeout(() => {
      this.#sweep = undefined;
      const now = performance.now();
      for (const known of this.#all.values()) {
        for (const [finder, expiry] of known.expiries) if (expiry <= now) this.#withdraw(finder, known);
      }
      if (this.#all.size > 0) this.#sweepLater();
    }, SWEEP_MS).unref();
  }
}
