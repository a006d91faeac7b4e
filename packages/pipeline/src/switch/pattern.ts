import { type Match, VLAN } from '@weir/openflow';
import { forEachWord, spanOf } from '../packet/layout.ts';
import { type PacketState, toInteger } from '../packet/state.ts';

/** The bits that a match demands, as three lists of one length that rise by word. */
export interface Pattern {
  words: number[];
  masks: number[];
  values: number[];
}

/** Adds bits to a pattern that is being built. */
export function demand({ words, masks, values }: Pattern, word: number, value: number, mask: number): void {
  let at = words.length;
  while (at > 0 && words[at - 1] >= word) at--;
  if (words[at] === word) {
    masks[at] |= mask;
    values[at] |= value;
    return;
  }
  for (let to = words.length; to > at; to--) {
    words[to] = words[to - 1];
    masks[to] = masks[to - 1];
    values[to] = values[to - 1];
  }
  words[at] = word;
  masks[at] = mask;
  values[at] = value;
}

/** Fields that the codec does not know are left out. */
export function patternOf(match: Match): Pattern {
  const pattern: Pattern = { words: [], masks: [], values: [] };
  const add = (word: number, value: number, mask: number): void => demand(pattern, word, value, mask);
  for (const entry of match) {
    if (entry.field === 'unknown') continue;
    const { field, value, mask } = entry;
    forEachWord(spanOf(field), toInteger(field, value), mask === undefined ? mask : toInteger(field, mask), add);
    // Only a tagged frame has a priority, and OpenFlow 1.0 leaves that unsaid.
    if (field === 'vlanPcp') forEachWord(spanOf('vlanVid'), VLAN.PRESENT, VLAN.PRESENT, add);
  }
  return pattern;
}

export function fits({ words, masks, values }: Pattern, packet: PacketState): boolean {
  for (let at = 0; at < words.length; at++) if ((packet.words[words[at]] & masks[at]) !== values[at]) return false;
  return true;
}

/** Whether some packet fits both. */
export function overlaps(one: Pattern, other: Pattern): boolean {
  return one.words.every((word, at) => {
    const there = other.words.indexOf(word);
    return there < 0 || ((one.values[at] ^ other.values[there]) & one.masks[at] & other.masks[there]) === 0;
  });
}

/** The bits that `wide` demands and `narrow` leaves open, in the first word that has any. */
export function openBits(wide: Pattern, narrow: Pattern): { word: number; mask: number } | undefined {
  for (const [at, word] of wide.words.entries()) {
    const mask = wide.masks[at] & ~(narrow.masks[narrow.words.indexOf(word)] ?? 0);
    if (mask !== 0) return { word, mask };
  }
  return undefined;
}

/** Mixes one more word into a hash, which stays a small integer. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}
