import type { Server } from 'node:http';
import type { AddressInfo, Server as Listener, Socket } from 'node:net';
import type { MessagePort } from 'node:worker_threads';
import type { Datastore } from '@weir/datastore';
import type { Controller } from '@weir/engine/control';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { guardRoutes } from '../access/guard.ts';
import { bracketed, checkBindAddress } from '../access/origin.ts';
import { Sessions } from '../access/sessions.ts';
import { serveApi } from '../api/index.ts';
import { HTTP_LIMITS, type HttpLimits } from '../common/limits.ts';
import type { HttpSettings } from '../common/settings.ts';
import { nameSilentMembers, serveMembers } from '../members/routes.ts';
import { registerOdlRoutes } from '../restconf/index.ts';
import { createApp } from './app.ts';
import { serveApplications } from './application-routes.ts';
import { createBackend } from './backend.ts';
import { readBodies } from './body.ts';
import { type ConsoleFile, serveConsole } from './console-files.ts';
import { serveMonitoring } from './monitoring.ts';
import { boundReplies } from './replies.ts';
import { listenForWebSockets } from './stream-port.ts';

export interface HttpServerOptions {
  settings: HttpSettings;
  datastore: Datastore;
  controller: Controller;
  /** To the engine's registry of applications. */
  applications?: MessagePort;
  log: Logger;
  consoleFiles: Record<string, ConsoleFile>;
  limits?: Partial<HttpLimits>;
}

export interface HttpServer {
  url: string;
  /** Every route that is served, with fastify's `:name` and `*` in its path. */
  routes: { method: string; path: string }[];
  /** Ends the streams, gives open requests a moment to finish, and closes every connection. */
  close(): Promise<void>;
}

export async function startHttpServer(options: HttpServerOptions): Promise<HttpServer> {
  const { datastore, controller, log } = options;
  const settings = { ...options.settings };
  checkBindAddress(settings);
  const limits = { ...HTTP_LIMITS, ...options.limits };
  const { app, routes, replies } = createApp(settings, limits, log);
  const backend = createBackend({ settings, limits, datastore, controller, applications: options.applications, log });
  const { services, members, memberKey, streams } = backend;
  const sessions = new Sessions(limits);

  guardRoutes(app, { settings, limits, sessions, memberKey });
  readBodies(app, settings.maxBodyBytes, limits);
  boundReplies(app, limits);
  if (settings.clustered) nameSilentMembers(app, members);
  serveMonitoring(app, { controller, datastore, members, replies, streams });
  serveConsole(app, options.consoleFiles);
  serveApi(app, { services, controller, members, sessions });
  serveApplications(app, services.applications, limits);
  if (settings.clustered) serveMembers(app, backend.memberRoutes);
  app.register(async (scope) => registerOdlRoutes(scope, services));

  const sockets = trackSockets(app.server);
  let webSockets: Listener | undefined;
  try {
    if (settings.webSocketPort !== undefined) {
      await app.ready();
      webSockets = await listenForWebSockets(app, settings.host, settings.webSocketPort);
      settings.webSocketPort = (webSockets.address() as AddressInfo).port;
    }
    await app.listen({ host: settings.host, port: settings.port });
  } catch (error) {
    webSockets?.close();
    backend.close();
    throw error;
  }

  const { port } = app.server.address() as AddressInfo;
  return {
    url: `${settings.tls ? 'https' : 'http'}://${bracketed(settings.host)}:${port}`,
    routes,
    async close() {
      webSockets?.close();
      backend.endStreams();
      await drain(app, sockets, limits.shutdownMs);
      for (const socket of sockets) socket.destroySoon();
      backend.close();
    },
  };
}

/** Node's own list leaves out connections that have not finished their TLS handshake. */
function trackSockets(server: Server): Set<Socket> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  return sockets;
}

const IDLE_SWEEP_MS = 20;

async function drain(app: FastifyInstance, sockets: Set<Socket>, graceMs: number): Promise<void> {
  const deadline = performance.now() + graceMs;
  const sweep = setInterval(() => {
    app.server.closeIdleConnections();
    for (const socket of sockets) if (socket.bytesRead === 0 || performance.now() > deadline) socket.destroy();
  }, IDLE_SWEEP_MS);
  await app.close().finally(() => clearInterval(sweep));
}
