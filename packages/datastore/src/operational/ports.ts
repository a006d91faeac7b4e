import type { PortRef } from './types.ts';

/** A port as a map key. Sorting by it gives the same order on every member of a cluster. */
export function portKey({ node, port }: PortRef): string {
  return `${node}:${port}`;
}

export function samePort(a: PortRef, b: PortRef): boolean {
  return a.node === b.node && a.port === b.port;
}

/** Orders ports by datapath id, and then by number. */
export function comparePorts(a: PortRef, b: PortRef): number {
  if (a.node === b.node) return a.port - b.port;
  return a.node.length - b.node.length || (a.node < b.node ? -1 : 1);
}
