import type { ConfigTree, Entry } from '@weir/datastore';
import {
  DeviceError,
  type EntryStatus,
  type StatusPage,
  type StatusQuery,
  type SyncSummary,
} from '@weir/engine/control';
import { RestconfError } from '@weir/model';
import { forDevices } from '../common/fan-out.ts';
import { choice, text } from '../common/query.ts';
import type { Services } from '../common/services.ts';
import { compareIds } from '../members/inventory.ts';
import { ABSENT_REASON, UNOWNED_REASON, unlessAbsent } from './absence.ts';
import { isoTime } from './devices.ts';
import { configuredNodes, isProgrammable } from './entries/stored.ts';
import { DEFAULT_PAGE_SIZE, ENTRY_STATES, PAGING, TABLE } from './paging.ts';
import { type Route, route } from './route.ts';
import type { Api } from './types.ts';

function describeSummary(node: string, summary: SyncSummary): Api<'Summary'> {
  const { pending, installed, failed, expired, mode, busy, reconciledAt, lastError } = summary;
  const time = reconciledAt === undefined ? undefined : isoTime(reconciledAt);
  return { node, connected: true, pending, installed, failed, expired, mode, busy, reconciledAt: time, lastError };
}

/** With no synchronizer to ask, everything in config is pending. `trouble` is why a connected device has none. */
async function summaryFromConfig(config: ConfigTree, node: string, trouble?: string): Promise<Api<'Summary'>> {
  const { flow, group, meter } = await config.count({ node });
  const counts = { pending: flow + group + meter, installed: 0, failed: 0, expired: 0 };
  return { node, connected: trouble !== undefined, ...counts, busy: false, lastError: trouble };
}

async function summaryOf(services: Services, node: string): Promise<Api<'Summary'>> {
  const { config } = services.datastore;
  try {
    const summary = await unlessAbsent(services.device(node).summary());
    return summary ? describeSummary(node, summary) : await summaryFromConfig(config, node);
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    return summaryFromConfig(config, node, error.message);
  }
}

async function statusFromConfig(config: ConfigTree, node: string, query: StatusQuery): Promise<StatusPage> {
  const { state = 'pending', offset = 0, limit = DEFAULT_PAGE_SIZE } = query;
  const selected = (entry: Entry): boolean =>
    (['kind', 'table', 'id'] as const).every((part) => query[part] === undefined || query[part] === entry[part]);
  const entries: EntryStatus[] = [];
  let total = 0;
  if (state !== 'pending') return { total, entries };
  for await (const page of config.read({ node })) {
    for (const { kind, table, id } of page.filter(selected).filter(isProgrammable)) {
      if (total++ >= offset && entries.length < limit) entries.push({ kind, table, id, state, reason: ABSENT_REASON });
    }
  }
  return { total, entries };
}

/** An absent switch that config does not know either is most likely a typing error. */
export async function requireConfigured(config: ConfigTree, node: string): Promise<void> {
  if ((await config.get({ node, kind: 'node', table: 0, id: '' })) !== undefined) return;
  throw new RestconfError('data-missing', `${node} is neither connected nor configured`);
}

export const syncRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/devices/:id/status',
    summary: 'The install status of each configured entry.',
    query: {
      kind: choice('Only entries of this kind.', ['flow', 'group', 'meter']),
      table: TABLE,
      id: text('Only entries with this id.'),
      state: choice('Only entries in this state.', ENTRY_STATES),
      ...PAGING,
    },
    reply: 'StatusPage',
    async handle({ services, params: { id }, query }) {
      const { config } = services.datastore;
      const selection = { offset: 0, limit: DEFAULT_PAGE_SIZE, ...query };
      if (query.table !== undefined) selection.kind ??= 'flow';
      const live = await unlessAbsent(services.device(id).status(selection));
      if (!live) await requireConfigured(config, id);
      const { total, entries } = live ?? (await statusFromConfig(config, id, selection));
      return { total, offset: selection.offset, connected: live !== undefined, entries };
    },
  }),
  route({
    method: 'GET',
    path: '/api/devices/:id/summary',
    summary: "How many of a device's entries are in each state.",
    reply: 'Summary',
    async handle({ services, params: { id } }) {
      const summary = await summaryOf(services, id);
      if (!summary.connected) await requireConfigured(services.datastore.config, id);
      return summary;
    },
  }),
  route({
    method: 'GET',
    path: '/api/summaries',
    summary: 'The summary of every connected or configured device.',
    reply: 'SummaryList',
    async handle({ services }) {
      const { config } = services.datastore;
      const owned = new Map((await services.inventory.devices()).map(({ device }) => [device.id, device.owned]));
      const nodes = [...new Set([...owned.keys(), ...(await configuredNodes(config))])].sort(compareIds);
      // Looking for the owner of each of thousands of ownerless devices would take minutes.
      return forDevices(nodes, (node) =>
        owned.get(node)
          ? summaryOf(services, node)
          : summaryFromConfig(config, node, owned.has(node) ? UNOWNED_REASON : undefined),
      );
    },
  }),
  route({
    method: 'POST',
    path: '/api/devices/:id/reconcile',
    summary: 'Read the switch afresh, make it equal to config, and try refused and expired entries again.',
    reply: 'Summary',
    handle: async ({ services, params: { id } }) => describeSummary(id, await services.device(id).reconcile()),
  }),
  route({
    method: 'DELETE',
    path: '/api/devices/:id/retired',
    summary: 'Forget the deletions that wait for a switch, such as one that will not come back.',
    reply: 'none',
    async handle({ services, params: { id } }) {
      await services.datastore.config.forgetRetired(id, Number.MAX_SAFE_INTEGER);
    },
  }),
];
