import type { Link, PortRef } from '@weir/engine';

/**
 * The ports, by node, whose links would close a loop. Links are taken in a fixed order, so every worker and cluster
 * member that knows the same links blocks the same ports. A link seen in one direction counts for both.
 */
export function loopPorts(links: Link[]): Map<string, Set<number>> {
  const cables = new Map<string, [PortRef, PortRef]>();
  for (const { source, destination } of links) {
    cables.set([portName(source), portName(destination)].sort().join(' '), [source, destination]);
  }

  const parents = new Map<string, string>();
  const root = (node: string): string => {
    let top = node;
    for (let parent = parents.get(top); parent !== undefined; parent = parents.get(top)) {
      parents.set(top, parents.get(parent) ?? parent);
      top = parent;
    }
    return top;
  };

  const blocked = new Map<string, Set<number>>();
  for (const [, ends] of [...cables].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const [one, other] = ends.map(({ node }) => root(node));
    if (one !== other) parents.set(one, other);
    else for (const { node, port } of ends) blocked.getOrInsertComputed(node, () => new Set()).add(port);
  }
  return blocked;
}

function portName({ node, port }: PortRef): string {
  return `${node}:${port}`;
}
