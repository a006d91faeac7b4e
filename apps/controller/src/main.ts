import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { onlySettings } from './cli/word-order.ts';
import { prepareExit } from './exit.ts';
import { addSettingFlags } from './settings/flags.ts';
import { loadSettings } from './settings/load.ts';

const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));

const exit = prepareExit();

const program = new Command('weir')
  .description('An OpenFlow 1.0 and 1.3 controller. Without a command, it runs the controller.')
  .version(version)
  .enablePositionalOptions()
  .configureOutput({ outputError: (message, write) => write(oneLine(message.replace(/^error: /, ''))) });

addSettingFlags(program).action(async () => {
  const settings = await loadSettings(program);
  const { serve } = await import('./serve.ts');
  await serve(settings);
  await exit(0);
});

// The controller starts sooner without the other commands' code.
const typed = process.argv.slice(2);
const words = onlySettings(program, typed) ? typed : (await import('./cli/index.ts')).addCommands(program, typed);

try {
  await program.parseAsync(words, { from: 'user' });
} catch (error) {
  process.stderr.write(oneLine((error as Error)?.message ?? String(error)), () => exit(1));
}

function oneLine(message: string): string {
  return `weir: ${message.trim().replace(/\s*\n\s*/g, ' ')}\n`;
}
