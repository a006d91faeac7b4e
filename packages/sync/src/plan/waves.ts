export interface Waves<Node> {
  /** Each node comes in a later wave than all it leads to. */
  waves: Node[][];
  /** Nodes that are on a cycle or lead to one, each with that cycle. */
  cyclic: Map<Node, Node[]>;
}

/** Sorts the roots, and everything they lead to, into waves. It does not recurse, so chains may be of any length. */
export function sortIntoWaves<Node>(roots: Iterable<Node>, childrenOf: (node: Node) => Node[]): Waves<Node> {
  const waitingFor = new Map<Node, Set<Node>>();
  const parents = new Map<Node, Node[]>();
  const nodes = new Set(roots);
  for (const node of nodes) {
    const children = new Set(childrenOf(node));
    waitingFor.set(node, children);
    for (const child of children) {
      nodes.add(child);
      parents.getOrInsert(child, []).push(node);
    }
  }

  const waves: Node[][] = [];
  let wave = [...nodes].filter((node) => waitingFor.get(node)?.size === 0);
  while (wave.length > 0) {
    waves.push(wave);
    const next: Node[] = [];
    for (const node of wave) {
      waitingFor.delete(node);
      for (const parent of parents.get(node) ?? []) {
        const rest = waitingFor.get(parent);
        if (rest?.delete(node) && rest.size === 0) next.push(parent);
      }
    }
    wave = next;
  }
  return { waves, cyclic: findCycles(waitingFor) };
}

/** Every node that is left still waits for another, so any path from it ends in a cycle. */
function findCycles<Node>(waitingFor: Map<Node, Set<Node>>): Map<Node, Node[]> {
  const cyclic = new Map<Node, Node[]>();
  for (let node of waitingFor.keys()) {
    const path = new Set<Node>();
    while (!cyclic.has(node) && !path.has(node)) {
      path.add(node);
      [node] = waitingFor.get(node) ?? [];
    }
    const walked = [...path];
    const cycle = cyclic.get(node) ?? walked.slice(walked.indexOf(node));
    for (const visited of walked) cyclic.set(visited, cycle);
  }
  return cyclic;
}
