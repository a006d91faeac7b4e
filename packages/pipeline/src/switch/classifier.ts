import type { PacketState } from '../packet/state.ts';
import { fits, mix } from './pattern.ts';
import type { Rule } from './rule.ts';

/** The rules that look at the same bits. */
export interface Subtable {
  words: number[];
  masks: number[];
  rules: Rule[];
  byHash: Map<number, Rule[]>;
}

/** One flow table. A lookup costs one hash for each distinct mask, however many flows there are. */
export class Classifier {
  readonly subtables: Subtable[] = [];
  readonly #byMask = new Map<string, Subtable>();

  add(rule: Rule): void {
    const { words, masks, values } = rule.pattern;
    const subtable = this.#byMask.getOrInsertComputed(`${words}/${masks}`, () => {
      const created: Subtable = { words, masks, rules: [], byHash: new Map() };
      this.subtables.push(created);
      return created;
    });
    subtable.rules.push(rule);
    subtable.byHash.getOrInsert(values.reduce(mix, 0), []).push(rule);
  }

  matching(packet: PacketState): Rule[] {
    const found: Rule[] = [];
    for (const { words, masks, byHash } of this.subtables) {
      let hash = 0;
      for (let at = 0; at < words.length; at++) hash = mix(hash, packet.words[words[at]] & masks[at]);
      const candidates = byHash.get(hash);
      if (candidates) for (const rule of candidates) if (fits(rule.pattern, packet)) found.push(rule);
    }
    return found;
  }
}
