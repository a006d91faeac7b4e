import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';

const METHODS_WITH_BODY = ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** A member passes on a parsed body, which can be larger than its text was. */
const MEMBER_BODY_FACTOR = 2;

/** Gives routes the body as a Buffer, whatever its content type, within one memory budget for all requests. */
export function readBodies(app: FastifyInstance, maxBodyBytes: number, limits: HttpLimits): void {
  let free = maxBodyBytes * limits.bodiesInMemory;

  // Fastify's own reader refuses odd content types and knows no shared budget.
  for (const method of METHODS_WITH_BODY) app.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  // A client that asks first is spared sending a body that will be refused.
  app.server.on('checkContinue', (request, response) => app.server.emit('request', request, response));

  app.addHook('preValidation', async (request, reply) => {
    const { 'content-length': length, 'transfer-encoding': chunked, 'content-encoding': encoding } = request.headers;
    const declared = Number(length ?? 0);
    if (request.is404 || !METHODS_WITH_BODY.includes(request.method) || (declared === 0 && !chunked)) return;
    if (encoding && encoding !== 'identity') {
      throw new HttpError(415, 'invalid-value', 'a compressed body is not accepted: send it without Content-Encoding');
    }

    const limit = maxBodyBytes * (request.routeOptions.config.access === 'member' ? MEMBER_BODY_FACTOR : 1);
    let held = 0;
    const admit = (size: number): void => {
      if (size > limit) throw new HttpError(413, 'too-big', `the body is larger than the limit of ${limit} bytes`);
      if (size <= limits.smallBodyBytes || size <= held) return;
      if (size - held > free) throw new HttpError(503, 'resource-denied', 'too many large bodies are in progress');
      if (reply.raw.closed) throw cutShort();
      if (held === 0) reply.raw.once('close', () => (free += held));
      free -= size - held;
      held = size;
    };
    admit(declared);
    if (request.headers.expect) reply.raw.writeContinue();
    const body = await collect(request.raw, declared, admit, limits.bodyIdleMs);
    if (body.length > 0) request.body = body;
  });
}

function cutShort(): HttpError {
  return new HttpError(400, 'malformed-message', 'the connection closed before the body ended');
}

/** Copies into one buffer as it reads, so that a body sent byte by byte costs no more than its size. */
function collect(
  stream: IncomingMessage,
  declared: number,
  admit: (size: number) => void,
  idleMs: number,
): Promise<Buffer> {
  if (stream.destroyed) return Promise.reject(cutShort());
  const { promise, resolve, reject } = Promise.withResolvers<Buffer>();
  let buffer = Buffer.allocUnsafe(declared);
  let size = 0;
  let heard = true;

  // The verdict waits for one turn of I/O: this thread may have been too busy to read what the client did send.
  const idle = setTimeout(() => {
    heard = false;
    setImmediate(() => heard || reject(new HttpError(408, 'operation-failed', `the body paused for ${idleMs} ms`)));
  }, idleMs);

  const append = (chunk: Buffer): void => {
    heard = true;
    idle.refresh();
    try {
      admit(size + chunk.length);
    } catch (error) {
      reject(error);
      return;
    }
    if (size + chunk.length > buffer.length) buffer = Buffer.concat([buffer], Math.ceil(1.5 * (size + chunk.length)));
    size += chunk.copy(buffer, size);
  };

  stream.on('data', append);
  stream.once('end', () => resolve(buffer.subarray(0, size)));
  stream.once('error', () => reject(cutShort()));
  return promise.finally(() => {
    clearTimeout(idle);
    stream.off('data', append);
  });
}
