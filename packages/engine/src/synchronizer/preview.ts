import type { Entry } from '@weir/datastore';
import { describeMod, type Ledger, NameMap } from '@weir/sync';
import type { EntryName, PlannedChange, PlanPreview } from '../control/sync-reports.ts';
import type { DeviceContext } from '../service.ts';
import { inSlices } from '../slices.ts';
import { TableReader } from '../tables/table-reader.ts';
import { applySnapshot, isSynchronized, mergeEntries } from './intake.ts';
import { Reconciler } from './reconciler.ts';
import { Statuses } from './reports.ts';

/** Plays a reconciliation through on a copy of the ledger, against a fresh reading of the switch. */
export async function previewPlan(
  device: DeviceContext,
  original: Ledger,
  entries: Entry[],
  { merge = false, remove = [] }: { merge?: boolean; remove?: EntryName[] } = {},
): Promise<PlanPreview> {
  const ledger = original.fork();
  const reconciler = new Reconciler(device, ledger, new TableReader(device, ledger));
  // The copy has to know of entries that have expired before it can tell them from those that the edit changes.
  await reconciler.read();
  if (merge) await mergeEntries(device, ledger, entries, 0);
  else await applySnapshot(device, ledger, { revision: 0, entries, retired: [], known: true, damaged: false });
  const now = ledger.now();
  await inSlices(entries, (entry) => isSynchronized(entry) && ledger.claims.renew(entry, now));
  await inSlices(remove, (name) => ledger.claims.set(name, undefined, 0));
  await reconciler.read();
  const { dangling } = ledger.draft();
  await reconciler.read((kind) => kind !== 'flow' && dangling.has(kind));

  const written = new NameMap<EntryName>();
  const stages: PlannedChange[][] = [];
  // What one plan frees or makes possible shows only in the next.
  for (let planned = true; planned; ) {
    const accepted = ledger.accept(ledger.draft());
    planned = accepted.length > 0;
    for (const stage of accepted) {
      const described: PlannedChange[] = [];
      await inSlices(stage, (mod) => {
        described.push(describeMod(mod, device.version));
        if (mod.action !== 'remove') written.set(mod.item, mod.item);
      });
      stages.push(described);
      ledger.outcomes.begin(stage);
      ledger.outcomes.pretend(stage);
    }
  }
  const statuses = new Statuses(ledger);
  const changed = statuses.page({ entries: [...written.values()], state: 'installed', limit: 0 }).total;
  const unchanged = statuses.count().installed - changed;
  return { stages, problems: statuses.page({ state: 'failed' }).entries, unchanged };
}
