import { nearestName } from '@weir/model/text';
import { SETTING_NAMES, type SettingName } from './table.ts';
import { type Given, kebabCase, readTextFile } from './values.ts';

/** The size of a settings file with its aliases written out. */
export const MAX_SETTINGS_BYTES = 16 * 1024 * 1024;

/** The settings in a YAML or JSON file. Every scalar stays text, so a 64-bit number is exact. */
export async function readSettingsFile(file: string): Promise<Map<string, Given>> {
  const { parseYaml } = await import('../yaml.ts');
  const text = readTextFile(file);
  let content: unknown;
  try {
    content = parseYaml(text, MAX_SETTINGS_BYTES) ?? {};
  } catch (error) {
    throw new Error(`${file}: ${(error as Error).message}`);
  }
  if (typeof content !== 'object' || Array.isArray(content)) {
    throw new Error(`${file}: expected a mapping of setting names to values`);
  }

  const settings = new Map<string, Given>();
  for (const [key, value] of Object.entries(content as Record<string, Given | null>)) {
    const name = key === 'apps' ? 'app' : kebabCase(key);
    if (!SETTING_NAMES.includes(name as SettingName)) {
      const nearest = nearestName(name, SETTING_NAMES);
      throw new Error(
        `${file}: ${JSON.stringify(key)} is not a setting${nearest ? `; did you mean "${nearest}"?` : ''}`,
      );
    }
    if (settings.has(name)) throw new Error(`${file}: "${name}" is set twice`);
    if (value !== null) settings.set(name, value);
  }
  return settings;
}
