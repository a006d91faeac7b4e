import { defineScalarTag, FAILSAFE_SCHEMA, loadAll, mergeTag, NOT_RESOLVED, YAMLException } from 'js-yaml';

const MAX_MERGED_KEYS = 10_000_000;

/** What pasting leaves behind, and the parser's own words would not point to. */
const SUSPECTS: [RegExp, string][] = [
  [/^```/, 'a Markdown fence'],
  [/^\s*\/\//, 'a // comment, where YAML has #'],
  [/\u00a0/, 'a no-break space'],
];

/**
 * The one document in `text`, or null if there is none. A scalar stays the text that was written, so YAML's own ideas
 * of `0x800`, `010`, `1e3` or a 64-bit value never change it, unless it is empty or `convert` gives it a value.
 */
export function parseYaml(text: string, maxSize: number, convert?: (plain: string) => unknown): unknown {
  const resolve = (plain: string): unknown => (/^(|~|null)$/.test(plain) ? null : (convert?.(plain) ?? NOT_RESOLVED));
  const schema = FAILSAFE_SCHEMA.withTags(
    mergeTag,
    defineScalarTag('!plain', { implicit: true, resolve, identify: () => false }),
  );
  let documents: unknown[];
  try {
    documents = loadAll(text, { schema, maxTotalMergeKeys: MAX_MERGED_KEYS }).filter((document) => document !== null);
  } catch (error) {
    if (!(error instanceof YAMLException && error.mark)) throw error;
    const { line, column } = error.mark;
    throw new Error(`${withoutContent(error.reason)} at line ${line + 1}, column ${column + 1}${suspect(text, line)}`);
  }
  if (documents.length > 1) throw new Error(`it holds ${documents.length} documents; expected one`);
  const [tree = null] = documents;
  if (expandedSize(tree) > maxSize) throw new Error(`its aliases expand to more than ${maxSize} bytes`);
  return tree;
}

/** The parser may stumble a line after the cause. */
function suspect(text: string, faultyLine: number): string {
  const lines = text.split(/\r\n?|\n/, faultyLine + 1);
  for (const line of [faultyLine, faultyLine - 1]) {
    const found = SUSPECTS.find(([pattern]) => pattern.test(lines[line] ?? ''));
    if (found !== undefined) return `; line ${line + 1} has ${found[1]}`;
  }
  return '';
}

/** These reasons repeat what was written, which may be a password that starts with `*` or `!`. */
function withoutContent(reason: string): string {
  if (reason.startsWith('unidentified alias')) return 'unidentified alias (quote a value that starts with *)';
  return /\btag\b/.test(reason) ? 'unusable tag (quote a value that starts with !)' : reason;
}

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
