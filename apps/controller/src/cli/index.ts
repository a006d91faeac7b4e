import { didYouMean } from '@weir/model/text';
import { Argument, type Command, Help, Option } from 'commander';
import { DEVICE_HELP, wholeNumber } from './arguments.ts';
import { addBackupCommands } from './backup/index.ts';
import { clientCommand, command, guarded, JSON_HELP, withUsageErrors } from './command.ts';
import type { EntryKind } from './commands/entries.ts';
import { addConfigCommands } from './config/index.ts';
import { EXIT } from './failure.ts';
import { addHistoryCommands } from './history/index.ts';
import { addNetworkCommands } from './network/index.ts';
import { addNewCommand } from './new/index.ts';
import { printNote } from './output/print.ts';
import { addTraceCommands } from './trace/index.ts';
import { commandFirst } from './word-order.ts';

const ANY_DEVICE = `${DEVICE_HELP}; by default all that are connected`;

function addEntryListing(program: Command, kind: EntryKind): void {
  const states = ['installed', 'pending', 'failed', 'expired', 'unmanaged'];
  const listing = clientCommand(program, `${kind}s`, `list ${kind}s with counters and install status`)
    .argument('[device]', ANY_DEVICE)
    .addOption(new Option('--state <state>', 'only those in this state').choices(states))
    .option('--search <text>', 'only those whose id or notation holds this text')
    .addOption(new Option('--plain', 'print only the ovs-ofctl notation').conflicts('json'))
    .action(guarded(async (device, options) => (await import('./commands/entries.ts')).entries(kind, device, options)));
  if (kind === 'flow') listing.option('--table <number>', 'only this table', wholeNumber(0, 254));
}

function addLookingCommands(program: Command): void {
  clientCommand(program, 'devices', 'list the connected switches').action(
    guarded(async (options) => (await import('./commands/inventory.ts')).devices(options)),
  );
  clientCommand(program, 'ports', 'list ports with their counters')
    .argument('[device]', ANY_DEVICE)
    .action(guarded(async (device, options) => (await import('./commands/inventory.ts')).ports(device, options)));
  for (const kind of ['flow', 'group', 'meter'] as const) addEntryListing(program, kind);
  clientCommand(program, 'counters', 'show message counters by checkpoint and type')
    .option('--by-worker', 'add a column for each worker')
    .action(guarded(async (options) => (await import('./commands/counters.ts')).counters(options)));
}

function addTools(program: Command): void {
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

  command(program, 'demo', 'run Weir on loopback with a small simulated network')
    .option('--port <number>', 'the port of the console; 0 takes a free one', wholeNumber(0, 65_535), 8181)
    .action(guarded(async (options) => (await import('./demo/demo.ts')).demo(options)));

  command(program, 'completion', 'print the script that makes a shell complete commands, options and names')
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh', 'fish']))
    .action(guarded(async (shell) => (await import('./commands/completion.ts')).printScript(shell)));
  program
    .command('complete', { hidden: true })
    .argument('[words...]')
    .action(guarded(async (words) => (await import('./commands/completion.ts')).complete(program, words)));
}

/** Without this, a mistyped command would be reported as a surplus argument to the controller. */
function refuseUnknownCommands(program: Command, [word]: string[]): void {
  const names = program
    .createHelp()
    .visibleCommands(program)
    .map((known) => known.name());
  if (word === undefined || word.startsWith('-') || word === 'complete' || names.includes(word)) return;
  printNote(`weir: unknown command "${word}"${didYouMean(word, names) || '; see weir --help'}`);
  process.exit(EXIT.badInput);
}

/** The controller's many settings would push the commands off the screen. */
function helpWithCommandsFirst(program: Command, help: Help): string {
  const sections = Help.prototype.formatHelp.call(help, program, help).trimEnd().split('\n\n');
  const { false: others = [], true: settings = [] } = Object.groupBy(sections, (text) => `${/^Options:/.test(text)}`);
  return `${[...others, ...settings.map((text) => text.replace('Options', 'Options of the controller'))].join('\n\n')}\n`;
}

/**
 * Adds every command but the controller itself, and returns the words in the order to parse them in.
 * Each command loads its code only when it runs.
 */
export function addCommands(program: Command, words: string[]): string[] {
  program.commandsGroup('Look at the network:');
  addLookingCommands(program);
  addNetworkCommands(program);

  program.commandsGroup('Find faults:');
  addTraceCommands(program);

  program.commandsGroup('Change config:');
  addConfigCommands(program);
  addHistoryCommands(program);

  program.commandsGroup('Back up and restore:');
  addBackupCommands(program);

  program.commandsGroup('Tools:');
  addNewCommand(program);
  addTools(program);

  withUsageErrors(program).helpCommand(true).configureHelp({ formatHelp: helpWithCommandsFirst });
  const ordered = commandFirst(program, words);
  refuseUnknownCommands(program, ordered);
  return ordered;
}
