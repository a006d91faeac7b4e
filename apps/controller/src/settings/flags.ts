import { type Command, Option } from 'commander';
import { SETTING_NAMES, SETTINGS, type SettingName } from './table.ts';
import { type Given, kebabCase } from './values.ts';

/** Gives a command `--config` and the flags of these settings. Values stay text until `loadSettings` reads them. */
export function addSettingFlags(command: Command, names: readonly SettingName[] = SETTING_NAMES): Command {
  command.option('--config <FILE>', 'settings in YAML or JSON; WEIR_* variables override it, and flags override both');
  for (const name of names) {
    const { argument, fallback, help } = SETTINGS[name];
    if (argument === undefined) {
      command.addOption(new Option(`--${name}`, help).hideHelp(fallback === 'true'));
      command.addOption(new Option(`--no-${name}`, `do not: ${help}`).hideHelp(fallback !== 'true'));
      continue;
    }
    const repeatable = argument.endsWith('...');
    const notes = [repeatable && 'repeatable', fallback && `default: ${fallback}`].filter(Boolean).join('; ');
    const option = new Option(`--${name} <${argument.replace('...', '')}>`, notes ? `${help} (${notes})` : help);
    if (repeatable) option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
    command.addOption(option);
  }
  return command;
}

/** The flags that were really typed, by setting name. */
export function typedFlags(command: Command): Map<string, Given> {
  const typed = Object.entries(command.opts<Record<string, Given | boolean>>())
    .filter(([key]) => command.getOptionValueSource(key) === 'cli')
    .map(([key, value]) => [kebabCase(key), typeof value === 'boolean' ? String(value) : value] as const);
  return new Map(typed);
}
