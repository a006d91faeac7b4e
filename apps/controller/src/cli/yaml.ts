import { parseYaml } from '../yaml.ts';

/** Only what JSON would spell the same way becomes a number. Everything else reaches the server as text. */
function plainValue(text: string): number | boolean | undefined {
  if (/^(0|-?[1-9]\d{0,14})$/.test(text)) return Number(text);
  return text === 'true' || text === 'false' ? text === 'true' : undefined;
}

/** An empty value becomes an empty container, as in `drop-action:`. */
export function yamlToJson(text: string, maxSize: number): string {
  const tree = parseYaml(text, maxSize, plainValue);
  if (tree === null) throw new Error('it holds 0 documents; expected one');
  if (typeof tree !== 'object') throw new Error('expected a mapping, such as "nodes:"');
  return JSON.stringify(tree, (_key, value) => value ?? {});
}
