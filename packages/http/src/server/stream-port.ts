import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { routeUpgrades } from '../events/websocket.ts';

/** Old clients expect the draft's WebSockets on a port of their own. It leads to the same routes and the same guard. */
export async function listenForWebSockets(app: FastifyInstance, host: string, port: number): Promise<Server> {
  routeUpgrades(app);
  const listener = createServer({ noDelay: true }, (socket) => app.server.emit('connection', socket));
  listener.maxConnections = app.server.maxConnections;
  await once(listener.listen(port, host), 'listening');
  return listener;
}
