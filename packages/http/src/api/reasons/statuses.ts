import type { ConfigTree } from '@weir/datastore';
import type { DeviceControl, EntryStatus } from '@weir/engine/control';
import type { Inventory } from '../../common/services.ts';
import { nameOf } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { explain, switchFacts } from './examine.ts';

/** Failed entries of one answer that get their cause in words: as many as fit the largest page. */
const MAX_EXPLAINED = 10_000;

/** The device, with the cause of each failure in words wherever it reports statuses. */
export function withReasons(
  device: DeviceControl,
  node: string,
  config: ConfigTree,
  inventory: Inventory,
): DeviceControl {
  async function explained(
    statuses: EntryStatus[],
    isWanted: (status: EntryStatus) => boolean,
  ): Promise<EntryStatus[]> {
    const wanted = statuses.flatMap((status, at) => (isWanted(status) ? at : [])).slice(0, MAX_EXPLAINED);
    if (wanted.length === 0) return statuses;
    const known = await Promise.all([
      switchFacts(inventory, node),
      Promise.all(wanted.map((at) => config.get({ node, ...nameOf(statuses[at]) }))),
    ]).catch(() => undefined);
    // The statuses stand without the words, should config or the switch's features be out of reach.
    if (!known) return statuses;
    const [facts, documents] = known;
    const result = [...statuses];
    await forEachYielding(wanted.entries(), ([index, at]) => {
      result[at] = explain(statuses[at], documents[index], facts);
    });
    return result;
  }
  async function explainedPage<Page extends { entries: EntryStatus[] }>(page: Page): Promise<Page> {
    return { ...page, entries: await explained(page.entries, ({ state }) => state === 'failed') };
  }
  return {
    ...device,
    status: async (query) => explainedPage(await device.status(query)),
    settle: async (...args) => explainedPage(await device.settle(...args)),
    async preview(...args) {
      const plan = await device.preview(...args);
      // Only what the switch has refused before is sure to be in config as the plan has it.
      return { ...plan, problems: await explained(plan.problems, ({ error }) => error !== undefined) };
    },
  };
}
