import { expected, type Given, text } from './values.ts';

type Mapping = Record<string, Given>;

/** Each application's settings by its name: a mapping of mappings from a file, or `NAME.KEY=VALUE` from flags. */
export function applicationSettings(given: Given): Record<string, Mapping> {
  const byName = new Map<string, Mapping>();
  for (const part of [given].flat()) {
    for (const [name, settings] of typeof part === 'string' ? assignment(part) : Object.entries(part ?? {})) {
      if (typeof settings !== 'object' || Array.isArray(settings))
        expected(`a mapping of settings under ${name}`, settings);
      byName.set(name, { ...byName.get(name), ...settings });
    }
  }
  return Object.fromEntries(byName);
}

function assignment(given: string): [string, Mapping][] {
  if (given === '') return [];
  const [, name, key, value] = /^([^=]+)\.([^=.]+)=(.*)$/s.exec(text(given)) ?? expected('NAME.KEY=VALUE', given);
  return [[name, { [key]: value }]];
}
