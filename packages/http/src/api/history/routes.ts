import { authorOf } from '../../common/author.ts';
import { flag, integer, text } from '../../common/query.ts';
import type { Services } from '../../common/services.ts';
import { preconditions } from '../../config/conditions.ts';
import { deviceNamed } from '../naming.ts';
import { WAIT } from '../outcome.ts';
import { DEFAULT_PAGE_SIZE, PAGING } from '../paging.ts';
import { type Route, route } from '../route.ts';
import type { Api } from '../types.ts';
import { describeChanges, describeRecord, totalsOf } from './describe.ts';

/** A transaction may count changes to thousands of devices, and each of a page is read whole. */
const MAX_TRANSACTIONS = 1000;

const REVISION = integer('A revision of config.');
const DEVICE = text('Only this device: its id, or the name of a connected switch.');

async function nodeOf({ inventory }: Services, device: string | undefined): Promise<string | undefined> {
  return device === undefined ? undefined : deviceNamed(inventory, device);
}

export const historyRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/history',
    summary: 'The transactions that changed config, newest first.',
    query: {
      device: DEVICE,
      before: integer('Only revisions below this one.'),
      limit: integer(`The most transactions to return; ${DEFAULT_PAGE_SIZE} by default.`, MAX_TRANSACTIONS),
    },
    reply: 'History',
    async handle({ services, query: { device, before, limit = DEFAULT_PAGE_SIZE } }) {
      const node = await nodeOf(services, device);
      const { revision, oldest, records } = await services.datastore.history.list({ node, before, limit });
      return { revision, oldest, transactions: records.map(describeRecord) };
    },
  }),
  route({
    method: 'GET',
    path: '/api/history/:revision',
    summary: 'What the transaction that made a revision changed.',
    query: { device: DEVICE, ...PAGING },
    reply: 'TransactionDetail',
    async handle({ services, params, query: { device, offset = 0, limit = DEFAULT_PAGE_SIZE } }) {
      const revision = REVISION.read([params.revision], 'revision');
      const node = await nodeOf(services, device);
      const found = await services.datastore.history.changes(revision, { node, offset, limit });
      return { ...describeRecord(found), ...(await describeChanges(found, offset)) };
    },
  }),
  route({
    method: 'POST',
    path: '/api/history/:revision/rollback',
    summary: "Return all config, or one device's, to what it was at a revision, as one new transaction.",
    query: {
      device: DEVICE,
      'dry-run': flag('Change nothing, and answer with what would change. `offset` and `limit` page through that.'),
      wait: WAIT,
      ...PAGING,
    },
    reply: 'write',
    plan: 'RollbackPlan',
    async handle({ services, request, reply, params, query }): Promise<unknown> {
      const { history } = services.datastore;
      const target = REVISION.read([params.revision], 'revision');
      const waitMs = services.waitTime(request);
      const node = await nodeOf(services, query.device);
      if (query['dry-run']) {
        const { offset = 0, limit = DEFAULT_PAGE_SIZE } = query;
        const plan = await history.planRollback(target, { node, offset, limit });
        const changes = await describeChanges(plan, offset);
        return { dryRun: true, target, ...totalsOf(plan.nodes), ...changes } satisfies Api<'RollbackPlan'>;
      }
      const requirements = preconditions(request, { node });
      const { revision } = await history.rollback(target, node, authorOf(request), requirements);
      if (waitMs === undefined) return { revision };
      // Config may be as it was already, after an earlier rollback that the switches have not followed.
      const limit = Math.min(revision - target, MAX_TRANSACTIONS);
      const { records } = await history.list({ node, before: revision + 1, limit });
      const changed = records.filter((record) => record.revision > target).flatMap(({ nodes }) => nodes);
      const targets = Array.from(new Set(changed.map((counts) => counts.node)), (each) => ({ node: each }));
      return services.sendOutcome(reply, revision, targets, waitMs);
    },
  }),
];
