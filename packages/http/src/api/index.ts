import type { FastifyInstance, FastifyRequest } from 'fastify';
import { readQuery } from '../common/query.ts';
import { applicationRoutes } from './applications.ts';
import { configRoutes } from './config/routes.ts';
import { linkStateRoute } from './console/link-state.ts';
import { logRoute } from './console/log.ts';
import { translateRoute } from './console/translate.ts';
import { deviceRoutes } from './devices.ts';
import { ConfigIndexes } from './entries/config-index.ts';
import { eventRoutes } from './events.ts';
import { FormerLinks } from './former-links.ts';
import { historyRoutes } from './history/routes.ts';
import { entryRoutes } from './listings/routes.ts';
import { deviceNamed } from './naming.ts';
import { networkRoutes } from './network.ts';
import { overviewRoutes } from './overview.ts';
import { policyRoutes } from './policy.ts';
import { type ApiContext, type Route, route } from './route.ts';
import { sessionRoutes } from './session.ts';
import { syncRoutes } from './sync.ts';
import { traceRoutes } from './trace/routes.ts';

const ROUTES: Route[] = [
  ...deviceRoutes,
  ...networkRoutes,
  ...traceRoutes,
  linkStateRoute,
  logRoute,
  translateRoute,
  ...entryRoutes,
  ...syncRoutes,
  ...configRoutes,
  ...historyRoutes,
  ...policyRoutes,
  ...overviewRoutes,
  ...applicationRoutes,
  ...eventRoutes,
  ...sessionRoutes,
  route({
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'This description.',
    reply: 'OpenApi',
    // Loaded on first use, to keep zod out of the start-up time.
    handle: async () => (await import('./openapi.ts')).describeApi(ROUTES),
  }),
];

export function serveApi(app: FastifyInstance, parts: Omit<ApiContext, 'indexes' | 'formerLinks'>): void {
  const { config, operational } = parts.services.datastore;
  const context = { ...parts, indexes: new ConfigIndexes(config), formerLinks: new FormerLinks(operational) };
  app.addHook('onClose', async () => context.formerLinks.close());
  app.addHook('onClose', async () => context.indexes.close());

  for (const definition of ROUTES) {
    const spec = definition.query ?? {};
    const byDryRun = (request: FastifyRequest): 'read' | 'write' =>
      readQuery(spec, request.query)['dry-run'] ? 'read' : 'write';
    app.route({
      method: definition.method,
      url: definition.path,
      config: { access: 'dry-run' in spec ? byDryRun : definition.access },
      async handler(request, reply) {
        const params = request.params as Record<string, string>;
        if ('id' in params) params.id = await deviceNamed(context.services.inventory, params.id);
        const query = readQuery(spec, request.query);
        const result = await definition.handle({ ...context, request, reply, params, query });
        return definition.reply === 'none' ? reply.code(204).send() : result;
      },
    });
  }
}
