import type { DeviceControl, PlanPreview } from '@weir/engine/control';
import { forDevices } from '../../common/fan-out.ts';
import type { Services } from '../../common/services.ts';
import { unlessAbsent } from '../absence.ts';
import { keyOf, nameOf } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { switchFacts } from '../reasons/examine.ts';
import type { Api } from '../types.ts';
import { ACTIONS, compare, countsOf } from './difference.ts';
import { describeChange, review } from './report.ts';
import type { DeviceUpdate } from './update.ts';

/** Each plan can hold one of the few large reads that the datastore keeps open for all clients. */
export const PLANS_AT_ONCE = 8;

export async function dryRun(services: Services, updates: DeviceUpdate[]): Promise<Api<'Plan'>> {
  return { dryRun: true, devices: await forDevices(updates, (update) => planDevice(services, update), PLANS_AT_ONCE) };
}

function preview(device: DeviceControl, update: DeviceUpdate): Promise<PlanPreview> {
  if (update.type === 'remove') return device.preview([], { merge: true, remove: update.entries.map(nameOf) });
  return device.preview(update.entries, { merge: update.type === 'merge' });
}

async function planDevice(services: Services, update: DeviceUpdate): Promise<Api<'DevicePlan'>> {
  const { node } = update;
  const difference = await compare(services.datastore.config, update);
  const live = await unlessAbsent(preview(services.device(node), update));
  const facts = await switchFacts(services.inventory, node);
  const reviewed = await review(update, difference, facts);

  const sent = new Set(live?.stages.flat().map(({ kind, table = 0, id = '' }) => keyOf({ kind, table, id })));
  const problems = new Map(live?.problems.map((problem) => [keyOf(problem), problem]));
  for (const problem of reviewed.problems) {
    const key = keyOf(problem);
    // An entry that the switch holds already is not going to be refused, whatever the rules say.
    if (!live || sent.has(key) || problems.has(key)) problems.set(key, { ...problems.get(key), ...problem });
  }

  const unsent: Api<'EntryChange'>[] = [];
  for (const action of ACTIONS) {
    await forEachYielding(difference[action], (entry) => {
      if (sent.has(keyOf(entry))) return;
      const change = describeChange(action, entry, facts.version);
      if (!problems.has(keyOf(entry)) || (!live && change.text !== '')) unsent.push(change);
    });
  }
  return {
    node,
    connected: live !== undefined,
    config: countsOf(difference),
    // With no switch to compare with, the plan is the change to config.
    stages: live?.stages ?? (unsent.length > 0 ? [unsent] : []),
    configOnly: live ? unsent : [],
    problems: [...problems.values()],
    warnings: reviewed.warnings,
    unchanged: (live ?? difference).unchanged,
  };
}
