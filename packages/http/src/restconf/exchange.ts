import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Branch,
  container,
  type Data,
  type Dialect,
  DocumentStream,
  formatPath,
  localName,
  type Member,
  negotiate,
  type Path,
  quote,
  type ReplyFormat,
  RestconfError,
  readDocument,
  syntaxOf,
  type Value,
} from '@weir/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Tickets } from '../access/tickets.ts';
import type { Services } from '../common/services.ts';
import type { Reconciliations } from './reconciliations.ts';
import type { StreamRegistry } from './stream-registry.ts';

/** One request to a RESTCONF resource. */
export interface Exchange {
  request: FastifyRequest;
  reply: FastifyReply;
  services: Services;
  streams: StreamRegistry;
  tickets: Tickets;
  reconciliations: Reconciliations;
  dialect: Dialect;
  /** `/rests` or `/restconf`. */
  root: string;
  /** What follows the root: `data`, `config`, `operations` and so on. */
  resource: string;
  /** The rest of the URL's path, still percent-encoded. */
  rest: string;
}

/** The path of a URL after its root and resource. */
export function restOf(url: string): string {
  return /^(?:\w+:\/\/[^/]*)?\/[^/?]+\/[^/?]+([^?]*)/.exec(url)?.[1] ?? '';
}

/** The absolute URL of a path below the root, for the host that the client asked for. */
export function locationOf({ request, root }: Exchange, path: string): string {
  return `${/^[\w.:[\]-]+$/.test(request.host) ? `${request.protocol}://${request.host}` : ''}${root}${path}`;
}

/**
 * The top of a body that has exactly one member, which `expected` describes. `find` gets its local name, and returns
 * the member or refuses it.
 */
export function oneMember(expected: string, find: (name: string) => Member): Branch {
  let first: { name: string; member: Member } | undefined;
  function otherMember(given: string): Member {
    const name = localName(given);
    first ??= { name, member: find(name) };
    if (first.name !== name) throw notOneMember(expected);
    return first.member;
  }
  return { ...container(), otherMember };
}

export function notOneMember(expected: string): RestconfError {
  return new RestconfError('malformed-message', `the body must be an object with exactly one member: ${expected}`);
}

export function readBody({ request }: Exchange, top: Branch): Promise<Data | undefined> {
  return readDocument(request.body as Buffer | undefined, request.headers['content-type'], top);
}

export function acceptedFormat({ request: { headers, body } }: Exchange): ReplyFormat {
  // Scripts send one set of headers with every request, so a content type says nothing where there is no body.
  const format = negotiate(headers.accept, body ? headers['content-type'] : undefined);
  if (format) return format;
  const problem = `no reply can be written as ${quote(headers.accept)}; accept application/json or application/xml`;
  throw new RestconfError('invalid-value', problem, { status: 406 });
}

export function dataMissing({ dialect, services }: Exchange, path: Path): RestconfError {
  const where = formatPath(path);
  const status = dialect === 'rfc' ? services.settings.missingDataStatus : 404;
  return new RestconfError('data-missing', `${where} does not exist`, { status, path: where });
}

/** Answers with a document. One that outgrows a chunk is streamed, at the pace of the client. */
export async function sendDocument(exchange: Exchange, top: Member, value: Value, status = 200): Promise<FastifyReply> {
  const { format, mediaType } = acceptedFormat(exchange);
  const chunks = new DocumentStream(syntaxOf(format, exchange.dialect)).chunks(top, value);
  const first = (await chunks.next()).value as string;
  const second = await chunks.next();
  const reply = exchange.reply.code(status).type(mediaType);
  if (second.done) return reply.send(first);

  const body = Readable.from(resume(first + second.value, chunks), { objectMode: false });
  // The datastore's cursor has to be released also if the client leaves before the first read.
  body.once('close', () => chunks.return().catch(() => {}));
  if (exchange.request.method !== 'HEAD') return reply.send(body);
  body.destroy();
  return reply.send(Readable.from([]));
}

async function* resume(start: string, chunks: AsyncIterable<string>): AsyncGenerator<string> {
  yield start;
  for await (const chunk of chunks) {
    yield chunk;
    // A fast client would otherwise keep this thread from every other request.
    await nextTurn();
  }
}
