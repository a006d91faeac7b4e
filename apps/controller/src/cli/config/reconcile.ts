import type { Api } from '@weir/http/api';
import { Client, type ClientOptions, devicePath } from '../client.ts';
import { connectedIds, NO_DEVICES } from '../commands/inventory.ts';
import { EXIT, Failure } from '../failure.ts';
import { printJson, printNote } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { type Column, printTable } from '../output/table.ts';

const AT_ONCE = 8;

const COLUMNS: Column<Api<'Summary'>>[] = [
  { title: 'DEVICE', cell: (summary) => summary.node },
  { title: 'INSTALLED', numeric: true, cell: (summary) => summary.installed },
  { title: 'PENDING', numeric: true, cell: (summary) => summary.pending },
  {
    title: 'FAILED',
    numeric: true,
    cell: (summary) => summary.failed,
    style: ({ failed }) => (failed ? 'red' : undefined),
  },
  {
    title: 'RESULT',
    cell: ({ lastError, failed, pending }) => lastError ?? (failed + pending > 0 ? 'incomplete' : 'equal to config'),
  },
];

export async function reconcile(named: string[], options: ClientOptions): Promise<void> {
  const client = new Client(options);
  const ids = named.length > 0 ? [...new Set(named)] : await connectedIds(client);
  const queue = ids.values();
  const results = new Map<string, Api<'Summary'> | Failure>();

  // One device that fails does not keep the others from being repaired.
  async function work(): Promise<void> {
    for (const id of queue) {
      try {
        results.set(id, await client.call<Api<'Summary'>>('POST', devicePath(id, 'reconcile')));
      } catch (error) {
        if (!(error instanceof Failure) || error.exitCode === EXIT.denied) throw error;
        results.set(id, error);
      }
    }
  }

  await withProgress(
    () => `Reconciled ${results.size} of ${ids.length} devices`,
    () => Promise.all(Array.from({ length: AT_ONCE }, work)),
  );
  const summaries = ids
    .map((id) => results.get(id))
    .filter((result): result is Api<'Summary'> => !(result instanceof Failure));
  if (options.json) printJson(summaries);
  else if (summaries.length > 0) printTable(COLUMNS, summaries);
  else if (ids.length === 0) printNote(NO_DEVICES);

  if (summaries.some(({ failed }) => failed > 0)) process.exitCode = EXIT.differs;
  else if (summaries.some(({ pending, lastError }) => pending > 0 || lastError)) process.exitCode = EXIT.unconfirmed;
  for (const [id, result] of results) {
    if (!(result instanceof Failure)) continue;
    printNote(`weir: ${result.message.includes(id) ? '' : `${id}: `}${result.message}`);
    process.exitCode = result.exitCode;
  }
}
