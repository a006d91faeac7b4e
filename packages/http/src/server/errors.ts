import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { DatastoreError, type DatastoreErrorCode } from '@weir/datastore';
import { DeviceError, type DeviceErrorCode } from '@weir/engine/control';
import { type ErrorTag, RestconfError, renderError, replyFormat } from '@weir/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';
import { http } from '../common/node-http.ts';

const DATASTORE_ERRORS: Record<DatastoreErrorCode, [number, ErrorTag]> = {
  exists: [409, 'data-exists'],
  missing: [404, 'data-missing'],
  conflict: [409, 'in-use'],
  precondition: [412, 'operation-failed'],
  gone: [410, 'data-missing'],
  full: [507, 'resource-denied'],
  unavailable: [503, 'operation-failed'],
  'too-big': [413, 'too-big'],
  unusable: [500, 'operation-failed'],
};

const DEVICE_ERRORS: Record<DeviceErrorCode, [number, ErrorTag]> = {
  'not-connected': [409, 'resource-denied'],
  'not-owner': [503, 'operation-failed'],
  disconnected: [502, 'operation-failed'],
  refused: [502, 'operation-failed'],
  timeout: [504, 'operation-failed'],
  unconfirmed: [502, 'operation-failed'],
  quota: [429, 'resource-denied'],
  unsupported: [400, 'invalid-value'],
  'bad-reply': [502, 'operation-failed'],
};

function toRefusal(error: unknown): RestconfError | undefined {
  if (error instanceof RestconfError) return error;
  if (error instanceof DatastoreError) return new HttpError(...DATASTORE_ERRORS[error.code], error.message);
  if (error instanceof DeviceError) return new HttpError(...DEVICE_ERRORS[error.code], error.message);
  return undefined;
}

type ErrorHandler = (error: unknown, request: FastifyRequest, reply: FastifyReply) => void;

export function createErrorHandler(limits: HttpLimits, log: Logger): ErrorHandler {
  return (error, request, reply) => {
    let refusal = toRefusal(error);
    if (!refusal) {
      log.error({ err: error, method: request.method, route: request.routeOptions.url }, 'a request failed');
      refusal = new HttpError(
        500,
        'operation-failed',
        "an internal error occurred; the controller's log has the cause",
      );
    }
    if (refusal.status === 429 || refusal.status === 503) reply.header('retry-after', '1');

    const { format, mediaType } = /^\/(api|apps)\//.test(request.url)
      ? ({ format: 'json', mediaType: 'application/json' } as const)
      : replyFormat(request.headers.accept, request.headers['content-type']);
    const body = Buffer.from(renderError(refusal, format));
    reply.code(refusal.status).type(mediaType).header('content-length', body.length);
    reply.send(request.raw.complete ? body : lingering(request.raw, body, limits.lingerMs));
  };
}

function unparsable(code: string, limits: HttpLimits): HttpError {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    return new HttpError(408, 'operation-failed', 'the request took too long to arrive');
  if (code !== 'HPE_HEADER_OVERFLOW')
    return new HttpError(400, 'malformed-message', `the request is not valid HTTP (${code})`);
  return new HttpError(431, 'too-big', `the URL and headers are larger than the limit of ${limits.headerBytes} bytes`);
}

/** Answers what Node's parser has refused before it became a request, and closes the connection. */
export function refuseConnection(code: string, socket: Socket, limits: HttpLimits): void {
  if (socket.writable && code !== 'ECONNRESET') {
    const refusal = unparsable(code, limits);
    const body = renderError(refusal, 'json');
    const headers = `Content-Type: application/json\r\nContent-Length: ${body.length}\r\nConnection: close`;
    socket.write(`HTTP/1.1 ${refusal.status} ${http.STATUS_CODES[refusal.status]}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}

/**
 * Sends a refusal at once, but ends it only when the rest of the request has been discarded.
 * Closing under a client that is still sending would reset the connection before it has read the reason.
 */
function lingering(request: IncomingMessage, body: Buffer, lingerMs: number): PassThrough {
  const reply = new PassThrough();
  const { socket } = request;
  const cut = setTimeout(() => socket.destroy(), lingerMs).unref();
  reply.write(body);
  request.resume().once('end', () => {
    clearTimeout(cut);
    reply.end();
  });
  return reply;
}
