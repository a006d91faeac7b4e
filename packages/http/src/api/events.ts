import { describeError, formatMatch, type Message, toPlain } from '@weir/openflow';
import { choice, list, nodeId } from '../common/query.ts';
import type { HubEvent, HubEventType, StreamFrame } from '../common/services.ts';
import { OPERATIONAL_EVENTS, SWITCH_EVENTS } from '../events/local-hub.ts';
import { isoTime } from './devices.ts';
import { describeHost } from './network.ts';
import { type Route, route } from './route.ts';

const TYPES: HubEventType[] = [...OPERATIONAL_EVENTS, 'config-changed', ...SWITCH_EVENTS];

/** These come with every packet or poll, so a reader has to ask for them. */
const FREQUENT: HubEventType[] = ['packet-received', 'statistics'];

/** A browser's EventSource keeps the name `error` for itself. */
function wireName(type: HubEventType): string {
  return type === 'error' ? 'switch-error' : type;
}

const GROUPS = ['device', 'port', 'link', 'host', 'packet'];

/** A name stands for one type, for a group such as `host`, or with `all` for every type. */
function covers(name: string, type: HubEventType): boolean {
  return name === 'all' || name === wireName(type) || type.startsWith(`${name}-`);
}

/** What a switch's message says, in words, where its numbers alone are hard to read. */
function decoded(message: Message): object {
  if (message.type === 'error') return { error: describeError(message) };
  if (message.type !== 'flowRemoved') return {};
  const { tableId, priority, match } = message;
  return { flow: [`table=${tableId}`, `priority=${priority}`, formatMatch(match)].filter(Boolean).join(',') };
}

function details(event: HubEvent): object {
  if ('link' in event) return event.link;
  if ('host' in event) {
    return {
      node: event.node,
      ...describeHost(event.host),
      ...(event.type === 'host-moved' && { from: event.before.attachment }),
    };
  }
  if (event.type === 'tree-changed') return { blocked: event.blocked };
  if ('change' in event) {
    const { node, kind, table, id, before, after } = event.change;
    const operation = before === null ? 'created' : after === null ? 'deleted' : 'updated';
    return { node, kind, table, id, operation, revision: event.revision };
  }
  const { type: _type, time: _time, ...rest } = event;
  return { ...rest, ...('message' in event && decoded(event.message)) };
}

function render(event: HubEvent): StreamFrame[] {
  const type = wireName(event.type);
  return [{ event: type, data: JSON.stringify(toPlain({ type, time: isoTime(event.time), ...details(event) })) }];
}

export const eventRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/events',
    summary: 'Events of all members. A `missed` event tells a slow reader how many were dropped at that point.',
    query: {
      type: list(
        choice('The types or groups of events wanted; by default all but packet-received and statistics.', [
          ...TYPES.map(wireName),
          ...GROUPS,
          'all',
        ]),
      ),
      node: list(nodeId('The devices wanted; by default all.')),
    },
    reply: 'events',
    async handle({ services, reply, query }) {
      const types = TYPES.filter((type) => query.type?.some((name) => covers(name, type)) ?? !FREQUENT.includes(type));
      await services.stream(reply, { filter: { types, nodes: query.node }, render });
    },
  }),
];
