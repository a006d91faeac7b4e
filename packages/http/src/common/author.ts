import type { Author } from '@weir/datastore';
import type { FastifyRequest } from 'fastify';

/** Who the history names for a config write made by this request. */
export function authorOf(request: FastifyRequest): Author {
  return { user: request.caller.name ?? undefined, address: request.ip };
}
