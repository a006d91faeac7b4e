import type { Controller } from '@weir/engine/control';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Sessions } from '../access/sessions.ts';
import type { Query, QuerySpec } from '../common/query.ts';
import type { Services } from '../common/services.ts';
import type { Members } from '../members/members.ts';
import type { ConfigIndexes } from './entries/config-index.ts';
import type { FormerLinks } from './former-links.ts';
import type { Api, SchemaName } from './types.ts';

export interface ApiContext {
  services: Services;
  controller: Controller;
  members: Members;
  sessions: Sessions;
  indexes: ConfigIndexes;
  formerLinks: FormerLinks;
}

export interface Call<Spec extends QuerySpec> extends ApiContext {
  request: FastifyRequest;
  reply: FastifyReply;
  /** `id` is a well-formed device id. */
  params: Record<string, string>;
  query: Query<Spec>;
}

/** A schema's name, or `none` for 204, `events` for a stream, `write` for a plan or the outcome of a config write. */
type ReplyKind = SchemaName | 'none' | 'events' | 'write';

/** One declaration makes both the route and its part of the OpenAPI document. */
export interface Route<Spec extends QuerySpec = QuerySpec, Reply extends ReplyKind = ReplyKind> {
  method: 'GET' | 'PUT' | 'PATCH' | 'POST' | 'DELETE';
  path: string;
  summary: string;
  query?: Spec;
  body?: SchemaName;
  reply: Reply;
  /** What the dry run of a `write` answers, if not a `Plan`. */
  plan?: SchemaName;
  /** Opens a route that changes nothing to the read-only role. GET routes and dry runs are open to it anyway. */
  access?: 'read';
  handle(call: Call<Spec>): Promise<Reply extends SchemaName ? Api<Reply> : unknown>;
}

export function route<Spec extends QuerySpec, Reply extends ReplyKind>(definition: Route<Spec, Reply>): Route {
  return definition as unknown as Route;
}
