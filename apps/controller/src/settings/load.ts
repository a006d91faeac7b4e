import { dirname, resolve } from 'node:path';
import { nearestName } from '@weir/model/text';
import type { Command } from 'commander';
import { readSettingsFile } from './file.ts';
import { typedFlags } from './flags.ts';
import { SETTING_NAMES, SETTINGS, type SettingName, type Settings, variableName } from './table.ts';
import { type Given, text } from './values.ts';

/** Read by the client commands and the tests. */
const OTHER_VARIABLES = ['config', 'url', 'user', 'password', 'token', 'ca', 'corpus'].map(variableName);

type Environment = Record<string, string | undefined>;

/** Flags override variables, which override the file. An error's message names the setting and where it was set. */
export async function loadSettings(command: Command, environment: Environment = process.env): Promise<Settings> {
  const flags = typedFlags(command);
  const named = flags.get('config') ?? (environment.WEIR_CONFIG || undefined);
  const file = named === undefined ? undefined : resolve(text(named));
  const inFile = file === undefined ? new Map<string, Given>() : await readSettingsFile(file);

  const read = (name: SettingName): unknown => {
    const sources: [Given | undefined, string, string][] = [
      [flags.get(name), `--${name}`, '.'],
      [environment[variableName(name)] || undefined, variableName(name), '.'],
      [inFile.get(name), `"${name}" in ${file}`, dirname(file ?? '.')],
      [SETTINGS[name].fallback, name, '.'],
    ];
    const [given, where, folder] = sources.find(([value]) => value !== undefined) ?? [];
    try {
      return given === undefined ? undefined : SETTINGS[name].read(given, folder as string);
    } catch (error) {
      throw new Error(`${where}: ${(error as Error).message}`);
    }
  };
  const settings = Object.fromEntries(SETTING_NAMES.map((name) => [name, read(name)])) as Settings;
  // Whoever asks only for TLS does not expect the plain ports to be open beside it.
  const wantsPlain = flags.has('openflow') || environment.WEIR_OPENFLOW || inFile.has('openflow');
  return settings['openflow-tls'].length > 0 && !wantsPlain ? { ...settings, openflow: [] } : settings;
}

/** A sentence for each WEIR_* variable that nothing reads. */
export function strayVariables(environment: Environment = process.env): string[] {
  const known = [...SETTING_NAMES.map(variableName), ...OTHER_VARIABLES];
  return Object.keys(environment)
    .filter((name) => name.startsWith('WEIR_') && !known.includes(name))
    .map((name) => {
      const nearest = nearestName(name, known);
      return `${name} is not a setting and is ignored${nearest ? `; did you mean ${nearest}?` : ''}`;
    });
}
