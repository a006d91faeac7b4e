import type { SyncKind } from '@weir/engine/control';
import { RestconfError } from '@weir/model';
import { flag, text } from '../../common/query.ts';
import { tagReply } from '../../config/conditions.ts';
import { TABLE } from '../paging.ts';
import { type Route, route } from '../route.ts';
import { EFFECT, withEffect } from '../trace/routes.ts';
import { awaitEarlierWrites, selectForeign } from './adopt.ts';
import { readUpdates } from './body.ts';
import { dryRun } from './dry-run.ts';
import { exportNode } from './export.ts';
import { selectRemoval } from './removal.ts';
import { WRITE, write } from './write.ts';

const PRUNE = flag('Also remove the config of the devices that the body leaves out.');
const MERGE = flag('Plan for PATCH instead of PUT.');
const STRICT = flag('Only the flow with exactly this priority and match.');

function removalOfOne(kind: SyncKind, path: string): Route {
  return route({
    method: 'DELETE',
    path: `/api/devices/:id/${path}`,
    summary: `Remove one ${kind} from config.`,
    query: WRITE,
    reply: 'write',
    handle(call) {
      const { id: node, table = '0', entry } = call.params;
      const name = { kind, table: TABLE.read([table], 'table'), id: entry };
      return write(call, [{ node, type: 'remove', entries: [name] }], { node, ...name });
    },
  });
}

function removalByMatch(kind: SyncKind, example: string): Route {
  const match = text(`Which ones, such as \`${example}\`. It must be given; without a value it selects all.`);
  return route({
    method: 'DELETE',
    path: `/api/devices/:id/${kind}s`,
    summary: `Remove from config what ovs-ofctl del-${kind}s would remove from a switch.`,
    query: { ...WRITE, match, ...(kind === 'flow' && { strict: STRICT }) } as typeof WRITE & { match: typeof match },
    reply: 'write',
    async handle(call) {
      const { match } = call.query;
      // A URL that has lost the id of one entry must not remove them all.
      if (match === undefined)
        throw new RestconfError('invalid-value', `parameter match is missing; match= selects all ${kind}s`);
      return write(call, [await selectRemoval(call, call.params.id, kind, { ...call.query, match })]);
    },
  });
}

export const configRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/devices/:id/config',
    summary: "A device's config as PUT takes it. Entries that were written in ovs-ofctl notation are strings.",
    reply: 'WantedState',
    async handle(call) {
      const { id: node } = call.params;
      if (await tagReply(call.reply, call.services.datastore.config, { node }))
        return call.reply.code(304).send() as never;
      return { node: [await exportNode(call, node)] };
    },
  }),
  route({
    method: 'PUT',
    path: '/api/devices/:id/config',
    summary: "Replace a device's whole config, atomically.",
    query: WRITE,
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await readUpdates(call, {})),
  }),
  route({
    method: 'PATCH',
    path: '/api/devices/:id/config',
    summary: 'Write each flow, group and meter of the body over its namesake, and keep the rest.',
    query: WRITE,
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await readUpdates(call, { merge: true })),
  }),
  route({
    method: 'POST',
    path: '/api/devices/:id/plan',
    summary: "The plan for a device's wanted state. Nothing changes.",
    query: { merge: MERGE, ...EFFECT },
    body: 'WantedState',
    reply: 'Plan',
    access: 'read',
    handle: async (call) => withEffect(call, await dryRun(call.services, await readUpdates(call, call.query))),
  }),
  route({
    method: 'POST',
    path: '/api/devices/:id/adopt',
    summary: "Put the switch's foreign flows, groups and meters into config, except those of applications.",
    query: WRITE,
    reply: 'write',
    async handle(call) {
      const { id: node } = call.params;
      const unchanged = call.query['dry-run'] ? [] : [await awaitEarlierWrites(call.services, node)];
      const update = await selectForeign(call, node);
      // The synchronizer sends nothing for an entry that it has seen on the switch, so it has to look first.
      if (!call.query['dry-run']) await call.services.device(node).refreshStatistics();
      return write(call, [update], { node }, unchanged);
    },
  }),
  removalOfOne('flow', 'flows/:table/:entry'),
  removalOfOne('group', 'groups/:entry'),
  removalOfOne('meter', 'meters/:entry'),
  removalByMatch('flow', 'table=1,ip,nw_dst=10.0.0.0/8'),
  removalByMatch('group', 'group_id=1'),
  removalByMatch('meter', 'meter=1'),
  route({
    method: 'PUT',
    path: '/api/config',
    summary: 'Replace the config of each device in the body, all in one transaction.',
    query: { ...WRITE, prune: PRUNE },
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await readUpdates(call, { prune: call.query.prune })),
  }),
  route({
    method: 'PATCH',
    path: '/api/config',
    summary: "Write the body's flows, groups and meters over their namesakes, all in one transaction.",
    query: WRITE,
    body: 'WantedState',
    reply: 'write',
    handle: async (call) => write(call, await readUpdates(call, { merge: true })),
  }),
  route({
    method: 'POST',
    path: '/api/plan',
    summary: 'The plan for the wanted state of several devices. Nothing changes.',
    query: { merge: MERGE, prune: PRUNE, ...EFFECT },
    body: 'WantedState',
    reply: 'Plan',
    access: 'read',
    handle: async (call) => withEffect(call, await dryRun(call.services, await readUpdates(call, call.query))),
  }),
];
