import { z } from 'zod';
import { MEMBER_ROUTES, WIRE_TYPE } from '../members/wire.ts';
import type { Route } from './route.ts';
import { SCHEMAS } from './schemas.ts';
import type { Api, SchemaName } from './types.ts';

const PATH_PARAMETERS: Record<string, string> = {
  id: 'The device: an id such as openflow:1, a datapath id, or the name of a connected switch.',
  revision: 'A revision of config.',
  table: 'The flow table, from 0 to 255.',
  entry: "The entry's id in config.",
};

function schemaUri(name: string): string {
  return `#/components/schemas/${name}`;
}

function json(description: string, ...names: SchemaName[]): object {
  const references = names.map((name) => ({ $ref: schemaUri(name) }));
  const schema = references.length === 1 ? references[0] : { oneOf: references };
  return { description, content: { 'application/json': { schema } } };
}

function successes({ reply, plan = 'Plan' }: Route): object {
  switch (reply) {
    case 'none':
      return { 204: { description: 'Done.' } };
    case 'events':
      return { 200: { description: 'Server-sent events.', content: { 'text/event-stream': {} } } };
    case 'write':
      return {
        200: json('Stored, and with `wait` also confirmed; or the plan of a dry run.', 'Written', plan),
        202: json('Stored, but the wait ran out or a switch is not connected.', 'Written'),
        422: json('Stored, but a switch refused an entry.', 'Written'),
      };
    default:
      return { 200: json('Success.', reply) };
  }
}

function operation(route: Route): object {
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, name]) => {
    return { name, in: 'path', required: true, description: PATH_PARAMETERS[name], schema: { type: 'string' } };
  });
  const inQuery = Object.entries(route.query ?? {}).map(([name, { description, schema }]) => {
    return { name, in: 'query', description, schema };
  });
  const body = route.body && { schema: { $ref: schemaUri(route.body) } };
  const xml = route.body === 'WantedState' && {
    'application/xml': {},
    ...(route.path.includes(':id') && { 'text/plain': {} }),
  };
  return {
    summary: route.summary,
    parameters: [...inPath, ...inQuery],
    ...(body && { requestBody: { required: true, content: { 'application/json': body, ...xml } } }),
    responses: { ...successes(route), default: json('A refusal or failure.', 'Errors') },
  };
}

function otherPaths(): Record<string, Record<string, object>> {
  const plain = (summary: string, extra?: object): object => ({
    summary,
    responses: { 200: { description: 'Success.' } },
    ...extra,
  });
  const betweenMembers = plain('Between the members of a cluster only. The format is private.', {
    security: [{ member: [] }],
    requestBody: { content: { [WIRE_TYPE]: {} } },
  });
  return {
    '/healthz': { get: plain('200 while the process answers.', { security: [] }) },
    '/readyz': {
      get: plain(
        '200 once config is loaded and every listener is up. 503 before that, and while storage or etcd is lost.',
        { security: [] },
      ),
    },
    '/metrics': { get: plain("This member's figures, for Prometheus.") },
    [MEMBER_ROUTES.call]: { post: betweenMembers },
    [MEMBER_ROUTES.events]: { post: betweenMembers },
  };
}

function componentSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { uri: schemaUri });
  return Object.fromEntries(Object.entries(schemas).map(([name, { $id, $schema, ...schema }]) => [name, schema]));
}

export function describeApi(routes: Route[]): Api<'OpenApi'> {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operation(route) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Weir', version: '1', description: "What OpenDaylight's RESTCONF has no model for." },
    security: [{ basic: [] }, { bearer: [] }],
    paths: { ...paths, ...otherPaths() },
    components: {
      schemas: componentSchemas(),
      securitySchemes: {
        basic: { type: 'http', scheme: 'basic' },
        bearer: { type: 'http', scheme: 'bearer' },
        member: { type: 'apiKey', in: 'header', name: 'Authorization' },
      },
    },
  };
}
