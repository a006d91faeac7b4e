const MAX_HOSTS = 4096;

/** Switches and hosts are numbered from 1. A switch's ports go first to its hosts, then to its links, in order. */
export interface Layout {
  switches: number;
  /** The switch of each host. */
  hosts: number[];
  links: [number, number][];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

function linear(switches: number): Layout {
  return { switches, hosts: upTo(switches), links: upTo(switches - 1).map((at) => [at, at + 1]) };
}

function tree(depth: number, fanout: number): Layout {
  const layout: Layout = { switches: 0, hosts: [], links: [] };
  function grow(levels: number): number {
    const root = ++layout.switches;
    for (const _ of upTo(fanout)) {
      if (levels === 1) layout.hosts.push(root);
      else layout.links.push([root, grow(levels - 1)]);
    }
    return root;
  }
  grow(depth);
  return layout;
}

/** Reads a name with sizes, in the form of `mn --topo`. */
export function layoutOf(topo: string): Layout {
  const [name, ...sizes] = topo.split(',').map((part) => part.trim());
  const [first, second = 2] = sizes.map(Number);
  const hosts = name === 'tree' ? Math.max(second ** first, first) : first;
  const fits =
    sizes.every((size) => /^[1-9]\d*$/.test(size)) && sizes.length <= (name === 'tree' ? 2 : 1) && hosts <= MAX_HOSTS;
  if (fits && name === 'single') return { switches: 1, hosts: upTo(first).fill(1), links: [] };
  if (fits && name === 'linear') return linear(first);
  if (fits && name === 'ring' && first >= 3) return { ...linear(first), links: [...linear(first).links, [first, 1]] };
  if (fits && name === 'tree') return tree(first, second);
  throw new Error(
    `topo must be single,N, linear,N, ring,N or tree,DEPTH,FANOUT with up to ${MAX_HOSTS} hosts, not ${topo}`,
  );
}
