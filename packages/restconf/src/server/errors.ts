import { DatastoreError, type DatastoreErrorCode } from '@weir/datastore';
import { DeviceError, type DeviceErrorCode } from '@weir/engine/control';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { HttpLimits } from '../limits.ts';
import { type ErrorTag, RestconfError } from '../model/errors.ts';
import { renderError, replyFormat } from '../model/index.ts';
import { HttpError } from './http-error.ts';

const DATASTORE_ERRORS: Record<DatastoreErrorCode, [number, ErrorTag]> = {
  exists: [409, 'data-exists'],
  missing: [404, 'data-missing'],
  conflict: [409, 'in-use'],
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

    const { raw } = request;
    if (!raw.complete) setTimeout(() => raw.complete || raw.socket.destroy(), limits.lingerMs).unref();

    const { format, mediaType } = request.url.startsWith('/api/')
      ? ({ format: 'json', mediaType: 'application/json' } as const)
      : replyFormat(request.headers.accept, request.headers['content-type']);
    reply.code(refusal.status).type(mediaType).send(renderError(refusal, format));
  };
}
