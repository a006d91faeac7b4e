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
import { readQuery } from '../../common/query.ts';
import type { StreamOptions } from '../../common/services.ts';
import { type Exchange, locationOf, sendDocument } from '../exchange.ts';
import { STREAM_FORMATS, type Subject } from '../stream-registry.ts';
import { dataChangeStream } from './data-changes.ts';
import { envelope } from './envelope.ts';
import { NOTIFICATIONS } from './notifications.ts';
import { DRAFT_CHANGES, DRAFT_NOTIFICATIONS, dataChanges, notifications } from './rpcs.ts';

const LOCATION = { ...member('ietf-restconf:location', text), key: 'location' };
const DRAFT_OPTION = /^(datastore=(CONFIGURATION|OPERATIONAL)|scope=(BASE|ONE|SUBTREE)|JSON|XML)$/;

/** Serves `streams/{json,xml}/NAME`, and the draft's `streams/stream/NAME`, which answers with such a location. */
export async function getStream(exchange: Exchange): Promise<FastifyReply> {
  const { services, reply } = exchange;
  readQuery({}, exchange.request.query);
  const [first, ...segments] = exchange.rest.split('/').filter(Boolean);
  if (first === 'stream') return sendDraftLocation(exchange, segments);

  const format = STREAM_FORMATS.find((each) => each === first);
  const name = decodeSegment(segments.join('/'));
  const subject = exchange.streams.find(name)?.subject;
  if (!format || !subject) throw noStream(name);
  const options =
    'path' in subject
      ? await dataChangeStream(services, subject, format)
      : notificationStream(subject.notifications, format);
  await services.stream(reply, options);
  return reply;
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

async function sendDraftLocation(exchange: Exchange, [kind, ...segments]: string[]): Promise<FastifyReply> {
  // Clients append options to a name that may have them already; the last one counts.
  const optionsAt = segments.findLastIndex((segment) => !DRAFT_OPTION.test(segment)) + 1;
  const options = Object.fromEntries(segments.splice(optionsAt).map((option) => option.split('=')));
  let subject: Subject;
  if (kind === DRAFT_NOTIFICATIONS) subject = notifications(decodeSegment(segments.join('/')).split(','));
  else if (kind === DRAFT_CHANGES)
    subject = dataChanges(parseUrlPath(segments.join('/'), 'draft'), options.datastore, options.scope);
  else throw noStream(kind ?? '');
  const name = await exchange.streams.create(subject, exchange.request.caller.role);
  const location = locationOf(exchange, `/streams/${'JSON' in options ? 'json' : 'xml'}/${name}`);
  exchange.reply.header('location', location);
  return sendDocument(exchange, LOCATION, location);
}
