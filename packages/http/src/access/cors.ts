import type { FastifyReply, FastifyRequest } from 'fastify';

const METHODS = 'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS';
const EXPOSED_HEADERS = 'etag, location, retry-after, weir-missing-members';
const PREFLIGHT_SECONDS = 600;

/**
 * Lets the page that made the request read the reply. Returns whether it has answered a preflight, which a browser
 * sends without credentials.
 */
export function allowOrigin({ method, headers }: FastifyRequest, reply: FastifyReply): boolean {
  reply.headers({
    'access-control-allow-origin': headers.origin,
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers': EXPOSED_HEADERS,
    vary: 'origin',
  });
  if (method !== 'OPTIONS' || headers['access-control-request-method'] === undefined) return false;
  reply.headers({
    'access-control-allow-methods': METHODS,
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
    'access-control-max-age': PREFLIGHT_SECONDS,
  });
  reply.code(204).send();
  return true;
}
