import { electionKey } from '@weir/engine/control';
import { type Route, route } from './route.ts';

export const applicationRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/applications',
    summary: 'The applications, in the order in which they see events. Their own routes are under /apps/NAME.',
    reply: 'ApplicationList',
    async handle({ services, controller }) {
      const described = (await services.applications.list()).map(async ({ name, scope, cookies }) => ({
        name,
        scope,
        cookies: cookies.map(String),
        member: scope === 'network' ? ((await controller.owner(electionKey(name)))?.name ?? null) : null,
      }));
      return await Promise.all(described);
    },
  }),
];
