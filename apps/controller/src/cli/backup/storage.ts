import type { Totals } from '@weir/datastore/backup';
import type { DatastoreOptions, Log } from '@weir/datastore/server';
import type { Command } from 'commander';
import { loadSettings } from '../../settings/load.ts';
import { datastoreOptions } from '../../settings/parts.ts';
import { EXIT, Failure } from '../failure.ts';
import { plural, printNote } from '../output/print.ts';

/** Whatever ends a command is reported as its error, so only what it outlasts is worth a line. */
export const commandLog: Log = {
  info: () => {},
  warn: (fields, message) => 'reason' in fields || printNote(`weir: ${message} ${JSON.stringify(fields)}`),
  error: (_fields, message) => printNote(`weir: ${message}`),
};

export async function storageOf(command: Command): Promise<DatastoreOptions> {
  try {
    return datastoreOptions(await loadSettings(command));
  } catch (error) {
    throw new Failure(EXIT.badInput, (error as Error).message);
  }
}

export const placeOf = ({ directory, etcd }: DatastoreOptions): string => (etcd ? `${etcd.prefix} in etcd` : directory);

export function describeTotals({ entries, retired, values }: Totals): string {
  const deletions = plural(retired, 'pending deletion');
  return `${plural(entries, 'entry', 'entries')}, ${deletions} and ${plural(values, 'shared value')}`;
}
