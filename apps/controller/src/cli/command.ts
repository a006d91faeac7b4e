import { type Command, Option } from 'commander';
import { wholeNumber } from './arguments.ts';
import { EXIT, Failure } from './failure.ts';
import { printNote } from './output/print.ts';

export const JSON_HELP = 'print JSON, for scripts';

const EXIT_HELP = `
Exit status:
  0  done
  1  diff, trace or check found something, or a switch or --safe refused a change
  2  a bad argument or file
  3  Weir or the switch cannot be reached
  4  access denied
  5  config is stored, but a switch has not confirmed it`;

function report(error: unknown): void {
  printNote(`weir: ${error instanceof Error ? error.message : error}`);
  process.exitCode = error instanceof Failure ? error.exitCode : EXIT.unavailable;
}

/** Turns whatever goes wrong in a command into one line and an exit status. */
export function guarded<Arguments extends unknown[]>(
  run: (...rest: Arguments) => Promise<void>,
): (...rest: Arguments) => Promise<void> {
  return async (...rest) => {
    // A reader such as `head` may leave early.
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') printNote(`weir: cannot write the output: ${error.message}`);
      process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.unavailable);
    });
    try {
      await run(...rest);
    } catch (error) {
      report(error);
    }
  };
}

/** Makes a command's usage errors one line and status 2. */
export function withUsageErrors(subject: Command): Command {
  return subject
    .configureOutput({
      outputError: (text) =>
        printNote(
          `weir: ${text
            .trim()
            .replace(/^error: /, '')
            .replaceAll('\n', ' ')}`,
        ),
    })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT.badInput));
}

/** A command that needs no running controller. */
export function command(program: Command, name: string, description: string): Command {
  return withUsageErrors(program.command(name).description(description));
}

/**
 * A command that talks to a running controller. An argument or option whose value the help calls `device` or `devices`
 * may be typed as a name, and reaches the action as an id.
 */
export function clientCommand(program: Command, name: string, description: string): Command {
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
    .addHelpText('after', EXIT_HELP)
    .hook('preAction', async (_hooked, chosen) => {
      try {
        await (await import('./names.ts')).resolveDevices(chosen);
      } catch (error) {
        report(error);
        process.exit();
      }
    });
}
