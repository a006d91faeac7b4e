import type { DeviceControl, EntryState, EntryStatus, StatusQuery, SyncKind } from '@weir/engine/control';
import { formatInstructions, formatMatch, type Version } from '@weir/openflow';
import { ABSENT_REASON, UNOWNED_REASON, unlessAbsent } from '../absence.ts';
import { type ConfigRow, searchTextOf } from '../entries/config-index.ts';
import { type Notation, notationOf } from '../entries/notation.ts';
import { compareRows } from '../entries/row.ts';
import { keyOf, nameOf } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { DEFAULT_PAGE_SIZE } from '../paging.ts';
import { examine, factsOf } from '../reasons/examine.ts';
import type { SwitchFacts } from '../reasons/finding.ts';
import type { ApiContext } from '../route.ts';
import { requireConfigured } from '../sync.ts';
import type { Api } from '../types.ts';
import { type PolledRow, polledRows, type Reading } from './polled.ts';

export interface ListingQuery {
  table?: number;
  id?: string;
  state?: EntryState | 'unmanaged';
  search?: string;
  offset?: number;
  limit?: number;
}

type ListedRow = ConfigRow | PolledRow;

/** One row of a page, with all that is known of it. */
export interface Listed {
  row: ListedRow;
  notation: Notation;
  entry: Api<'Entry'>;
}

export type Listing = Omit<Api<'EntryPage'>, 'entries'> & { listed: Listed[] };

/** One page of a device's flows, groups or meters: config, joined with the last poll and the install status. */
export async function listEntries(
  { services, indexes }: ApiContext,
  node: string,
  kind: SyncKind,
  query: ListingQuery,
): Promise<Listing> {
  const { offset = 0, limit = DEFAULT_PAGE_SIZE } = query;
  const snapshot = await services.inventory.device(node, { flows: kind === 'flow' });
  if (!snapshot) await requireConfigured(services.datastore.config, node);
  const facts = factsOf(node, snapshot);
  const device = snapshot?.device.owned ? services.device(node) : undefined;

  const index = await indexes.of(node);
  const polled = snapshot ? polledRows(snapshot, kind) : [];
  const foreign = polled.filter((row) => !index.holds(row));
  const inState = await selectByState(await index.rows(kind), foreign, { kind, ...query }, device);
  const rows = await selectByContent(inState, query, facts.version);

  const page = rows.slice(offset, offset + limit);
  const statuses = await statusesOf(device, { entries: page.filter(isConfigured).map(nameOf) });
  const ids = new Set(page.map(({ id }) => id));
  const listedAs = Map.groupBy(
    polled.filter(({ id }) => ids.has(id)),
    keyOf,
  );
  const unowned = device ? undefined : UNOWNED_REASON;
  const fallback = { state: 'pending', reason: snapshot ? unowned : ABSENT_REASON } as const;
  const listed: Listed[] = [];
  await forEachYielding(page, (row) => {
    const readings = (listedAs.get(keyOf(row)) ?? []).map((polledRow) => polledRow.read());
    listed.push(join(row, readings, statuses?.get(keyOf(row)) ?? fallback, facts));
  });
  return { total: rows.length, offset, connected: snapshot !== undefined, listed };
}

function isConfigured(row: ListedRow): row is ConfigRow {
  return 'document' in row;
}

async function statusesOf(
  device: DeviceControl | undefined,
  query: StatusQuery,
): Promise<Map<string, EntryStatus> | undefined> {
  const page = device && (await unlessAbsent(device.status({ ...query, limit: Number.MAX_SAFE_INTEGER })));
  return page && new Map(page.entries.map((status) => [keyOf(status), status]));
}

async function selectByState(
  configured: ConfigRow[],
  foreign: PolledRow[],
  { kind, table, state }: ListingQuery & { kind: SyncKind },
  device: DeviceControl | undefined,
): Promise<ListedRow[]> {
  if (state === 'unmanaged') return foreign.sort(compareRows);
  if (state === undefined) return foreign.length > 0 ? [...configured, ...foreign].sort(compareRows) : configured;
  const statuses = await statusesOf(device, { kind, table, state });
  if (!statuses) return state === 'pending' ? configured : [];
  return configured.filter((row) => statuses.has(keyOf(row)));
}

async function selectByContent(rows: ListedRow[], query: ListingQuery, version: Version): Promise<ListedRow[]> {
  const named = rows.filter(({ table, id }) => table === (query.table ?? table) && id === (query.id ?? id));
  const needle = query.search?.trim().toLowerCase();
  if (!needle) return named;
  const found: ListedRow[] = [];
  await forEachYielding(named, (row) => {
    const text = isConfigured(row) ? searchTextOf(row, version) : row.read().text.toLowerCase();
    if (text.includes(needle) || row.id.toLowerCase().includes(needle)) found.push(row);
  });
  return found;
}

function join(
  row: ListedRow,
  readings: Reading[],
  { state, reason, error }: Pick<EntryStatus, 'state' | 'reason' | 'error'>,
  facts: SwitchFacts,
): Listed {
  const configured = isConfigured(row);
  const notation = configured ? notationOf(row, facts.version) : readings[0];
  const warnings = configured ? examine(row, facts).warnings : [];
  const entry: Api<'Entry'> = {
    id: row.id,
    text: notation.text,
    configured,
    onSwitch: readings.length > 0,
    ...(configured ? { state, reason: notation.problem ?? reason, error } : { state: 'unmanaged' }),
    warnings: warnings.length > 0 ? warnings : undefined,
    counters: sumCounters(readings),
    config: configured ? JSON.parse(row.document) : null,
  };
  return { row, notation, entry };
}

/** One config flow can be two on the switch. */
function sumCounters(readings: Reading[]): Api<'Entry'>['counters'] {
  const all = readings.flatMap(({ counters }) => counters ?? []);
  if (all.length === 0) return null;
  return {
    packets: String(all.reduce((sum, { packetCount }) => sum + packetCount, 0n)),
    bytes: String(all.reduce((sum, { byteCount }) => sum + byteCount, 0n)),
    durationSeconds: all[0].durationSec,
  };
}

export function describeListedFlow({ row, notation: { flow }, entry }: Listed): Api<'Flow'> {
  const { id, ...rest } = entry;
  return {
    id,
    table: row.table,
    priority: row.priority,
    cookie: String(flow?.cookie ?? entry.config?.cookie ?? 0),
    match: flow ? formatMatch(flow.match) : '',
    actions: flow ? formatInstructions(flow.instructions) : '',
    ...rest,
  };
}
