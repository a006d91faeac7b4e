import type { Command } from 'commander';
import { DEVICE_HELP, wholeNumber } from '../arguments.ts';
import { clientCommand, guarded } from '../command.ts';

const LIMIT = wholeNumber(1, Number.MAX_SAFE_INTEGER);

export function addHistoryCommands(program: Command): void {
  clientCommand(program, 'history', 'list the changes to config, or show one')
    .argument('[device|revision]', 'a device to list the changes of, or the number of a revision to show')
    .option('--device <device>', `only this device: ${DEVICE_HELP}`)
    .option('--limit <number>', 'the most to print; by default 20 revisions, or 1000 entries of one', LIMIT)
    .action(guarded(async (word, options) => (await import('./history.ts')).history(word, options)));

  clientCommand(program, 'rollback', "return config to an earlier revision, and wait for the switches' answers")
    .argument(
      '<revision>',
      'the revision to return to, as weir history lists it',
      wholeNumber(0, Number.MAX_SAFE_INTEGER),
    )
    .option('--device <device>', 'return only this device')
    .option('--dry-run', 'change nothing, and show what would change')
    .option('--limit <number>', 'the most entries that a dry run prints; by default 1000', wholeNumber(1, 10_000))
    .option('--wait <seconds>', 'how long to wait for the switches; 0 only stores', wholeNumber(0, 300), 120)
    .option('--require-connected', 'exit with 5 if one of the switches is not connected')
    .action(guarded(async (revision, options) => (await import('./rollback.ts')).rollback(revision, options)));
}
