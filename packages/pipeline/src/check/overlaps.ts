import type { Classifier, Subtable } from '../switch/classifier.ts';
import { actAlike } from '../switch/lookup.ts';
import { demand, mix, openBits, overlaps, type Pattern } from '../switch/pattern.ts';
import type { Rule } from '../switch/rule.ts';

/** How many overlapping flows of each mask a flow is compared with, and how often a match is split to cover it. */
const MAX_RIVALS = 256;
const MAX_SPLITS = 1024;

export interface Overlap {
  rule: Rule;
  /** Flows of higher priority that between them take every packet of `rule`. */
  hiddenBy?: Rule[];
  /** A flow of the same priority that does something else with some of its packets. */
  tiedWith?: Rule;
}

function bitCount(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** What share of the packets of `narrow` an overlapping pattern takes. */
function shareOf(wide: Pattern, narrow: Pattern): number {
  let open = 0;
  for (const [at, word] of wide.words.entries()) {
    open += bitCount(wide.masks[at] & ~(narrow.masks[narrow.words.indexOf(word)] ?? 0));
  }
  return 2 ** -open;
}

function narrowed(pattern: Pattern, { words, masks, values }: Pattern): Pattern {
  const result = { words: [...pattern.words], masks: [...pattern.masks], values: [...pattern.values] };
  for (const [at, word] of words.entries()) demand(result, word, values[at], masks[at]);
  return result;
}

/** Some of `rules` that between them take every packet of the pattern, found by splitting it bit by bit. */
function coverOf(pattern: Pattern, rules: Rule[], budget = { splits: MAX_SPLITS }): Rule[] | undefined {
  const touching = rules.filter((rule) => overlaps(rule.pattern, pattern));
  const shares = touching.map((rule) => shareOf(rule.pattern, pattern));
  const largest = shares.reduce((most, share) => Math.max(most, share), 0);
  const widest = touching[shares.indexOf(largest)];
  if (largest === 1) return [widest];
  if (shares.reduce((sum, share) => sum + share, 0) < 1 || budget.splits-- <= 0) return undefined;

  const { word, mask } = openBits(widest.pattern, pattern) as { word: number; mask: number };
  const bit = mask & -mask;
  const half = (value: number): Rule[] | undefined =>
    coverOf(narrowed(pattern, { words: [word], masks: [bit], values: [value] }), touching, budget);
  const first = half(0);
  const second = first && half(bit);
  return second && [...new Set([...first, ...second])];
}

/** Finds, by one hash lookup, the rules of `rivals` that may overlap a rule of `own`. The highest come first. */
function indexOf(rivals: Subtable, own: Subtable): (rule: Rule) => Rule[] | undefined {
  const common = rivals.words.flatMap((word, theirs) => {
    const ours = own.words.indexOf(word);
    return ours < 0 ? [] : [{ theirs, ours, mask: rivals.masks[theirs] & own.masks[ours] }];
  });
  function hash({ pattern: { values } }: Rule, isRival: boolean): number {
    let sum = 0;
    for (const { theirs, ours, mask } of common) sum = mix(sum, values[isRival ? theirs : ours] & mask);
    return sum;
  }
  const index = Map.groupBy(rivals.rules, (rule) => hash(rule, true));
  return (rule) => index.get(hash(rule, false));
}

const isPlain = (rule: Rule): boolean => !rule.conjunctions && !rule.opaque;
const takesPartInTies = (rule: Rule): boolean =>
  isPlain(rule) && !rule.flow.match.some(({ field }) => field === 'conjId');

function judge(rule: Rule, rivals: Rule[], reported: Map<Rule, Rule>): Overlap | undefined {
  const higher = rivals.filter(({ rank }) => rank > rule.rank);
  const hiddenBy = coverOf(rule.pattern, higher);
  if (hiddenBy) return { rule, hiddenBy };
  const isTie = (other: Rule): boolean =>
    other.rank === rule.rank &&
    takesPartInTies(other) &&
    reported.get(other) !== rule &&
    overlaps(rule.pattern, other.pattern) &&
    !actAlike(rule, other) &&
    !coverOf(narrowed(rule.pattern, other.pattern), higher);
  const tiedWith = takesPartInTies(rule) ? rivals.find(isTie) : undefined;
  if (tiedWith) reported.set(rule, tiedWith);
  return tiedWith && { rule, tiedWith };
}

/** Yields after each small piece of work, with what that piece has found. */
export function* findOverlaps({ subtables }: Classifier): Iterable<Overlap | undefined> {
  const sorted = subtables
    .map((subtable) => ({ ...subtable, rules: subtable.rules.filter(isPlain).sort((a, b) => b.rank - a.rank) }))
    .filter(({ rules }) => rules.length > 0);
  const reported = new Map<Rule, Rule>();
  for (const own of subtables) {
    const lowest = own.rules.reduce((least, { rank }) => Math.min(least, rank), Number.POSITIVE_INFINITY);
    const indexes: ReturnType<typeof indexOf>[] = [];
    for (const rivals of sorted.filter(
      ({ rules, shared }) => rules[0].rank >= lowest && overlaps(shared, own.shared),
    )) {
      indexes.push(indexOf(rivals, own));
      yield undefined;
    }
    for (const rule of own.rules) {
      const rivals: Rule[] = [];
      for (const index of indexes) {
        for (const [count, other] of (index(rule) ?? []).entries()) {
          if (other.rank < rule.rank || count >= MAX_RIVALS) break;
          if (other !== rule) rivals.push(other);
        }
      }
      yield rivals.length > 0 ? judge(rule, rivals, reported) : undefined;
    }
  }
}
