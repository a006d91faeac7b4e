import { sectionOf } from '../config/sections.ts';
import { isSecret } from '../config/steps.ts';
import type { Entry, EntryKind } from '../config/types.ts';
import { newerFormat } from '../sqlite/database.ts';

/** The file is not a whole export of this format. */
export class BadExportError extends Error {
  override readonly name = 'BadExportError';
}

/** What an export holds. Its last line repeats these, which is how a file that was cut short is recognised. */
export interface Totals {
  entries: number;
  retired: number;
  values: number;
}

/** An export is the header and then these, each as one line of JSON. */
export type Line =
  { type: 'value'; name: string; value: string } | ({ type: 'entry' | 'retired' } & Entry) | ({ type: 'end' } & Totals);

/** An export holds neither checksums nor history, so its format is not the databases', and earlier versions read it. */
const FORMAT = 1;
const MAGIC = 'weir-config';
export const HEADER = JSON.stringify({ type: MAGIC, format: FORMAT });

export function checkHeader(text: string, source: string): void {
  const header = parseObject(text);
  if (header?.type !== MAGIC || typeof header.format !== 'number') {
    const hint = 'to load flows in OpenDaylight\'s notation, use "weir apply"';
    throw new BadExportError(`${source} was not made by "weir export"; ${hint}`);
  }
  if (header.format !== FORMAT) throw new BadExportError(newerFormat(source, header.format, FORMAT).message);
}

/** Throws an error that says what is wrong with the line. */
export function parseLine(text: string): Line {
  const line = parseObject(text);
  if (line === undefined) throw new Error('it is not a whole JSON object');
  const field = <T>(name: string, type: 'string' | 'number'): T => {
    if (typeof line[name] !== type) throw new Error(`"${name}" must be a ${type}`);
    return line[name] as T;
  };
  const { type } = line;
  switch (type) {
    case 'value': {
      const name = field<string>('name', 'string');
      if (isSecret(name)) throw new Error(`${JSON.stringify(name)} is a secret, which an export cannot hold`);
      return { type, name, value: field('value', 'string') };
    }
    case 'entry':
    case 'retired': {
      const entry: Entry = {
        node: field('node', 'string'),
        kind: field<EntryKind>('kind', 'string'),
        table: field('table', 'number'),
        id: field('id', 'string'),
        document: field('document', 'string'),
      };
      checkEntry(entry, type === 'retired');
      return { type, ...entry };
    }
    case 'end':
      return {
        type,
        entries: field('entries', 'number'),
        retired: field('retired', 'number'),
        values: field('values', 'number'),
      };
    default:
      throw new Error('"type" must be entry, retired, value or end');
  }
}

function checkEntry({ kind, table, id, document }: Entry, retired: boolean): void {
  sectionOf(kind, table);
  if (kind === 'node' || kind === 'table') {
    if (retired) throw new Error(`a ${kind} cannot be retired`);
    if (id !== '') throw new Error(`"id" must be empty for a ${kind}`);
  }
  if (parseObject(document) === undefined) throw new Error('"document" must hold a JSON object');
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
