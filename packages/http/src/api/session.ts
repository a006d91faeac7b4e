import type { QuerySpec } from '../common/query.ts';
import { hasCredentials } from '../common/settings.ts';
import { type Call, type Route, route } from './route.ts';
import type { Api } from './types.ts';

async function describeSession({ request, services: { settings } }: Call<QuerySpec>): Promise<Api<'Session'>> {
  return { authentication: hasCredentials(settings), ...request.caller, member: settings.member };
}

export const sessionRoutes: Route[] = [
  route({ method: 'GET', path: '/api/session', summary: 'Who is calling.', reply: 'Session', handle: describeSession }),
  route({
    method: 'POST',
    path: '/api/session',
    summary: 'Sign in: trade the Authorization header for a session cookie.',
    reply: 'Session',
    access: 'read',
    async handle(call) {
      const { request, reply, sessions } = call;
      // A cookie cannot buy its own successor, or a session would never end.
      if (request.caller.name !== null && /^(basic|bearer) /i.test(request.headers.authorization ?? '')) {
        reply.header('set-cookie', sessions.start(request, request.caller));
      }
      return describeSession(call);
    },
  }),
  route({
    method: 'DELETE',
    path: '/api/session',
    summary: 'Sign out.',
    reply: 'none',
    access: 'read',
    async handle({ request, reply, sessions }) {
      reply.header('set-cookie', sessions.end(request));
    },
  }),
];
