import { dirname, join } from 'node:path';

type Graph = Map<string, Set<string>>;

/** What a source text imports or re-exports, types included. */
export function importsOf(source: string): string[] {
  return Array.from(source.matchAll(/(?:\bfrom |\bimport ?\(?)'([^'\n]+)'/g), ([, specifier]) => specifier);
}

/** One cycle for each edge that closes one, written as `a > b > a`. */
function cyclesIn(graph: Graph): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  function visit(node: string, path: string[]): void {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node].join(' > '));
    else if (!finished.has(node)) {
      for (const next of graph.get(node) ?? []) visit(next, [...path, node]);
      finished.add(node);
    }
  }
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}

/** The two neighbours, each a file or a folder, below the deepest folder that holds both paths. */
function neighbours(from: string, to: string): [string, string] {
  const [a, b] = [from.split('/'), to.split('/')];
  const depth = a.findIndex((part, index) => part !== b[index]) + 1;
  return [a.slice(0, depth).join('/'), b.slice(0, depth).join('/')];
}

/**
 * Import cycles among these sources, which are given by path. A folder counts as one unit beside its neighbours, so
 * this finds cycles between files, between folders, and between a folder and a file next to it.
 */
export function importCycles(sources: Map<string, string>): string[] {
  const graph: Graph = new Map();
  for (const [file, source] of sources) {
    for (const specifier of importsOf(source).filter((name) => name.startsWith('.'))) {
      const [from, to] = neighbours(file, join(dirname(file), specifier));
      graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return cyclesIn(graph);
}
