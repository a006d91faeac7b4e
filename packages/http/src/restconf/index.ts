import { container, type Dialect, member, parseUrlPath, RestconfError } from '@weir/model';
import type { FastifyContextConfig, FastifyInstance, FastifyReply, HTTPMethods } from 'fastify';
import type { Services } from '../common/services.ts';
import { type Exchange, restOf, sendDocument } from './exchange.ts';
import { getData } from './read/get.ts';
import { callRpc, describeRpcMethods, listRpcs, rpcAccess } from './rpc/routes.ts';
import { StreamRegistry } from './stream-registry.ts';
import { getStream } from './streams/routes.ts';
import { isWritable } from './write/payload.ts';
import { writeData } from './write/routes.ts';

type Handler = (exchange: Exchange) => Promise<FastifyReply>;

const READ_METHODS = 'GET, HEAD, OPTIONS';
const PATCH_TYPES = ['data', 'patch'].flatMap((kind) => [
  `application/yang-${kind}+json`,
  `application/yang-${kind}+xml`,
]);
const API = member('ietf-restconf:restconf', container({ data: container(), operations: container() }));
const HOST_META = '<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0"><Link rel="restconf" href="/rests"/></XRD>';

/** Serves OpenDaylight's RESTCONF: RFC 8040 under `/rests` and `/restconf/data`, and the draft under `/restconf`. */
export function registerOdlRoutes(app: FastifyInstance, services: Services): void {
  const streams = new StreamRegistry(services.datastore.values);

  function serve(
    method: HTTPMethods | HTTPMethods[],
    base: string,
    dialect: Dialect,
    handle: Handler,
    config: FastifyContextConfig = {},
  ): void {
    const [, root, resource] = base.split('/');
    for (const url of resource ? [base, `${base}/*`] : [base]) {
      app.route({
        method,
        url,
        config,
        handler: (request, reply) =>
          handle({ request, reply, services, streams, dialect, root: `/${root}`, resource, rest: restOf(request.url) }),
      });
    }
  }

  const trees = {
    '/rests/data': 'rfc',
    '/restconf/data': 'rfc',
    '/restconf/config': 'draft',
    '/restconf/operational': 'draft',
  };
  for (const [base, dialect] of Object.entries(trees) as [string, Dialect][]) {
    serve('GET', base, dialect, getData);
    serve('OPTIONS', base, dialect, describeMethods, { access: 'read' });
    serve(['PUT', 'POST', 'PATCH', 'DELETE'], base, dialect, writeIfAllowed);
  }
  for (const [root, dialect] of Object.entries({ '/rests': 'rfc', '/restconf': 'draft' }) as [string, Dialect][]) {
    serve('GET', root, 'rfc', (exchange) => sendDocument(exchange, API, { data: {}, operations: {} }));
    serve('GET', `${root}/operations`, dialect, listRpcs);
    serve('POST', `${root}/operations`, dialect, callRpc, { access: rpcAccess });
    serve('OPTIONS', `${root}/operations`, dialect, describeRpcMethods, { access: 'read' });
    serve('GET', `${root}/streams`, dialect, getStream);
  }
  app.get('/.well-known/host-meta', (_request, reply) => reply.type('application/xrd+xml').send(HOST_META));
}

function allowsWrites({ resource, rest, dialect }: Exchange): boolean {
  return isWritable(parseUrlPath(rest, dialect)) && resource !== 'operational';
}

async function describeMethods(exchange: Exchange): Promise<FastifyReply> {
  if (!allowsWrites(exchange)) return exchange.reply.header('allow', READ_METHODS).send();
  const allow = `${READ_METHODS}, PUT, POST, PATCH, DELETE`;
  return exchange.reply.headers({ allow, 'accept-patch': PATCH_TYPES.join(', ') }).send();
}

async function writeIfAllowed(exchange: Exchange): Promise<FastifyReply> {
  if (allowsWrites(exchange)) return writeData(exchange);
  exchange.reply.header('allow', READ_METHODS);
  throw new RestconfError('operation-not-supported', 'operational data is read-only', { status: 405 });
}
