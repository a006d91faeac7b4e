import type { Api } from '@weir/http/api';

/** More cannot be read in one picture, and laying them out would hold the page up. */
export const MAX_DRAWN = 200;

type Link = Api<'Topology'>['links'][number];

/** The same for both directions of a cable. */
export function cableId({ source, destination }: Link): string {
  return [source, destination]
    .map(({ node, port }) => `${node}:${port}`)
    .sort()
    .join(' ');
}

export function cableCount({ links }: Api<'Topology'>): number {
  return new Set(links.map(cableId)).size;
}

/** As much of the topology as can be drawn, nearest to `centre` first. */
export function neighbourhood(topology: Api<'Topology'>, centre: string | undefined): Api<'Topology'> {
  if (topology.nodes.length <= MAX_DRAWN) return topology;
  const outgoing = Map.groupBy(topology.links, (link) => link.source.node);
  const kept = new Set<string>();
  const ids = topology.nodes.map((node) => node.id);
  for (const start of centre !== undefined && ids.includes(centre) ? [centre, ...ids] : ids) {
    const queue = [start];
    for (const id of queue) {
      if (kept.has(id) || kept.size === MAX_DRAWN) continue;
      kept.add(id);
      for (const link of outgoing.get(id) ?? []) queue.push(link.destination.node);
    }
  }
  return { nodes: topology.nodes.filter((node) => kept.has(node.id)), links: topology.links };
}
