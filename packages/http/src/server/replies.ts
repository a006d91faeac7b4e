import type { FastifyInstance } from 'fastify';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';

/**
 * A reply under /api or /apps stays in memory whole until its client has taken it, so large ones share one budget. Only a GET
 * is refused: the answer to a write must tell what was done.
 */
export function boundReplies(app: FastifyInstance, limits: HttpLimits): void {
  let held = 0;

  app.addHook('onSend', (request, reply, payload, done) => {
    const isApiRead = request.method === 'GET' && /^\/(api|apps)\//.test(request.routeOptions.url ?? '');
    const size = isApiRead && typeof payload === 'string' ? payload.length : 0;
    if (size <= limits.smallBodyBytes || request.raw.socket.destroyed) return done(null, payload);
    if (held > 0 && held + size > limits.unreadReplyCharacters) {
      return done(new HttpError(503, 'resource-denied', 'too many large replies are waiting for their readers'));
    }

    held += size;
    reply.raw.once('close', () => (held -= size));
    done(null, payload);
  });
}
