import { DeviceError, type RouteCall, type RouteOutcome } from '@weir/engine/control';
import type { ErrorTag } from '@weir/model';
import { decodeText, didYouMean } from '@weir/model/text';
import { within } from '@weir/threads';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';
import { pathOfUrl } from '../common/query.ts';
import type { Applications } from '../common/services.ts';

const TAGS: Record<number, ErrorTag> = {
  400: 'invalid-value',
  401: 'access-denied',
  403: 'access-denied',
  404: 'invalid-value',
  405: 'operation-not-supported',
  409: 'in-use',
  413: 'too-big',
  429: 'resource-denied',
};

/** Serves the routes that applications add with `app.route`. The guard and the body reader come first, as for any route. */
export function serveApplications(app: FastifyInstance, applications: Applications, limits: HttpLimits): void {
  /** By application. A request counts until its handler is done, also after the client has been told of a timeout. */
  const openCalls = new Map<string, number>();

  async function handler(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const { name } = request.params as { name: string };
    const names = (await applications.list()).map((application) => application.name);
    if (!names.includes(name)) {
      throw new HttpError(404, 'invalid-value', `no application is named ${name}${didYouMean(name, names)}`);
    }
    const call = callOf(request, limits);
    const open = openCalls.get(name) ?? 0;
    if (open >= limits.applicationCalls) {
      throw new HttpError(429, 'resource-denied', `${open} requests to application ${name} are unanswered`);
    }
    openCalls.set(name, open + 1);
    const answer = applications
      .call(name, call)
      .finally(() => openCalls.set(name, (openCalls.get(name) as number) - 1));
    const message = `application ${name} did not answer within ${limits.applicationReplyMs} ms`;
    const late: RouteOutcome = { type: 'refusal', status: 504, message };
    return send(reply, name, await within(limits.applicationReplyMs, answer, late));
  }

  for (const url of ['/apps/:name', '/apps/:name/*']) {
    app.route({ method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'], url, handler });
  }
}

function callOf(request: FastifyRequest, limits: HttpLimits): RouteCall {
  const query = Object.entries(request.query as Record<string, string | string[]>);
  return {
    method: request.method === 'HEAD' ? 'GET' : request.method,
    path: pathOfUrl(request.url).replace(/^.*?\/apps\/[^/]*/, ''),
    query: Object.fromEntries(query.map(([key, value]) => [key, [value].flat().at(-1) as string])),
    body: request.body === undefined ? undefined : readJson(request.body as Buffer, limits.applicationBodyBytes),
    caller: request.caller.name ?? undefined,
  };
}

/** The content type is not asked, since `curl -d` calls every body a form. */
function readJson(body: Buffer, maxBytes: number): unknown {
  if (body.length > maxBytes)
    throw new HttpError(413, 'too-big', `an application takes a body of up to ${maxBytes} bytes`);
  try {
    const value = JSON.parse(decodeText(body));
    // The value has to pass between threads, which a very deep one cannot.
    return structuredClone(value);
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : (error as Error).message;
    throw new HttpError(400, 'malformed-message', `the body is not usable as JSON: ${cause}`);
  }
}

function send(reply: FastifyReply, name: string, outcome: RouteOutcome): FastifyReply {
  switch (outcome.type) {
    case 'reply':
      return outcome.json === undefined ? reply.code(204).send() : reply.type('application/json').send(outcome.json);
    case 'device-error':
      throw new DeviceError(outcome.code, outcome.message);
    case 'elsewhere':
      throw new HttpError(503, 'operation-failed', `application ${name} is not running now`);
    case 'refusal':
      if (outcome.allow) reply.header('allow', outcome.allow.join(', '));
      throw new HttpError(outcome.status, TAGS[outcome.status] ?? 'operation-failed', outcome.message);
  }
}
