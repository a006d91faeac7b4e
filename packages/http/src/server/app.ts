import type { IncomingMessage, Server } from 'node:http';
import Fastify, { type FastifyHttpOptions, type FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';
import { pathOfUrl } from '../common/query.ts';
import type { HttpSettings } from '../common/settings.ts';
import { asksForWebSocket } from '../events/websocket.ts';
import { createErrorHandler, refuseConnection } from './errors.ts';

export interface App {
  app: FastifyInstance;
  routes: { method: string; path: string }[];
  /** Replies so far, by status code. */
  replies: Map<number, number>;
}

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
};

/** No route has a fastify schema. Saying so saves loading two compilers at start. */
function noCompiler(): never {
  throw new Error('routes check their own input and have no fastify schema');
}

/** A fastify instance with its limits, error replies and request log, and no routes yet. */
export function createApp(settings: HttpSettings, limits: HttpLimits, log: Logger): App {
  const handleError = createErrorHandler(limits, log);
  const transport = {
    maxHeaderSize: limits.headerBytes,
    headersTimeout: limits.headersMs,
    connectionsCheckingInterval: limits.headersMs / 2,
    shouldUpgradeCallback: (request: IncomingMessage) =>
      settings.webSocketPort !== undefined && asksForWebSocket(request),
  };
  const { tls } = settings;
  const options: FastifyHttpOptions<Server> = {
    ...(tls
      ? { https: { ...transport, cert: tls.cert, key: tls.key, handshakeTimeout: limits.headersMs } }
      : { http: transport }),
    requestTimeout: limits.requestMs,
    connectionTimeout: limits.silentConnectionMs,
    keepAliveTimeout: limits.betweenRequestsMs,
    forceCloseConnections: false,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: limits.headerBytes },
    schemaController: { compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler } },
    clientErrorHandler: (error, socket) => refuseConnection(error.code, socket, limits),
    frameworkErrors: (_error, request, reply) => {
      handleError(new HttpError(400, 'malformed-message', 'the URL has a malformed % escape'), request, reply);
    },
  };
  const app = Fastify(options);
  app.server.maxConnections = limits.connections;

  const routes: App['routes'] = [];
  app.addHook('onRoute', ({ method, url }) => {
    for (const name of [method].flat()) routes.push({ method: name, path: url });
  });
  app.addHook('onRequest', (_request, reply, done) => {
    reply.headers(COMMON_HEADERS);
    done();
  });

  const replies = new Map<number, number>();
  app.addHook('onResponse', ({ method, url, caller, routeOptions }, { statusCode: status }, done) => {
    replies.set(status, (replies.get(status) ?? 0) + 1);
    // Neither headers nor the query are logged: that is where a client would put a secret.
    const level = routeOptions.config.access === 'member' ? 'trace' : 'debug';
    log[level]({ method, path: pathOfUrl(url), status, caller: caller?.name ?? undefined }, 'request');
    done();
  });

  app.setErrorHandler(handleError);
  app.setNotFoundHandler((request, reply) => {
    const path = pathOfUrl(request.url);
    const allowed = app.supportedMethods.filter((method) => app.findRoute({ method, url: path }));
    if (allowed.length === 0) throw new HttpError(404, 'invalid-value', `nothing is served at ${path}`);
    reply.header('allow', allowed.join(', '));
    throw new HttpError(405, 'operation-not-supported', `${path} takes ${allowed.join(', ')}`);
  });
  return { app, routes, replies };
}
