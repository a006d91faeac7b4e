import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';
import type { RouteAccess } from '../common/services.ts';
import { type Caller, type HttpSettings, hasCredentials } from '../common/settings.ts';
import { allowOrigin } from './cors.ts';
import { hashToken } from './credentials.ts';
import type { MemberKey } from './member-key.ts';
import { createOriginCheck } from './origin.ts';
import { Passwords } from './passwords.ts';
import type { Sessions } from './sessions.ts';
import { sendSignInPage } from './sign-in.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set on every route that is neither public nor between members. */
    caller: Caller;
  }
}

export interface GuardOptions {
  settings: HttpSettings;
  limits: HttpLimits;
  sessions: Sessions;
  memberKey: MemberKey;
}

const ANYBODY: Caller = { name: null, role: 'admin' };
const TICKET_HOLDER: Caller = { name: null, role: 'read-only' };

/** Guards every route, known or not, before its body is read. A route is open only by saying `access: 'public'`. */
export function guardRoutes(app: FastifyInstance, { settings, limits, sessions, memberKey }: GuardOptions): void {
  const checkOrigin = createOriginCheck(settings);
  const passwords = new Passwords(settings.users, limits);
  const tokens = new Map<string, Caller>(
    settings.tokens.map(({ name, role, tokenHash }) => [tokenHash, { name, role }]),
  );

  function identify(request: FastifyRequest): Caller | undefined | Promise<Caller | undefined> {
    if (!hasCredentials(settings)) return ANYBODY;
    if (request.routeOptions.config.hasTicket?.(request)) return TICKET_HOLDER;
    const { scheme, value } = authorizationOf(request);
    if (scheme === 'bearer') return tokens.get(hashToken(value));
    if (scheme === 'basic' && settings.users.length > 0) return passwords.check(value, request.ip);
    return sessions.find(request);
  }

  app.decorateRequest('caller');
  app.addHook('onRequest', async (request, reply) => {
    if (checkOrigin(request.headers) === 'other site' && allowOrigin(request, reply)) return reply;
    const declared = request.routeOptions.config.access;
    if (declared === 'public') return;
    if (declared === 'member') {
      const { scheme, value } = authorizationOf(request);
      if (scheme === 'member' && (await memberKey.matches(value))) return;
      reply.header('www-authenticate', 'Member realm="weir"');
      throw new HttpError(401, 'access-denied', 'this route is for cluster members');
    }
    const caller = await identify(request);
    if (!caller) return challenge(request, reply);
    request.caller = caller;
    if (caller.role !== 'admin' && accessOf(request) !== 'read') {
      throw new HttpError(403, 'access-denied', 'the read-only role cannot change anything');
    }
  });
}

function authorizationOf(request: FastifyRequest): { scheme: string; value: string } {
  const [scheme, value = ''] = (request.headers.authorization ?? '').split(/ +/, 2);
  return { scheme: scheme.toLowerCase(), value };
}

function accessOf(request: FastifyRequest): RouteAccess {
  const declared = request.routeOptions.config.access;
  if (typeof declared === 'function') return declared(request);
  return declared ?? (['GET', 'HEAD', 'OPTIONS'].includes(request.method) ? 'read' : 'write');
}

function challenge(request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { accept, authorization, 'sec-fetch-site': site, 'x-requested-with': requester } = request.headers;
  const opensConsole = ['/', '/index.html'].includes(request.routeOptions.url ?? '') && accept?.includes('text/html');
  // A Basic challenge would make a browser open its own dialog over the page.
  const fromPage = opensConsole || requester === 'weir-console' || site === 'same-origin';
  reply.header('www-authenticate', fromPage ? 'Bearer realm="weir"' : 'Basic realm="weir", charset="UTF-8"');
  if (opensConsole) return sendSignInPage(reply);
  const message = authorization ? 'the credentials are not valid' : 'credentials are needed: Basic or a bearer token';
  throw new HttpError(401, 'access-denied', message);
}
