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

/** One flow table. A lookup costs at most one hash for each distinct mask, however many flows there are. */
export class Classifier {
  readonly subtables: Subtable[] = [];
  /** By a hash of their words and masks. */
  readonly #byMask = new Map<number, Subtable[]>();
  /** Each branch of a packet's way through a switch repeats the lookups of the one before. */
  #last: { packet: PacketState; found: Rule[] } | undefined;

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
    this.#last = undefined;
  }

  matching(packet: PacketState): Rule[] {
    if (this.#last?.packet === packet) return this.#last.found;
    const found: Rule[] = [];
    for (const { words, masks, byHash, shared } of this.subtables) {
      if (!fits(shared, packet)) continue;
      let hash = 0;
      for (let at = 0; at < words.length; at++) hash = mix(hash, packet.words[words[at]] & masks[at]);
      const candidates = byHash.get(hash);
      if (candidates) for (const rule of candidates) if (fits(rule.pattern, packet)) found.push(rule);
    }
    this.#last = { packet, found };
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
