import type { Application } from './api.ts';

/** Settings as a file or a flag gives them: mappings and lists, with text for every single value. */
export type GivenSettings = Record<string, unknown>;

const BOOLEANS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

/** What `app.settings` holds. An error names the setting, as in `app-settings: guard.limit: expected a number`. */
export function settingsOf(application: Application<unknown>, given: GivenSettings = {}): unknown {
  const { name, settings } = application;
  try {
    if (typeof settings !== 'function') return settings === undefined ? given : read(settings, given, name, false);
  } catch (error) {
    throw new Error(`app-settings: ${(error as Error).message}`);
  }
  try {
    return settings(given);
  } catch (error) {
    throw new Error(`app-settings: ${name}: ${(error as Error)?.message ?? error}`);
  }
}

/** Reads `given` as a value of the same type as `model`. Within a list no key has a default, so each is `required`. */
function read(model: unknown, given: unknown, path: string, required: boolean): unknown {
  const expected = (what: string): never => {
    throw new Error(
      `${path}: expected ${what}, got ${given === null ? 'nothing' : JSON.stringify(given).slice(0, 80)}`,
    );
  };
  if (model === undefined || model === null) return given;
  if (Array.isArray(model)) {
    const items = typeof given === 'string' ? given.split(',').flatMap((item) => item.trim() || []) : (given ?? []);
    if (!Array.isArray(items)) return expected('a list');
    return items.map((item, index) => read(model[0], item, `${path}[${index}]`, true));
  }
  if (typeof model === 'object') {
    if (typeof given !== 'object' || Array.isArray(given)) return expected('a mapping');
    return readMapping(model as GivenSettings, (given ?? {}) as GivenSettings, path, required);
  }
  if (typeof given !== 'string') return expected('a single value');
  const text = given.trim();
  if (typeof model === 'number') return text !== '' && Number.isFinite(+text) ? +text : expected('a number');
  if (typeof model === 'bigint') return /^(-?\d+|0x[\da-f]+)$/i.test(text) ? BigInt(text) : expected('a whole number');
  return typeof model === 'boolean' ? (BOOLEANS.get(text.toLowerCase()) ?? expected('true or false')) : given;
}

/** `max-ports`, `max_ports` and `maxPorts` are one key. */
const fold = (key: string): string => key.replace(/[-_\s]/g, '').toLowerCase();

function readMapping(model: GivenSettings, given: GivenSettings, path: string, required: boolean): GivenSettings {
  const keys = Object.keys(model);
  if (keys.length === 0) return given;
  const values = new Map<string, unknown>();
  for (const [typed, value] of Object.entries(given)) {
    const key = keys.includes(typed) ? typed : keys.find((known) => fold(known) === fold(typed));
    if (key === undefined)
      throw new Error(`${path} has no setting ${JSON.stringify(typed)}; it has ${keys.join(', ')}`);
    if (values.has(key)) throw new Error(`${path}.${key} is set twice`);
    values.set(key, read(model[key], value, `${path}.${key}`, required));
  }
  const missing = required ? keys.find((key) => !values.has(key)) : undefined;
  if (missing !== undefined) throw new Error(`${path} lacks ${missing}`);
  return { ...model, ...Object.fromEntries(values) };
}
