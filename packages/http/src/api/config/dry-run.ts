import type { ConfigTree, Entry } from '@weir/datastore';
import type { DeviceControl, EntryStatus, PlannedChange, PlanPreview } from '@weir/engine/control';
import { RestconfError } from '@weir/model';
import { forDevices } from '../../common/fan-out.ts';
import type { Services } from '../../common/services.ts';
import { unlessAbsent } from '../absence.ts';
import { ASSUMED_VERSION, notationOf } from '../entries/notation.ts';
import { isProgrammable, keyOf, nameOf, type Programmable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import type { Api } from '../types.ts';
import type { Edit } from './edit.ts';

/** Up to this many, reading the entries of a merge one by one beats reading the device's whole config. */
const SINGLE_READS = 256;

/** Each plan can hold one of the few large reads that the datastore keeps open for all clients. */
const PLANS_AT_ONCE = 8;

interface Difference {
  add: Programmable[];
  update: Programmable[];
  remove: Programmable[];
  unchanged: number;
}

export async function dryRun(services: Services, edits: Edit[]): Promise<Api<'Plan'>> {
  return { dryRun: true, devices: await forDevices(edits, (edit) => planDevice(services, edit), PLANS_AT_ONCE) };
}

async function planDevice(services: Services, edit: Edit): Promise<Api<'DevicePlan'>> {
  const difference = await compare(services.datastore.config, edit);
  const live = await unlessAbsent(preview(services.device(edit.node), edit));
  const { add, update, remove, unchanged } = difference;
  return {
    node: edit.node,
    connected: live !== undefined,
    config: { added: add.length, changed: update.length, removed: remove.length, unchanged },
    ...(live ?? (await planFromConfig(difference))),
  };
}

function preview(device: DeviceControl, edit: Edit): Promise<PlanPreview> {
  if (edit.type === 'remove') return device.preview([], { merge: true, remove: [edit.name] });
  return device.preview(edit.entries, { merge: edit.type === 'merge' });
}

async function compare(config: ConfigTree, edit: Edit): Promise<Difference> {
  const { node } = edit;
  if (edit.type === 'remove') {
    const document = await config.get({ node, ...edit.name });
    if (document === undefined) throw new RestconfError('data-missing', `${node} has no such ${edit.name.kind}`);
    return { add: [], update: [], remove: [{ node, ...edit.name, document }], unchanged: 0 };
  }

  const wanted = new Map(edit.entries.filter(isProgrammable).map((entry) => [keyOf(entry), entry]));
  const difference: Difference = { add: [], update: [], remove: [], unchanged: 0 };
  const few = edit.type === 'merge' && wanted.size <= SINGLE_READS;
  for await (const page of few ? [await namesakes(config, edit.entries)] : config.read({ node })) {
    for (const stored of page.filter(isProgrammable)) {
      const entry = wanted.get(keyOf(stored));
      wanted.delete(keyOf(stored));
      if (entry?.document === stored.document) difference.unchanged++;
      else if (entry) difference.update.push(entry);
      else if (edit.type === 'replace') difference.remove.push(stored);
    }
  }
  return { ...difference, add: [...wanted.values()] };
}

async function namesakes(config: ConfigTree, entries: Entry[]): Promise<Entry[]> {
  const documents = await Promise.all(entries.map(({ document, ...key }) => config.get(key)));
  return entries.flatMap((entry, index) =>
    documents[index] === undefined ? [] : { ...entry, document: documents[index] },
  );
}

/** With no switch to compare with, the plan is the change to config. */
async function planFromConfig(difference: Difference): Promise<PlanPreview> {
  const changes: PlannedChange[] = [];
  const problems: EntryStatus[] = [];
  for (const action of ['add', 'update', 'remove'] as const) {
    await forEachYielding(difference[action], (entry) => {
      const { kind, table, id } = entry;
      const { text, problem } = notationOf(entry, ASSUMED_VERSION);
      if (problem && action !== 'remove') problems.push({ ...nameOf(entry), state: 'failed', reason: problem });
      else changes.push({ action, kind, table: kind === 'flow' ? table : undefined, id, text });
    });
  }
  return { stages: changes.length > 0 ? [changes] : [], problems, unchanged: difference.unchanged };
}
