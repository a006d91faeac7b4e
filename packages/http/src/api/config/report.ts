import type { EntryStatus } from '@weir/engine/control';
import type { Version } from '@weir/openflow';
import type { Services } from '../../common/services.ts';
import { notationOf } from '../entries/notation.ts';
import { nameOf, type Programmable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { examine, switchFacts } from '../reasons/examine.ts';
import type { SwitchFacts } from '../reasons/finding.ts';
import type { Api } from '../types.ts';
import { ACTIONS, compare, countsOf, type Difference } from './difference.ts';
import type { DeviceUpdate } from './update.ts';

const REPORTED = 100;

export function describeChange(
  action: Api<'EntryChange'>['action'],
  entry: Programmable,
  version: Version,
): Api<'EntryChange'> {
  const { kind, table, id } = entry;
  return { action, kind, table: kind === 'flow' ? table : undefined, id, text: notationOf(entry, version).text };
}

/** What can be said against the new and changed entries without sending them. It stops at `maxWarnings`. */
export async function review(
  update: DeviceUpdate,
  difference: Difference,
  facts: SwitchFacts,
  maxWarnings = Number.POSITIVE_INFINITY,
): Promise<{ problems: EntryStatus[]; warnings: Api<'Warning'>[] }> {
  const problems: EntryStatus[] = [];
  const warnings = [...(update.warnings ?? [])];
  await forEachYielding([...difference.add, ...difference.update], (entry) => {
    if (warnings.length >= maxWarnings) return;
    const verdict = examine(entry, facts);
    if (verdict.reason) problems.push({ ...nameOf(entry), state: 'failed', reason: verdict.reason });
    for (const message of verdict.warnings) warnings.push({ ...nameOf(entry), message });
  });
  return { problems, warnings };
}

/** What an update is about to do to config, and to which switch. */
export interface Comparison {
  update: DeviceUpdate;
  difference: Difference;
  facts: SwitchFacts;
}

export async function comparisonOf({ datastore, inventory }: Services, update: DeviceUpdate): Promise<Comparison> {
  const difference = await compare(datastore.config, update);
  return { update, difference, facts: await switchFacts(inventory, update.node) };
}

/** For the reply to a write that asks for it. */
export async function reportOn({ update, difference, facts }: Comparison): Promise<Api<'WriteReport'>> {
  const changes = ACTIONS.flatMap((action) =>
    difference[action].slice(0, REPORTED).map((entry) => describeChange(action, entry, facts.version)),
  );
  const { warnings } = await review(update, difference, facts, REPORTED);
  return {
    node: update.node,
    config: countsOf(difference),
    changes: changes.slice(0, REPORTED),
    warnings: warnings.slice(0, REPORTED),
  };
}
