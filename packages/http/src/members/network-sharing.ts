import type { OperationalTree } from '@weir/datastore';
import type { Logger } from 'pino';
import { HOST_EVENTS } from '../common/network-events.ts';
import type { Members } from './members.ts';
import type { Peer } from './peer.ts';

const RENEW_MS = 2000;

/** Outlasts a failover and the new owner's first probes, so that links do not flicker when a member dies. */
const LIFETIME_MS = 15_000;

type Push = (peer: Peer) => Promise<void>;

/** Tells the other members of the links and hosts found here: at every change, when one joins, and before links lapse. */
export function shareNetwork(members: Members, operational: OperationalTree, log: Logger): () => void {
  const pushLinks = oneAtATime('links', log, async (peer) => {
    const links = await operational.links({ local: true });
    // A link is found at its destination, and only the source's owner may know that its other end has gone.
    const down = await peer.call('putLinks', [members.self, links, LIFETIME_MS], RENEW_MS);
    for (const source of down) operational.removeLink(source);
  });

  const sent = new WeakMap<Peer, { cursor: number; incarnation?: string }>();
  const pushHosts = oneAtATime('hosts', log, async (peer) => {
    for (let again = true; again; ) {
      const before = sent.get(peer) ?? { cursor: 0 };
      const { changes, cursor, more } = await operational.hostChanges(before.cursor);
      if (cursor === 0) return;
      const incarnation = await peer.call('putHosts', [changes], RENEW_MS);
      const restarted = before.cursor > 0 && incarnation !== before.incarnation;
      sent.set(peer, { cursor: restarted ? 0 : cursor, incarnation });
      again = more || restarted;
    }
  });

  /** A device without an owner for two rounds is not just changing hands: it has left the last member it had. */
  let ownerless = new Set<string>();
  async function dropDeparted(): Promise<void> {
    const { owners } = members;
    const [links, hostNodes] = await Promise.all([operational.links({ local: true }), operational.hostNodes()]);
    const nodes = owners === undefined ? [] : [...links.map(({ source }) => source.node), ...hostNodes];
    const earlier = ownerless;
    ownerless = new Set(nodes.filter((node) => owners?.[node] === undefined));
    const departed = ownerless.intersection(earlier);
    for (const { source } of links) if (departed.has(source.node)) operational.removeLink(source);
    if (departed.size > 0) operational.removeHostsAt([...departed]);
  }

  const pushBoth = (peer: Peer): void => void Promise.all([pushLinks(peer), pushHosts(peer)]);
  const timer = setInterval(() => {
    members.peers.forEach(pushBoth);
    dropDeparted().catch((error: Error) => log.debug({ reason: error.message }, 'links were not checked'));
  }, RENEW_MS);
  const subscriptions = [
    operational.subscribe(['link-added', 'link-removed'], () => members.peers.forEach(pushLinks)),
    operational.subscribe([...HOST_EVENTS], () => members.peers.forEach(pushHosts)),
    members.onJoin(pushBoth),
  ];
  return () => {
    clearInterval(timer);
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

/** Runs one push at a time for each member, so that older news never overtakes newer. One asked for meanwhile follows. */
function oneAtATime(what: string, log: Logger, push: Push): Push {
  const running = new Map<Peer, { again: boolean }>();
  return async (peer) => {
    const isRunning = running.has(peer);
    const state = running.getOrInsert(peer, { again: true });
    state.again = true;
    if (isRunning) return;
    try {
      while (state.again) {
        state.again = false;
        await push(peer);
      }
    } catch (error) {
      log.debug({ member: peer.name, reason: (error as Error).message }, `${what} were not passed on`);
    } finally {
      running.delete(peer);
    }
  };
}
