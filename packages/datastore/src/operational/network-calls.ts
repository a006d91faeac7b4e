import type { Network } from './network.ts';
import type { Host, HostChange, HostChanges, HostObservation, PortRef, PortUse, SpanningTree } from './types.ts';

/** What a client asks the server about hosts and the spanning tree. `OperationalTree` describes each call. */
export interface NetworkCalls {
  trackHosts(): void;
  observeHosts(observations: HostObservation[]): PortRef[];
  hosts(mac: string | undefined): Host[];
  hostChanges(cursor: number): HostChanges;
  putMemberHosts(changes: HostChange[]): string;
  hostNodes(): string[];
  removeHostsAt(nodes: string[]): void;
  portUses(node: string): Map<number, PortUse> | undefined;
  spanningTree(enforce: boolean): SpanningTree;
}

export function networkCalls(network: Network): NetworkCalls {
  const { hosts, journal, tree } = network;
  return {
    trackHosts() {
      network.tracksHosts = true;
    },
    observeHosts: (observations) => network.observe(observations),
    hosts: (mac) => (mac === undefined ? hosts.list() : [hosts.get(mac)].filter((host) => host !== undefined)),
    hostChanges: (cursor) => journal?.after(cursor) ?? { changes: [], cursor, more: false },
    putMemberHosts(changes) {
      network.applyMemberChanges(changes);
      return journal?.incarnation ?? '';
    },
    hostNodes: () => [...new Set(hosts.ports().map(({ node }) => node))],
    removeHostsAt: (nodes) => network.removeHostsAt(nodes),
    portUses: (node) => network.portUses(node),
    spanningTree(enforce) {
      tree.enforced ||= enforce;
      return tree.read();
    },
  };
}
