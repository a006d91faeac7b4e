import type { PacketState } from '../packet/state.ts';
import { fits, mix, type Pattern } from './pattern.ts';
import type { Rule } from './rule.ts';

/** The rules that look at the same bits. */
export interface Subtable {
  words: number[];
  masks: number[];
  rules: Rule[];
  byHash: Map<number, Rule[]>;
  /** The bits on which all its rules agree, such as a protocol or a network. Most packets fail on these already. */
  shared: Pattern;
}

const GATE_LENGTH = 5;

/**
 * The shared bits of all subtables as one tree of tests, laid out flat so that a lookup touches little memory. Each
 * gate is a word, a mask, a value, where to go on if the packet fails, and the subtable to look in if it passes, or -1.
 */
function gatesOf(subtables: Subtable[]): Int32Array {
  const gates: number[] = [];
  function addGates(paths: { index: number; tests: number[][] }[], depth: number): void {
    for (const alike of Map.groupBy(paths, ({ tests }) => String(tests[depth])).values()) {
      const test = alike[0].tests[depth];
      if (!test) {
        for (const { index } of alike) gates.push(0, 0, 0, 0, index);
        continue;
      }
      const start = gates.push(...test, 0, -1) - GATE_LENGTH;
      addGates(alike, depth + 1);
      gates[start + 3] = gates.length;
    }
  }
  const paths = subtables.map(({ shared: { words, masks, values } }, index) => ({
    index,
    tests: words.map((word, at) => [word, masks[at], values[at]]).filter(([, mask]) => mask !== 0),
  }));
  addGates(paths, 0);
  return Int32Array.from(gates);
}

/** One flow table. A lookup costs at most one hash for each distinct mask, however many flows there are. */
export class Classifier {
  readonly subtables: Subtable[] = [];
  /** By a hash of their words and masks. */
  readonly #byMask = new Map<number, Subtable[]>();
  /** Made by the first lookup after a change. */
  #gates: Int32Array | undefined;

  add(rule: Rule): void {
    const { values } = rule.pattern;
    const { rules, byHash, shared } = this.#subtableOf(rule.pattern);
    let hash = 0;
    for (let at = 0; at < values.length; at++) {
      hash = mix(hash, values[at]);
      shared.masks[at] &= ~(shared.values[at] ^ values[at]);
      shared.values[at] &= shared.masks[at];
    }
    rules.push(rule);
    const alike = byHash.get(hash);
    if (alike) alike.push(rule);
    else byHash.set(hash, [rule]);
    this.#gates = undefined;
  }

  matching(packet: PacketState): Rule[] {
    this.#gates ??= gatesOf(this.subtables);
    const gates = this.#gates;
    const found: Rule[] = [];
    for (let at = 0; at < gates.length; ) {
      if ((packet.words[gates[at]] & gates[at + 1]) !== gates[at + 2]) {
        at = gates[at + 3];
        continue;
      }
      const opened = gates[at + 4];
      at += GATE_LENGTH;
      if (opened < 0) continue;
      const { words, masks, byHash } = this.subtables[opened];
      let hash = 0;
      for (let index = 0; index < words.length; index++) hash = mix(hash, packet.words[words[index]] & masks[index]);
      const candidates = byHash.get(hash);
      if (candidates) for (const rule of candidates) if (fits(rule.pattern, packet)) found.push(rule);
    }
    return found;
  }

  #subtableOf({ words, masks, values }: Pattern): Subtable {
    let hash = 0;
    for (let at = 0; at < words.length; at++) hash = mix(mix(hash, words[at]), masks[at]);
    const candidates = this.#byMask.get(hash) ?? this.#byMask.getOrInsert(hash, []);
    const isSame = (other: Subtable): boolean =>
      other.words.length === words.length &&
      words.every((word, at) => other.words[at] === word && other.masks[at] === masks[at]);
    const known = candidates.find(isSame);
    if (known) return known;
    const created = {
      words,
      masks,
      rules: [],
      byHash: new Map(),
      shared: { words, masks: [...masks], values: [...values] },
    };
    candidates.push(created);
    this.subtables.push(created);
    return created;
  }
}
