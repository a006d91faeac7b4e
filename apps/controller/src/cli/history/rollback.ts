import type { Api } from '@weir/http/api';
import { Client } from '../client.ts';
import { reportOutcomes } from '../config/write.ts';
import { printJson, printLine } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { DEFAULT_ENTRIES, describeCounts, printChanges } from './changes.ts';
import type { HistoryOptions } from './history.ts';

export interface RollbackOptions extends HistoryOptions {
  dryRun?: boolean;
  /** Seconds. */
  wait: number;
  requireConnected?: boolean;
}

export async function rollback(target: number, options: RollbackOptions): Promise<void> {
  const client = new Client(options);
  const { device, limit = DEFAULT_ENTRIES, json } = options;
  const path = `history/${target}/rollback`;
  const subject = device === undefined ? 'config' : `the config of ${device}`;
  const unchanged = `Nothing to do: ${subject} is as it was at revision ${target}.`;

  if (options.dryRun) {
    const query = { device, limit, 'dry-run': true };
    const plan = await withProgress(
      () => 'Planning',
      () => client.call<Api<'RollbackPlan'>>('POST', path, { query }),
    );
    if (json) return printJson(plan);
    if (plan.deviceCount === 0) return printLine(unchanged);
    printChanges(plan);
    return printLine(`Returning ${subject} to revision ${target} means ${describeCounts(plan)}. Nothing was changed.`);
  }

  const waitMs = options.wait * 1000;
  const reply = await withProgress(
    () => 'Rolling back',
    () => client.call<Api<'Written'>>('POST', path, { waitMs, query: { device, wait: waitMs || undefined } }),
  );
  if (json) printJson(reply);
  else if (reply.devices?.length === 0) printLine(unchanged);
  else printLine(`Revision ${reply.revision} has ${subject} as it was at revision ${target}.`);
  reportOutcomes(reply.devices ?? [], options);
}
