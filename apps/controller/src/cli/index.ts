import { didYouMean } from '@weir/model/text';
import { type Command, Option } from 'commander';
import { deviceId, wholeNumber } from './arguments.ts';
import { addBackupCommands } from './backup/index.ts';
import { command, guarded } from './command.ts';
import type { EntryKind } from './commands/entries.ts';
import { EXIT } from './failure.ts';
import { printNote } from './output/print.ts';

const DEVICE = 'such as openflow:1, or its datapath id';
const JSON_HELP = 'print JSON, for scripts';

const EXIT_HELP = `
Exit status:
  0  done
  1  diff found differences, or a switch refused an entry
  2  a bad argument or file
  3  Weir or the switch cannot be reached
  4  access denied
  5  config is stored, but a switch has not confirmed it`;

function clientCommand(program: Command, name: string, description: string): Command {
  const timeout = new Option('--timeout <seconds>', 'how long to wait for Weir to answer');
  return command(program, name, description)
    .optionsGroup('Connection:')
    .addOption(new Option('--url <url>', 'where Weir serves HTTP').env('WEIR_URL').default('http://127.0.0.1:8181'))
    .addOption(new Option('--user <name[:password]>', 'the password may be in WEIR_PASSWORD').env('WEIR_USER'))
    .addOption(new Option('--token <token>', 'a bearer token').env('WEIR_TOKEN'))
    .addOption(new Option('--ca <file>', 'the certificate authority to trust for HTTPS').env('WEIR_CA'))
    .addOption(timeout.argParser(wholeNumber(1, 86_400)).default(120))
    .optionsGroup('Options:')
    .option('--json', JSON_HELP)
    .addHelpText('after', EXIT_HELP);
}

function fileCommand(program: Command, name: string, description: string): Command {
  return clientCommand(program, name, description)
    .argument('<file>', "OpenDaylight's config tree as JSON, XML or YAML; - for standard input")
    .option('--device <device>', 'the file holds tables, flows, groups or meters to merge into this device', deviceId)
    .addOption(new Option('--merge', 'keep the entries that the file does not mention').conflicts('prune'))
    .option('--prune', 'also empty the devices that the file does not mention; with --device, replace its config');
}

function addEntryListing(program: Command, kind: EntryKind): void {
  const states = ['installed', 'pending', 'failed', 'expired', 'unmanaged'];
  const listing = clientCommand(program, `${kind}s`, `list ${kind}s with counters and install status`)
    .argument('[device]', `${DEVICE}; by default all that are connected`, deviceId)
    .addOption(new Option('--state <state>', 'only those in this state').choices(states))
    .option('--search <text>', 'only those whose id or notation holds this text')
    .addOption(new Option('--plain', 'print only the ovs-ofctl notation').conflicts('json'))
    .action(guarded(async (device, options) => (await import('./commands/entries.ts')).entries(kind, device, options)));
  if (kind === 'flow') listing.option('--table <number>', 'only this table', wholeNumber(0, 254));
}

/** Without this, a mistyped command would be reported as a surplus argument to the controller. */
function refuseUnknownCommands(program: Command): void {
  program.allowExcessArguments().hook('preAction', (_program, chosen) => {
    const [word] = program.args;
    if (chosen !== program || word === undefined) return;
    const names = program.commands.map((known) => known.name());
    printNote(`weir: unknown command "${word}"${didYouMean(word, names) || '; see weir --help'}`);
    process.exit(EXIT.badInput);
  });
}

/** Adds every command but the controller itself. Each loads its code only when it runs. */
export function addCommands(program: Command): void {
  clientCommand(program, 'devices', 'list the connected switches').action(
    guarded(async (options) => (await import('./commands/inventory.ts')).devices(options)),
  );
  clientCommand(program, 'ports', 'list ports with their counters')
    .argument('[device]', `${DEVICE}; by default all that are connected`, deviceId)
    .action(guarded(async (device, options) => (await import('./commands/inventory.ts')).ports(device, options)));
  for (const kind of ['flow', 'group', 'meter'] as const) addEntryListing(program, kind);
  clientCommand(program, 'counters', 'show message counters by checkpoint and type')
    .option('--by-worker', 'add a column for each worker')
    .action(guarded(async (options) => (await import('./commands/counters.ts')).counters(options)));

  fileCommand(program, 'diff', 'show what applying a file would change').action(
    guarded(async (file, options) => (await import('./commands/config.ts')).diff(file, options)),
  );
  fileCommand(program, 'apply', "make a file the config of its devices, and wait for the switches' answers")
    .option('--wait <seconds>', 'how long to wait for the switches; 0 only stores', wholeNumber(0, 300), 120)
    .option('--require-connected', 'exit with 5 if one of the switches is not connected')
    .action(guarded(async (file, options) => (await import('./commands/config.ts')).apply(file, options)));
  clientCommand(program, 'reconcile', 'read switches afresh and make them equal to config')
    .argument('[devices...]', `${DEVICE}; by default all that are connected`, (id, ids: string[] = []) => [
      ...ids,
      deviceId(id),
    ])
    .action(guarded(async (ids, options) => (await import('./commands/reconcile.ts')).reconcile(ids, options)));

  command(program, 'decode', 'decode OpenFlow messages')
    .argument('[hex...]', 'one or more whole messages; by default from standard input')
    .option('--json', JSON_HELP)
    .action(guarded(async (words, options) => (await import('./commands/decode.ts')).decode(words, options)));

  for (const [name, run, description] of [
    ['hash-password', 'user', "ask for a password, and print the user's entry for the settings file"],
    ['new-token', 'token', 'make a bearer token, and print its entry for the settings file'],
  ] as const) {
    command(program, name, description)
      .argument('<name>', 'who it is for')
      .option('--read-only', 'give it the read-only role')
      .option('--json', JSON_HELP)
      .action(guarded(async (who, options) => (await import('./commands/credentials.ts'))[run](who, options)));
  }

  addBackupCommands(program);
  command(program, 'demo', 'run Weir on loopback with a small simulated network')
    .option('--port <number>', 'the port of the console; 0 takes a free one', wholeNumber(0, 65_535), 8181)
    .action(guarded(async (options) => (await import('./demo/demo.ts')).demo(options)));

  program.helpCommand(true);
  refuseUnknownCommands(program);
}
