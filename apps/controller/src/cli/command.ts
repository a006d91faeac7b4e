import type { Command } from 'commander';
import { EXIT, Failure } from './failure.ts';
import { printNote } from './output/print.ts';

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
      printNote(`weir: ${error instanceof Error ? error.message : error}`);
      process.exitCode = error instanceof Failure ? error.exitCode : EXIT.unavailable;
    }
  };
}

/** A subcommand whose usage errors are one line and status 2. */
export function command(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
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
