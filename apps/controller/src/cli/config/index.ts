import { type Command, Option } from 'commander';
import { DEVICE_HELP, wholeNumber } from '../arguments.ts';
import { clientCommand, guarded } from '../command.ts';

function fileCommand(program: Command, name: string, description: string): Command {
  return clientCommand(program, name, description)
    .argument('<file>', "OpenDaylight's config tree as JSON, XML or YAML; - for standard input")
    .option('--device <device>', 'the file holds tables, flows, groups or meters to merge into this device')
    .addOption(new Option('--merge', 'keep the entries that the file does not mention').conflicts('prune'))
    .option('--prune', 'also empty the devices that the file does not mention; with --device, replace its config');
}

export function addConfigCommands(program: Command): void {
  fileCommand(program, 'diff', 'show what applying a file would change').action(
    guarded(async (file, options) => (await import('./apply.ts')).diff(file, options)),
  );
  fileCommand(program, 'apply', "make a file the config of its devices, and wait for the switches' answers")
    .option('--wait <seconds>', 'how long to wait for the switches; 0 only stores', wholeNumber(0, 300), 120)
    .option('--require-connected', 'exit with 5 if one of the switches is not connected')
    .action(guarded(async (file, options) => (await import('./apply.ts')).apply(file, options)));
  clientCommand(program, 'reconcile', 'read switches afresh and make them equal to config')
    .argument('[devices...]', `${DEVICE_HELP}; by default all that are connected`)
    .action(guarded(async (ids, options) => (await import('./reconcile.ts')).reconcile(ids, options)));
}
