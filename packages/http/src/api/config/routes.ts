import type { SyncKind } from '@weir/engine/control';
import { flag, type QuerySpec } from '../../common/query.ts';
import { WAIT } from '../outcome.ts';
import { TABLE } from '../paging.ts';
import { type Call, type Route, route } from '../route.ts';
import { dryRun } from './dry-run.ts';
import { type Edit, type EditOptions, operationOf, readEdits, targetOf } from './edit.ts';

const WRITE = { 'dry-run': flag('Change nothing, and answer with the plan.'), wait: WAIT };
const PRUNE = flag('Also remove the config of the devices that the body leaves out.');
const MERGE = flag('Plan for PATCH instead of PUT.');

function editsOf({ request, services, params }: Omit<Call<QuerySpec>, 'query'>, options: EditOptions): Promise<Edit[]> {
  return readEdits(request, services.datastore.config, { ...options, node: params.id });
}

/** All edits are one transaction. */
async function write({ services, request, reply, query }: Call<typeof WRITE>, edits: Edit[]): Promise<unknown> {
  const waitMs = services.waitTime(request);
  if (query['dry-run']) return dryRun(services, edits);
  // Nothing but names is kept through the wait, which can be long.
  const targets = waitMs === undefined ? [] : edits.map(targetOf);
  const { revision } = await services.datastore.config.commit(edits.map(operationOf));
  return waitMs === undefined ? { revision } : services.sendOutcome(reply, revision, targets, waitMs);
}

function removal(kind: SyncKind, path: string): Route {
  return route({
    method: 'DELETE',
    path: `/api/devices/:id/${path}`,
    summary: `Remove one ${kind} from config.`,
    query: WRITE,
    reply: 'write',
    handle(call) {
      const { id: node, table = '0', entry } = call.params;
      return write(call, [{ node, type: 'remove', name: { kind, table: TABLE.read([table], 'table'), id: entry } }]);
    },
  });
}

export const configRoutes: Route[] = [
  route({
    method: 'PUT',
    path: '/api/devices/:id/config',
    summary: "Replace a device's whole config, atomically.",
    query: WRITE,
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await editsOf(call, {})),
  }),
  route({
    method: 'PATCH',
    path: '/api/devices/:id/config',
    summary: 'Write each flow, group and meter of the body over its namesake, and keep the rest.',
    query: WRITE,
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await editsOf(call, { merge: true })),
  }),
  route({
    method: 'POST',
    path: '/api/devices/:id/plan',
    summary: "The plan for a device's wanted state. Nothing changes.",
    query: { merge: MERGE },
    body: 'WantedState',
    reply: 'Plan',
    access: 'read',
    handle: async (call) => dryRun(call.services, await editsOf(call, call.query)),
  }),
  removal('flow', 'flows/:table/:entry'),
  removal('group', 'groups/:entry'),
  removal('meter', 'meters/:entry'),
  route({
    method: 'PUT',
    path: '/api/config',
    summary: 'Replace the config of each device in the body, all in one transaction.',
    query: { ...WRITE, prune: PRUNE },
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await editsOf(call, { prune: call.query.prune })),
  }),
  route({
    method: 'PATCH',
    path: '/api/config',
    summary: "Write the body's flows, groups and meters over their namesakes, all in one transaction.",
    query: WRITE,
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await editsOf(call, { merge: true })),
  }),
  route({
    method: 'POST',
    path: '/api/plan',
    summary: 'The plan for the wanted state of several devices. Nothing changes.',
    query: { merge: MERGE, prune: PRUNE },
    body: 'WantedState',
    reply: 'Plan',
    access: 'read',
    handle: async (call) => dryRun(call.services, await editsOf(call, call.query)),
  }),
];
