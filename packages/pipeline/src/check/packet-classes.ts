import { IN_PORT } from '../packet/layout.ts';
import type { PacketState } from '../packet/state.ts';
import type { Pattern } from '../switch/pattern.ts';

export const IN_PORT_WORD = IN_PORT.start >> 5;

/** What flows ask of one word of a packet. */
interface WordTests {
  word: number;
  valuesByMask: Map<number, Set<number>>;
  /** A number for each combination of tests that some value has passed, and that number for each value so far. */
  outcomes: Map<string, number>;
  outcomeOfValue: Map<number, number>;
}

/** Sorts packets so that those of one class, on one ingress port, fit the same patterns. Add all patterns first. */
export class PacketClasses {
  readonly #byWord = new Map<number, WordTests>();

  add({ words, masks, values }: Pattern): void {
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      if (word === IN_PORT_WORD) continue;
      const { valuesByMask } =
        this.#byWord.get(word) ??
        this.#byWord.getOrInsert(word, {
          word,
          valuesByMask: new Map(),
          outcomes: new Map(),
          outcomeOfValue: new Map(),
        });
      (valuesByMask.get(masks[at]) ?? valuesByMask.getOrInsert(masks[at], new Set())).add(values[at]);
    }
  }

  classOf(packet: PacketState): string {
    let name = '';
    for (const { word, valuesByMask, outcomes, outcomeOfValue } of this.#byWord.values()) {
      const value = packet.words[word] | 0;
      let outcome = outcomeOfValue.get(value);
      if (outcome === undefined) {
        const passed = Array.from(valuesByMask, ([mask, values]) => (values.has(value & mask) ? value & mask : ''));
        outcome = outcomes.getOrInsert(passed.join(), outcomes.size);
        outcomeOfValue.set(value, outcome);
      }
      name += `${outcome} `;
    }
    return name;
  }
}
