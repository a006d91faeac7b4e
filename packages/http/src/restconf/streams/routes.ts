import {
  decodeSegment,
  type Format,
  member,
  parseUrlPath,
  quote,
  RestconfError,
  syntaxOf,
  text,
  writeMember,
} from '@weir/model';
import type { FastifyReply } from 'fastify';
import { flag, pathOfUrl, readQuery, text as textParameter } from '../../common/query.ts';
import type { StreamOptions } from '../../common/services.ts';
import { hasCredentials } from '../../common/settings.ts';
import { type Exchange, locationOf, sendDocument } from '../exchange.ts';
import { STREAM_FORMATS, type Subject } from '../stream-registry.ts';
import { type Detail, dataChangeStream } from './data-changes.ts';
import { envelope } from './envelope.ts';
import { NOTIFICATIONS } from './notifications.ts';
import { DRAFT_CHANGES, DRAFT_NOTIFICATIONS, dataChanges, notifications } from './rpcs.ts';

const LOCATION = { ...member('ietf-restconf:location', text), key: 'location' };
const DRAFT_OPTION = /^(datastore=(CONFIGURATION|OPERATIONAL)|scope=(BASE|ONE|SUBTREE)|JSON|XML)$/;

const CHILD_NODES = flag('One event for each entry that changed.');

/** OpenDaylight's parameters. They make no difference to notifications. */
const PARAMETERS = {
  'odl-leaf-nodes-only': flag('One event for each leaf of what changed.'),
  'changed-leaf-nodes-only': flag('One event for each leaf that changed.'),
  'odl-child-nodes-only': CHILD_NODES,
  'child-nodes-only': CHILD_NODES,
  'odl-skip-notification-data': flag('Events without their data.'),
  ticket: textParameter('Stands for credentials in the location of a WebSocket.'),
};

function detailOf({ request }: Exchange, usual: Detail['unit']): Detail {
  const query = readQuery(PARAMETERS, request.query);
  const units: Detail['unit'][] = [];
  if (query['odl-leaf-nodes-only']) units.push('leaves');
  if (query['changed-leaf-nodes-only']) units.push('changed-leaves');
  if (query['odl-child-nodes-only'] || query['child-nodes-only']) units.push('entries');
  if (units.length > 1) throw new RestconfError('invalid-value', 'give only one of the "nodes-only" parameters');
  return { unit: units[0] ?? usual, skipData: query['odl-skip-notification-data'] === true };
}

/** Serves `streams/{json,xml}/NAME`, and the draft's `streams/stream/NAME`, which answers with a location. */
export async function getStream(exchange: Exchange): Promise<FastifyReply> {
  const detail = detailOf(exchange, 'entries');
  const [first, ...segments] = exchange.rest.split('/').filter(Boolean);
  if (first === 'stream') return sendDraftLocation(exchange, segments);

  const format = STREAM_FORMATS.find((each) => each === first);
  const name = decodeSegment(segments.join('/'));
  const subject = exchange.streams.find(name)?.subject;
  if (!format || !subject) throw noStream(name);
  await exchange.services.stream(exchange.reply, await streamOf(exchange, subject, format, detail));
  return exchange.reply;
}

/** Serves a WebSocket whose path is a draft stream's name. */
export async function getWebSocket(exchange: Exchange): Promise<FastifyReply> {
  const { subject, format } = parseDraftName(pathOfUrl(exchange.request.url).split('/').filter(Boolean));
  const options = await streamOf(exchange, subject, format, detailOf(exchange, 'subtree'));
  await exchange.services.stream(exchange.reply, { ...options, overWebSocket: true });
  return exchange.reply;
}

async function streamOf(
  { services }: Exchange,
  subject: Subject,
  format: Format,
  detail: Detail,
): Promise<StreamOptions> {
  return 'path' in subject
    ? dataChangeStream(services, subject, format, detail)
    : notificationStream(subject.notifications, format);
}

function noStream(name: string): RestconfError {
  const advice = 'create one with an RPC of sal-remote, and read it at streams/json/NAME or streams/xml/NAME';
  return new RestconfError('data-missing', `there is no stream ${quote(name)}; ${advice}`);
}

function notificationStream(names: string[], format: Format): StreamOptions {
  const chosen = names.flatMap((name) => NOTIFICATIONS.get(name) ?? []);
  const syntax = syntaxOf(format);
  return {
    filter: { types: chosen.map(({ source }) => source) },
    render: (event) =>
      chosen
        .filter(({ source }) => source === event.type)
        .map((each) => ({
          data: envelope(format, event.time, writeMember(syntax, each.member, each.describe(event))),
        })),
  };
}

function parseDraftName([kind, ...segments]: string[]): { subject: Subject; format: Format } {
  // Clients append options to a name that may have them already; the last one counts.
  const optionsAt = segments.findLastIndex((segment) => !DRAFT_OPTION.test(segment)) + 1;
  const options = Object.fromEntries(segments.splice(optionsAt).map((option) => option.split('=')));
  const format = 'JSON' in options ? 'json' : 'xml';
  if (kind === DRAFT_NOTIFICATIONS)
    return { subject: notifications(decodeSegment(segments.join('/')).split(',')), format };
  if (kind !== DRAFT_CHANGES) throw noStream(kind ?? '');
  return { subject: dataChanges(parseUrlPath(segments.join('/'), 'draft'), options.datastore, options.scope), format };
}

async function sendDraftLocation(exchange: Exchange, segments: string[]): Promise<FastifyReply> {
  const { request, services, streams, tickets } = exchange;
  const { subject, format } = parseDraftName(segments);
  const query = new URLSearchParams(request.query as Record<string, string>);
  const { webSocketPort } = services.settings;
  let location: string;
  if (webSocketPort === undefined) {
    location = locationOf(exchange, `/streams/${format}/${await streams.create(subject, request.caller.role)}`);
  } else {
    const url = new URL(`${request.protocol === 'https' ? 'wss' : 'ws'}://localhost/${segments.join('/')}`);
    url.hostname = request.hostname;
    url.port = `${webSocketPort}`;
    if (hasCredentials(services.settings)) query.set('ticket', tickets.issue(url.pathname));
    location = url.href;
  }
  if (query.size > 0) location += `?${query}`;
  exchange.reply.header('location', location);
  return sendDocument(exchange, LOCATION, location);
}
