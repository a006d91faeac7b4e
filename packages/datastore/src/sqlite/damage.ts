import { describe, kindOf, tableOf } from '../config/sections.ts';

/** A part of the stored config that cannot be read as it was written. */
export interface Damage {
  /** The node that it belongs to, or `ALL_NODES` for a shared value, which may be any node's policy. */
  node: string;
  /** Names the part in a message. */
  what: string;
}

export const ALL_NODES = '';

/** A node's damage is named up to this many parts. */
const NAMED_PARTS = 10;

export function damagedEntry(node: string, section: number, id: string | undefined): Damage {
  return { node, what: describe({ node, kind: kindOf(section), table: tableOf(section), id }) };
}

export function missingEntries(node: string, section: number, found: number, stored: number): Damage {
  const parent = describe({ node, table: kindOf(section) === 'flow' ? tableOf(section) : undefined });
  return { node, what: `the ${kindOf(section)}s of ${parent} (${found} found where ${stored} were stored)` };
}

/** The damage found so far, by node. */
export class DamageList {
  readonly #parts = new Map<string, Set<string>>();

  get size(): number {
    return this.#parts.size;
  }

  add({ node, what }: Damage): void {
    const parts = this.#parts.getOrInsertComputed(node, () => new Set());
    if (parts.size <= NAMED_PARTS) parts.add(what);
  }

  has(node: string): boolean {
    return this.#parts.has(node);
  }

  delete(node: string): void {
    this.#parts.delete(node);
  }

  /** One for each node. */
  list(): Damage[] {
    return Array.from(this.#parts, ([node, parts]) => {
      const more = parts.size > NAMED_PARTS ? ['and more'] : [];
      return { node, what: [...parts.values().take(NAMED_PARTS), ...more].join('; ') };
    });
  }
}
