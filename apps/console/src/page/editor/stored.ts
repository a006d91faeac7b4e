// One entry of config as a RESTCONF resource, whose entity tag keeps two editors from overwriting each other.
import type { Api } from '@weir/http/api';
import { ApiError, call } from '../api.ts';
import type { Data } from './document.ts';

const WAIT_MS = 30_000;

export type EntryKind = 'flow' | 'group' | 'meter';

/** The member that holds each kind's id. */
export const ID_MEMBERS = { flow: 'id', group: 'group-id', meter: 'meter-id' } as const;

export interface EntryName {
  kind: EntryKind;
  /** Only a flow has one. */
  table: string | undefined;
  id: string;
}

/** An entry as it was last read. `tag` is undefined if config did not hold it. */
export interface Stored {
  name: EntryName;
  tag: string | undefined;
  data?: Data;
}

export function nameOf(kind: EntryKind, data: Data): EntryName {
  return {
    kind,
    table: kind === 'flow' ? String(data.table_id ?? 0) : undefined,
    id: String(data[ID_MEMBERS[kind]] ?? ''),
  };
}

export function isSameName(one: EntryName, other: EntryName): boolean {
  return one.id === other.id && one.table === other.table;
}

function urlOf(device: string, { kind, table, id }: EntryName): string {
  const list = kind === 'flow' ? `table=${encodeURIComponent(table ?? 0)}/flow` : kind;
  return `rests/data/opendaylight-inventory:nodes/node=${encodeURIComponent(device)}/flow-node-inventory:${list}=${encodeURIComponent(id)}`;
}

export async function readStored(device: string, name: EntryName, signal?: AbortSignal): Promise<Stored> {
  try {
    const { body, headers } = await call<Record<string, Data[]>>('GET', urlOf(device, name), {
      query: { content: 'config' },
      signal,
    });
    return { name, tag: headers.get('etag') ?? '*', data: Object.values(body)[0][0] };
  } catch (error) {
    // A setting makes absent data a 409, as in OpenDaylight.
    if (error instanceof ApiError && [404, 409].includes(error.status)) return { name, tag: undefined };
    throw error;
  }
}

/** Writes the entry or, without `data`, removes it. Fails with 412 unless config still holds what was read. */
export async function writeStored(device: string, { name, tag }: Stored, data?: Data): Promise<Api<'Written'>> {
  const headers: Record<string, string> = tag === undefined ? { 'if-none-match': '*' } : { 'if-match': tag };
  const body = data && { [`flow-node-inventory:${name.kind}`]: [data] };
  return (
    await call<Api<'Written'>>(data ? 'PUT' : 'DELETE', urlOf(device, name), {
      query: { wait: WAIT_MS },
      headers,
      body,
    })
  ).body;
}
