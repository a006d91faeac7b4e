import { type Command, Option } from 'commander';
import { DEVICE_HELP, wholeNumber } from '../arguments.ts';
import { clientCommand, guarded } from '../command.ts';
import { assumeOption, effectOption } from '../trace/index.ts';

const EXAMPLES = {
  flow: ['in_port=1,actions=output:2', 'in_port=1'],
  group: ['group_id=1,type=all,bucket=output:2', 'group_id=1'],
  meter: ['meter=1,kbps,band=type=drop,rate=1000', 'meter=1'],
};

function waiting(command: Command): Command {
  return command
    .option('--wait <seconds>', 'how long to wait for the switches; 0 only stores', wholeNumber(0, 300), 120)
    .option('--require-connected', 'exit with 5 if one of the switches is not connected')
    .option('--safe', 'store nothing if a pair of known hosts would lose each other');
}

function fileCommand(program: Command, name: string, description: string): Command {
  return clientCommand(program, name, description)
    .argument('<file>', "ovs-ofctl notation, or OpenDaylight's config tree as JSON, XML or YAML; - for standard input")
    .option('--device <device>', 'the file holds tables, flows, groups or meters to merge into this device')
    .addOption(new Option('--merge', 'keep the entries that the file does not mention').conflicts('prune'))
    .option('--prune', 'also empty the devices that the file does not mention; with --device, replace its config')
    .addOption(assumeOption());
}

function deviceCommand(program: Command, name: string, description: string): Command {
  return waiting(clientCommand(program, name, description))
    .argument('<device>', DEVICE_HELP)
    .option('--dry-run', 'change nothing, and show the plan')
    .addOption(effectOption())
    .addOption(assumeOption());
}

function addEntryCommands(program: Command, kind: keyof typeof EXAMPLES): void {
  const [entry, selection] = EXAMPLES[kind];
  const adding = deviceCommand(program, `add-${kind}`, `put a ${kind} into config, and wait for the switch`)
    .argument(`<${kind}...>`, `in ovs-ofctl notation, such as ${entry}`)
    .action(guarded(async (id, words, options) => (await import('./entries.ts')).add(kind, id, words, options)));
  const removing = deviceCommand(program, `del-${kind}s`, `remove ${kind}s from config, and wait for the switch`)
    .argument('[match...]', `which ones, such as ${selection}; by default all`)
    .action(guarded(async (id, words, options) => (await import('./entries.ts')).remove(kind, id, words, options)));
  if (kind !== 'flow') return;
  adding.option('--id <id>', 'its id in config; by default one made from its table, priority and match');
  removing.option('--strict', 'only the flow with exactly this priority and match');
}

export function addConfigCommands(program: Command): void {
  for (const kind of ['flow', 'group', 'meter'] as const) addEntryCommands(program, kind);
  clientCommand(program, 'config', 'print config in a form that apply takes')
    .argument('[device]', `${DEVICE_HELP}; by default all that have config`)
    .action(guarded(async (id, options) => (await import('./show.ts')).showConfig(id, options)));
  fileCommand(program, 'diff', 'show what applying a file would change')
    .addOption(effectOption())
    .action(guarded(async (file, options) => (await import('./apply.ts')).diff(file, options)));
  waiting(
    fileCommand(program, 'apply', "make a file the config of its devices, and wait for the switches' answers"),
  ).action(guarded(async (file, options) => (await import('./apply.ts')).apply(file, options)));
  deviceCommand(program, 'adopt', 'put what a switch already holds into config, without sending it anything').action(
    guarded(async (id, options) => (await import('./entries.ts')).adopt(id, options)),
  );
  clientCommand(program, 'reconcile', 'read switches afresh and make them equal to config')
    .argument('[devices...]', `${DEVICE_HELP}; by default all that are connected`)
    .action(guarded(async (ids, options) => (await import('./reconcile.ts')).reconcile(ids, options)));
}
