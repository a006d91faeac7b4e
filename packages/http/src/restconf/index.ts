import { container, type Data, type Dialect, member, parseUrlPath, RestconfError, text } from '@weir/model';
import type { FastifyContextConfig, FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { Tickets } from '../access/tickets.ts';
import { pathOfUrl } from '../common/query.ts';
import type { Services } from '../common/services.ts';
import { type Exchange, restOf, sendDocument } from './exchange.ts';
import { getData } from './read/get.ts';
import { Reconciliations } from './reconciliations.ts';
import { callRpc, describeRpcMethods, listRpcs, rpcAccess } from './rpc/routes.ts';
import { StreamRegistry } from './stream-registry.ts';
import { getStream, getWebSocket } from './streams/routes.ts';
import { DRAFT_CHANGES, DRAFT_NOTIFICATIONS } from './streams/rpcs.ts';
import { isWritable } from './write/payload.ts';
import { writeData } from './write/routes.ts';

type Handler = (exchange: Exchange) => Promise<FastifyReply>;

const READ_METHODS = 'GET, HEAD, OPTIONS';
const PATCH_TYPES = ['data', 'patch'].flatMap((kind) => [
  `application/yang-${kind}+json`,
  `application/yang-${kind}+xml`,
]);
const API = member(
  'ietf-restconf:restconf',
  container({ data: container(), operations: container(), 'yang-library-version': text }),
);
const LIBRARY_VERSION = member('ietf-restconf:yang-library-version', text);
/** The revision of RFC 8525, which OpenDaylight states. */
const LIBRARY_REVISION = '2019-01-04';
const HOST_META = '<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0"><Link rel="restconf" href="/rests"/></XRD>';

/** Serves OpenDaylight's RESTCONF: RFC 8040 under `/rests` and `/restconf/data`, and the draft under `/restconf`. */
export function registerOdlRoutes(app: FastifyInstance, services: Services): void {
  const tickets = new Tickets();
  const shared = {
    services,
    tickets,
    streams: new StreamRegistry(services.datastore.values),
    reconciliations: new Reconciliations(),
  };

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
          handle({ ...shared, request, reply, dialect, root: `/${root}`, resource, rest: restOf(request.url) }),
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
    serve('GET', root, 'rfc', (exchange) =>
      sendDocument(exchange, API, { data: {}, operations: {}, 'yang-library-version': LIBRARY_REVISION }),
    );
    serve('GET', `${root}/yang-library-version`, 'rfc', (exchange) =>
      sendDocument(exchange, LIBRARY_VERSION, LIBRARY_REVISION),
    );
    serve('GET', `${root}/operations`, dialect, listRpcs);
    serve('POST', `${root}/operations`, dialect, callRpc, { access: rpcAccess });
    serve('OPTIONS', `${root}/operations`, dialect, describeRpcMethods, { access: 'read' });
    serve('GET', `${root}/streams`, dialect, getStream);
  }
  app.get('/.well-known/host-meta', (_request, reply) => reply.type('application/xrd+xml').send(HOST_META));
  app.get('/.well-known/host-meta.json', async () => ({ links: [{ rel: 'restconf', href: '/rests' }] }));
  if (services.settings.webSocketPort === undefined) return;
  const hasTicket = ({ url, query }: FastifyRequest): boolean => tickets.opens(pathOfUrl(url), (query as Data).ticket);
  for (const kind of [DRAFT_CHANGES, DRAFT_NOTIFICATIONS]) {
    app.get(`/${kind}/*`, { config: { hasTicket } }, (request, reply) =>
      getWebSocket({ ...shared, request, reply, dialect: 'draft', root: '/restconf', resource: 'streams', rest: '' }),
    );
  }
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
