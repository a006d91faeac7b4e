import { createReadStream } from 'node:fs';
import { userInfo } from 'node:os';
import { DatastoreError } from '@weir/datastore';
import { BadExportError, importConfig } from '@weir/datastore/backup';
import type { Command } from 'commander';
import { EXIT, Failure, unreadable } from '../failure.ts';
import { printNote } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { commandLog, describeTotals, placeOf, storageOf } from './storage.ts';

export async function importFrom(file: string, command: Command): Promise<void> {
  const storage = await storageOf(command);
  const source = file === '-' ? 'standard input' : file;
  let read = 0;
  let reading = true;
  async function* input(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
        read += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw unreadable(source, error);
    }
    reading = false;
  }

  try {
    const totals = await withProgress(
      () => (reading ? `checking ${source}: ${Math.round(read / 2 ** 20)} MiB read` : `storing in ${placeOf(storage)}`),
      () => importConfig(storage, input(), { source, replace: command.opts().replace, user: localUser() }, commandLog),
    );
    printNote(`imported ${describeTotals(totals)} into ${placeOf(storage)}`);
  } catch (error) {
    if (error instanceof BadExportError) throw new Failure(EXIT.badInput, error.message);
    if (!(error instanceof DatastoreError && error.code === 'exists')) throw error;
    throw new Failure(EXIT.badInput, `${error.message}; add --replace to overwrite it`);
  }
}

/** The history names whoever ran the command. In a container the user id may have no name. */
function localUser(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
}
