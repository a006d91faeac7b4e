import type { Command } from 'commander';
import { addSettingFlags } from '../../settings/flags.ts';
import { STORAGE_SETTINGS } from '../../settings/parts.ts';
import { command, guarded } from '../command.ts';

/** These two open the data folder or etcd themselves, so they take the controller's settings and need no controller. */
export function addBackupCommands(program: Command): void {
  const exporting = command(program, 'export', 'write all config to a backup file; the controller may be running')
    .argument('[file]', 'the file to write; - for standard output', '-')
    .option('--skip-damaged', 'export what can be read of damaged config, and name the rest')
    .action(guarded(async (file) => (await import('./export.ts')).exportTo(file, exporting)));

  const importing = command(program, 'import', 'load a backup file into a data folder that is not in use, or into etcd')
    .argument('<file>', 'a file made by export; - for standard input')
    .option('--replace', 'overwrite config that is there already, removing what the file does not hold')
    .action(guarded(async (file) => (await import('./import.ts')).importFrom(file, importing)));

  for (const each of [exporting, importing]) addSettingFlags(each, STORAGE_SETTINGS);
}
