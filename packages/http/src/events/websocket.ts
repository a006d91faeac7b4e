import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Writable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { WebSocket } from 'ws';
import { HttpError } from '../common/http-error.ts';
import { http } from '../common/node-http.ts';
import type { StreamOptions } from '../common/services.ts';
import { type EventFormat, framesOf } from './outlet.ts';

/** Readers have nothing to say. */
const MAX_MESSAGE_BYTES = 4096;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

/** Stands for the messages that a slow reader has lost. */
const GAP = [''];

const upgrades = new WeakSet<IncomingMessage>();

/** Other upgrades, such as Java's offer of HTTP/2, stay ordinary requests. */
export function asksForWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

/** Sends requests for a WebSocket through the routes, and so through their guard, like any other. */
export function routeUpgrades(app: FastifyInstance): void {
  app.server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
    socket.on('error', () => socket.destroy()).unshift(head);
    const response = new http.ServerResponse(request);
    response.shouldKeepAlive = false;
    try {
      response.assignSocket(socket);
    } catch {
      // The reply to an earlier request on this connection is still under way.
      socket.destroy();
      return;
    }
    response.once('finish', () => socket.destroySoon());
    upgrades.add(request);
    app.routing(request, response);
  });
}

/** One message for each frame. The clients know no notice of lost events, so a gap closes the connection. */
export function webSocketMessages(options: StreamOptions, keepAliveMs: number): EventFormat {
  return {
    open: accept,
    opening: [],
    keepAlive: [],
    keepAliveMs,
    missed: () => GAP,
    events: async (events) => (await framesOf(options, events)).map(({ data }) => data),
  };
}

async function accept(reply: FastifyReply): Promise<Writable> {
  const request = reply.request.raw;
  if (!upgrades.has(request)) {
    reply.header('upgrade', 'websocket');
    throw new HttpError(426, 'invalid-value', 'this location is a WebSocket');
  }
  // Loaded on first use, to keep it out of the start-up time.
  const { WebSocketServer } = await import('ws');
  const server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: MAX_MESSAGE_BYTES });
  const { socket } = request;
  let client: WebSocket | undefined;
  reply.hijack();
  // With no client to verify it answers at once, with the handshake or a refusal.
  server.handleUpgrade(request, socket, Buffer.alloc(0), (accepted) => (client = accepted));
  if (!client) return new Writable().destroy();
  const writer = writerOf(client);
  socket.once('close', () => writer.destroy());
  return writer;
}

/** Takes lists of messages. An empty list is a ping. */
function writerOf(client: WebSocket): Writable {
  const writer = new Writable({
    objectMode: true,
    highWaterMark: 1,
    write(messages: string[], _encoding, done) {
      if (messages === GAP) {
        client.close(TRY_AGAIN_LATER, 'events were dropped because the reader was too slow');
        writer.destroy();
      } else if (messages.length === 0) client.ping(undefined, undefined, () => done());
      else
        for (const [index, text] of messages.entries()) client.send(text, () => index + 1 < messages.length || done());
    },
    destroy(_error, done) {
      client.close(GOING_AWAY);
      done(null);
    },
  });
  client.on('error', () => writer.destroy());
  return writer;
}
