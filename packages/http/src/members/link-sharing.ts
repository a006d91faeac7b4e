import type { OperationalTree } from '@weir/datastore';
import type { Logger } from 'pino';
import type { Members } from './members.ts';
import type { Peer } from './peer.ts';

const RENEW_MS = 2000;

/** Outlasts a failover and the new owner's first probes, so that links do not flicker when a member dies. */
const LIFETIME_MS = 15_000;

/** Tells the other members of the links found here: at every change, when one joins, and before they lapse. */
export function shareLinks(members: Members, operational: OperationalTree, log: Logger): () => void {
  // One push at a time for each member, so that an older list never overtakes a newer one.
  const pushing = new Map<Peer, { stale: boolean }>();

  async function push(peer: Peer): Promise<void> {
    const running = pushing.get(peer);
    if (running) {
      running.stale = true;
      return;
    }
    const state = { stale: true };
    pushing.set(peer, state);
    try {
      while (state.stale) {
        state.stale = false;
        const links = await operational.links({ local: true });
        // A link is found at its destination, and only the source's owner may know that its other end has gone.
        const down = await peer.call('putLinks', [members.self, links, LIFETIME_MS], RENEW_MS);
        for (const source of down) operational.removeLink(source);
      }
    } catch (error) {
      log.debug({ member: peer.name, reason: (error as Error).message }, 'links were not passed on');
    } finally {
      pushing.delete(peer);
    }
  }

  /** A device without an owner for two rounds is not just changing hands: it has left the last member it had. */
  let ownerless = new Set<string>();
  async function dropDeparted(): Promise<void> {
    const { owners } = members;
    const links = owners === undefined ? [] : await operational.links({ local: true });
    const sources = links.map(({ source }) => source).filter(({ node }) => owners?.[node] === undefined);
    for (const source of sources) if (ownerless.has(source.node)) operational.removeLink(source);
    ownerless = new Set(sources.map(({ node }) => node));
  }

  const pushToAll = (): void => members.peers.forEach(push);
  const timer = setInterval(() => {
    pushToAll();
    dropDeparted().catch((error: Error) => log.debug({ reason: error.message }, 'links were not checked'));
  }, RENEW_MS);
  const unsubscribe = operational.subscribe(['link-added', 'link-removed'], pushToAll);
  const unwatch = members.onJoin(push);
  return () => {
    clearInterval(timer);
    unsubscribe();
    unwatch();
  };
}
