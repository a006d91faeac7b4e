import { deserialize, serialize } from 'node:v8';
import type { OperationalTree } from '@weir/datastore';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from '../common/http-error.ts';
import type { EventFilter, EventHub } from '../common/services.ts';
import { asResponse, type EventFormat } from '../events/outlet.ts';
import type { EventSource, Streams } from '../events/streams.ts';
import { deviceListOf, HEARTBEAT_MS, type MemberFrame } from './cluster-hub.ts';
import type { MemberApi } from './local-member.ts';
import type { Members } from './members.ts';
import { MEMBER_ROUTES, packFrame, WIRE_TYPE } from './wire.ts';

export interface MemberRouteOptions {
  local: MemberApi;
  localHub: EventHub;
  operational: OperationalTree;
  streams: Streams;
}

const frame: (content: MemberFrame) => Buffer = packFrame;

/** Members answer these from their own state and never pass them on, so a call cannot go round in circles. */
export function serveMembers(app: FastifyInstance, options: MemberRouteOptions): void {
  const { local, localHub, operational, streams } = options;
  const membersOnly = { config: { access: 'member' } } as const;

  app.post(MEMBER_ROUTES.call, membersOnly, async (request, reply) => {
    const { method, args } = unpack<{ method: keyof MemberApi; args: unknown[] }>(request);
    if (!Object.hasOwn(local, method)) throw new HttpError(501, 'operation-not-supported', 'no such member call');
    return reply.type(WIRE_TYPE).send(serialize(await Reflect.apply(local[method], local, args)));
  });

  app.post(MEMBER_ROUTES.events, membersOnly, async (request, reply) => {
    const filter = unpack<EventFilter>(request);
    const format: EventFormat = {
      open: asResponse(WIRE_TYPE),
      opening: frame({ roster: await deviceListOf(operational, filter) }),
      keepAlive: frame({}),
      keepAliveMs: HEARTBEAT_MS,
      events: (events) => frame({ events }),
      missed: (missed) => frame({ missed }),
    };
    const source: EventSource = (listener) => localHub.subscribe(filter, listener);
    await streams.serve(reply, source, format);
  });
}

/** OpenDaylight's bodies have no place to say that they are incomplete, so a header does. */
export function nameSilentMembers(app: FastifyInstance, members: Members): void {
  app.addHook('onSend', (request, reply, payload, done) => {
    const names = members.peers.filter(({ silent }) => silent).map(({ name }) => encodeURIComponent(name));
    if (request.caller && names.length > 0) reply.header('weir-missing-members', names.join(', '));
    done(null, payload);
  });
}

function unpack<Value>(request: FastifyRequest): Value {
  try {
    return deserialize(request.body as Buffer);
  } catch {
    throw new HttpError(400, 'malformed-message', 'the body is not a member message');
  }
}
