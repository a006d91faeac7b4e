import { once } from 'node:events';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { DatastoreError } from '@weir/datastore';
import { exportConfig, type Output, type Totals } from '@weir/datastore/backup';
import type { Command } from 'commander';
import { EXIT, Failure } from '../failure.ts';
import { printNote } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { commandLog, describeTotals, placeOf, storageOf } from './storage.ts';

export async function exportTo(file: string, command: Command): Promise<void> {
  const storage = await storageOf(command);
  let written = 0;
  const produce = (output: Output): Promise<Totals> =>
    exportConfig(
      storage,
      (text) => {
        written += text.length;
        return output(text);
      },
      commandLog,
      { skipDamaged: command.opts().skipDamaged },
    );
  try {
    const totals = await withProgress(
      () => `exporting: ${Math.round(written / 2 ** 20)} MiB written`,
      () => (file === '-' ? produce(toStandardOutput) : intoFile(file, produce)),
    );
    printNote(`exported ${describeTotals(totals)} from ${placeOf(storage)}`);
  } catch (error) {
    if (error instanceof DatastoreError && error.code === 'missing') throw new Failure(EXIT.badInput, error.message);
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall === undefined ? error : new Failure(EXIT.badInput, `cannot write ${file}: ${message.split(',')[0]}`);
  }
}

async function toStandardOutput(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** An earlier backup of the same name is replaced only by a whole one that is on disk. */
async function intoFile(file: string, produce: (output: Output) => Promise<Totals>): Promise<Totals> {
  const existing = await stat(file).catch(() => undefined);
  if (existing !== undefined && !existing.isFile()) {
    await using pipe = await open(file, 'w');
    return await produce((text) => writeFile(pipe, text));
  }
  const target = existing === undefined ? file : await realpath(file);
  const draft = `${target}.${process.pid}.partial`;
  try {
    await using handle = await open(draft, 'w', existing?.mode);
    const totals = await produce((text) => writeFile(handle, text));
    await handle.sync();
    await rename(draft, target);
    return totals;
  } finally {
    await rm(draft, { force: true });
  }
}
