import { hash } from 'node:crypto';
import { FIELDS, type Flow, flowKey, type MatchField, normalizeMatch, type Version } from '@weir/openflow';
import type { ConfigRow } from './config-index.ts';
import { compile } from './notation.ts';
import { forEachYielding } from './yielding.ts';

const DERIVED = /^f-[\da-f]{16}$/;

function spell(entry: MatchField): string {
  if (entry.field !== 'unknown') {
    const { space, code } = FIELDS[entry.field];
    return `${space}.${code}=${entry.value}/${entry.mask ?? ''}`;
  }
  const hex = (bytes: Uint8Array = new Uint8Array()): string => Buffer.from(bytes).toString('hex');
  return `${entry.experimenter ?? entry.oxmClass}.${entry.code}=${hex(entry.value)}/${hex(entry.mask)}`;
}

/**
 * The id of a flow that was given none. These ids are stored, so they depend only on what is fixed for good: the table,
 * the priority, and the wire numbers and values of the match in its normal form.
 */
export function derivedId({ tableId, priority, match }: Pick<Flow, 'tableId' | 'priority' | 'match'>): string {
  const fields = normalizeMatch(match, 4).map(spell).sort();
  return `f-${hash('sha256', `${tableId} ${priority} ${fields.join(' ')}`).slice(0, 16)}`;
}

export function isDerivedId(id: string): boolean {
  return DERIVED.test(id);
}

/** A flow's identity on a switch of this version. Undefined if the version cannot express its match. */
export function identityOf(flow: Flow, version: Version): string | undefined {
  try {
    return flowKey(flow, version);
  } catch {
    return undefined;
  }
}

/** The ids of these rows of config, by the identities of the flows that they make. */
export async function idsByIdentity(rows: ConfigRow[], version: Version): Promise<Map<string | undefined, string>> {
  const ids = new Map<string | undefined, string>();
  await forEachYielding(rows, (row) => {
    const compiled = compile(row, version);
    for (const flow of 'flows' in compiled ? compiled.flows : []) ids.set(identityOf(flow, version), row.id);
  });
  ids.delete(undefined);
  return ids;
}
