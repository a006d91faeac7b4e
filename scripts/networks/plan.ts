import { hash } from 'node:crypto';
import type { MininetPlan } from '@weir/testkit';

export type Cable = [string, string];

/** Gives the same sequence of choices for the same seed. */
export class Dice {
  readonly #seed: number;
  #throws = 0;

  constructor(seed: number) {
    this.#seed = seed;
  }

  between(min: number, max: number): number {
    return min + (hash('sha256', `${this.#seed} ${this.#throws++}`, 'buffer').readUInt32BE() % (max - min + 1));
  }

  pick<Item>(items: Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }
}

/** The nodes that can be reached from one over these cables, without passing through any of `ends`. */
export function reach(start: string, cables: Cable[], ends: string[] = []): Set<string> {
  const reached = new Set([start]);
  for (const node of reached) {
    if (ends.includes(node)) continue;
    for (const cable of cables) if (cable.includes(node)) for (const end of cable) reached.add(end);
  }
  return reached;
}

/**
 * A connected network with loops. Each loop runs through an OpenFlow switch, since no controller can break any other.
 * Mininet's hosts are the places where a station can be plugged in.
 */
export function randomPlan(dice: Dice, maxSwitches: number, places: number): MininetPlan {
  const names = (prefix: string, first: number, count: number): string[] =>
    Array.from({ length: count }, (_, index) => `${prefix}${first + index}`);
  const switches = names('s', 1, dice.between(3, maxSwitches));
  const hubs = names('hub', 101, dice.between(1, 2));
  const learningSwitches = names('sw', 201, dice.between(1, 2));
  const all = [...switches, ...hubs, ...learningSwitches];

  const links: Cable[] = [];
  const joined = [dice.pick(all)];
  while (joined.length < all.length) {
    const next = dice.pick(all.filter((name) => !joined.includes(name)));
    links.push([dice.pick(joined), next]);
    joined.push(next);
  }
  for (let loops = dice.between(2, 5); loops > 0; loops--) {
    const one = dice.pick(switches);
    links.push([one, dice.pick(all.filter((name) => name !== one))]);
  }
  const hosts = names('h', 1, places);
  for (const host of hosts) links.push([host, dice.pick(all)]);
  return { switches, hubs, learningSwitches, hosts, links };
}
