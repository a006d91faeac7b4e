// js-yaml, not the settings' `yaml`, which takes ten times as long on a file of many flows.
import { defineScalarTag, FAILSAFE_SCHEMA, loadAll, mergeTag, NOT_RESOLVED, YAMLException } from 'js-yaml';

const MAX_MERGED_KEYS = 10_000_000;

/**
 * Only what JSON would spell the same way becomes a number. Everything else reaches the server as the text that was
 * written, so YAML's own ideas of `0x800`, `010`, `1e3` or a 64-bit value never change it.
 */
function plainValue(text: string): unknown {
  if (/^(0|-?[1-9]\d{0,14})$/.test(text)) return Number(text);
  if (text === 'true' || text === 'false') return text === 'true';
  return /^(|~|null)$/.test(text) ? null : NOT_RESOLVED;
}

const SCHEMA = FAILSAFE_SCHEMA.withTags(
  mergeTag,
  defineScalarTag('!plain', { implicit: true, resolve: plainValue, identify: () => false }),
);

/** About how long the value is with its aliases written out. A collection that holds itself is endless. */
function expandedSize(value: unknown, known = new Map<object, number>()): number {
  if (typeof value !== 'object' || value === null) return String(value).length + 1;
  let size = known.get(value);
  if (size === undefined) {
    known.set(value, Number.POSITIVE_INFINITY);
    size = Object.entries(value).reduce((sum, [key, item]) => sum + key.length + expandedSize(item, known), 1);
    known.set(value, size);
  }
  return size;
}

function parse(text: string): unknown[] {
  try {
    return loadAll(text, { schema: SCHEMA, maxTotalMergeKeys: MAX_MERGED_KEYS });
  } catch (error) {
    if (!(error instanceof YAMLException && error.mark)) throw error;
    throw new Error(`${error.reason} at line ${error.mark.line + 1}, column ${error.mark.column + 1}`);
  }
}

/** An empty value becomes an empty container, as in `drop-action:`. */
export function yamlToJson(text: string, maxSize: number): string {
  const documents = parse(text).filter((document) => document !== null);
  if (documents.length !== 1) throw new Error(`it holds ${documents.length} documents; expected one`);
  const [tree] = documents;
  if (typeof tree !== 'object') throw new Error('expected a mapping, such as "nodes:"');
  if (expandedSize(tree) > maxSize) throw new Error(`its aliases expand to more than ${maxSize} bytes`);
  return JSON.stringify(tree, (_key, value) => value ?? {});
}
