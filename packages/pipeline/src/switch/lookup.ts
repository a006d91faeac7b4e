import { formatInstructions } from '@weir/openflow';
import { hasField } from '../packet/fields.ts';
import type { PacketState } from '../packet/state.ts';
import type { EventOf } from './events.ts';
import { fits } from './pattern.ts';
import type { Rule } from './rule.ts';
import type { Switch } from './switch.ts';

export interface Lookup {
  /** The rules that rank highest, one for each thing that they do. If there are several, the switch takes any. */
  best: Rule[];
  /** A rule that might have won, but that matches on a field that the codec does not know. */
  opaque?: Rule;
}

const effects = new WeakMap<Rule, string>();

export function actAlike(one: Rule, other: Rule): boolean {
  const effectOf = (rule: Rule): string =>
    effects.getOrInsertComputed(rule, () => formatInstructions(rule.flow.instructions));
  return effectOf(one) === effectOf(other);
}

function highest(rules: Rule[]): Rule[] {
  let best: Rule[] = [];
  for (const rule of rules) {
    if (rule.conjunctions || rule.opaque) continue;
    if (best.length === 0 || rule.rank > best[0].rank) best = [rule];
    else if (rule.rank === best[0].rank && !best.some((other) => actAlike(rule, other))) best.push(rule);
  }
  return best;
}

/** The ids of the conjunctive matches of which these rules fulfil every clause. */
function completeConjunctions(rules: Rule[]): number[] {
  const byId = Map.groupBy(
    rules.flatMap((rule) => rule.conjunctions ?? []),
    ({ id }) => id,
  );
  return [...byId]
    .filter(([, parts]) => new Set(parts.map(({ clause }) => clause)).size === parts[0].clauses)
    .map(([id]) => id);
}

/** A conjunctive match counts at the priority of its clauses, and leads to a second lookup with its `conj_id`. */
export function lookUp(device: Switch, table: number, packet: PacketState): Lookup {
  const matching = device.matching(table, packet);
  if (matching.length === 1 && !matching[0].conjunctions && !matching[0].opaque) return { best: matching };
  const best = highest(matching);
  const rank = best[0]?.rank ?? -1;
  const above = matching.filter((rule) => rule.rank > rank);
  if (above.length === 0) return { best };

  const opaque = above.find((rule) => rule.opaque);
  const clauses = above.filter((rule) => !rule.opaque).sort((a, b) => b.rank - a.rank);
  for (const sameRank of Map.groupBy(clauses, (rule) => rule.rank).values()) {
    const found = completeConjunctions(sameRank).flatMap((conjId) =>
      highest(device.matching(table, packet.with({ conjId }))),
    );
    const distinct = found.filter((rule, index) => found.findIndex((other) => actAlike(rule, other)) === index);
    if (distinct.length > 0) return { best: distinct, opaque };
  }
  return { best, opaque };
}

/** Whether a rule that is not on the switch would have been hit by this lookup, had it been there. */
export function wouldOutrank(rule: Rule, { table, packet, rule: hit }: EventOf<'lookup'>): boolean {
  const { tableId, match } = rule.flow;
  const hasFields = match.every(({ field }) => field !== 'unknown' && hasField(packet, field));
  return tableId === table && rule.rank >= (hit?.rank ?? 0) && hasFields && fits(rule.pattern, packet);
}
