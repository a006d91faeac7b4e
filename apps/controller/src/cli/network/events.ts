import type { Api } from '@weir/http/api';
import { isUp, type Port } from '@weir/openflow';
import { Client, type ClientOptions } from '../client.ts';
import { harmless, printLine, printNote, type Style } from '../output/print.ts';
import { Labels, type PortRef } from './labels.ts';
import { summarizeFrame } from './packet-summary.ts';

/** The server sends a comment at least this often, so a longer silence means that it is gone. */
const KEEP_ALIVE_MS = 10_000;
/** Names are fetched again for an unknown switch or port, but at most this often. */
const REFRESH_MS = 1000;
const TYPE_WIDTH = 'packet-received'.length;

interface EventOptions extends ClientOptions {
  type?: string;
  search?: string;
  count?: number;
}

/** The members of all of /api/events' types together. Each type has only its own. */
interface ApiEvent extends Api<'Host'>, Record<'source' | 'destination' | 'from', PortRef> {
  type: string;
  time: string;
  node: string;
  blocked: PortRef[];
  owned: boolean;
  port: Port;
  reason: string;
  /** Of a config change. */
  kind: string;
  table: number;
  id: string;
  operation: string;
  revision: number;
  /** Of a removed flow, in ovs-ofctl notation. */
  flow?: string;
  error: { type: string; code: string };
  message: { port: Port; match: { field: string; value: number }[]; data: string } & Record<string, unknown>;
}

function describePort(node: string, port: Port, reason: unknown, labels: Labels): string {
  const state = reason === 'delete' ? 'deleted' : `${reason === 'add' ? 'added, ' : ''}${isUp(port) ? 'up' : 'down'}`;
  return `${labels.device(node)} port ${port.portNo} (${port.name}) ${state}`;
}

function describeHost({ mac, vlan, addresses, from, attachment }: ApiEvent, labels: Labels): string {
  const place = from ? `from ${labels.port(from)} to ${labels.port(attachment)}` : `at ${labels.port(attachment)}`;
  return [mac, ...(vlan === null ? [] : [`vlan ${vlan}`]), ...addresses.map(({ ip }) => ip), place].join(' ');
}

function inPortOf({ message }: ApiEvent): number | undefined {
  return message?.match?.find(({ field }) => field === 'inPort')?.value;
}

function describe(event: ApiEvent, labels: Labels): string {
  const { type, node, message } = event;
  if (type.startsWith('host-')) return describeHost(event, labels);
  if (type.startsWith('link-')) return `${labels.port(event.source)} > ${labels.port(event.destination)}`;
  if (type === 'tree-changed') return `blocked: ${event.blocked.map((port) => labels.port(port)).join(' ') || 'none'}`;
  const device = labels.device(node);
  switch (type) {
    case 'device-changed':
      return `${device} ${event.owned ? 'has an owner' : 'has no owner'}`;
    case 'port-changed':
      return describePort(node, event.port, event.reason, labels);
    case 'port-status':
      return describePort(node, message.port, message.reason, labels);
    case 'config-changed': {
      const name = { node: '', table: ` ${event.table}`, flow: ` ${event.id} of table ${event.table}` }[event.kind];
      return `${device} ${event.kind}${name ?? ` ${event.id}`} ${event.operation}, revision ${event.revision}`;
    }
    case 'packet-received': {
      const port = inPortOf(event);
      return `${port === undefined ? device : labels.port({ node, port })} ${summarizeFrame(Buffer.from(message.data, 'hex'))}`;
    }
    case 'flow-removed':
      return `${device} ${event.flow} (${message.reason}, ${message.packetCount} packets)`;
    case 'switch-error':
      return `${device} ${event.error.type}/${event.error.code} for xid ${message.xid}`;
    case 'experimenter':
      return `${device} experimenter 0x${Number(message.experimenter).toString(16)}, data ${message.data || 'none'}`;
    default:
      return device;
  }
}

function styleOf(type: string): Style | undefined {
  if (type === 'switch-error') return 'red';
  return type.endsWith('-added') ? 'green' : type.endsWith('-removed') ? 'yellow' : undefined;
}

function clockTime(time: string): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

export async function events(nodes: string[], options: EventOptions): Promise<void> {
  const client = new Client(options);
  const labels = await new Labels(client).refresh();
  const search = options.search?.toLowerCase() ?? '';
  let left = options.count ?? Number.POSITIVE_INFINITY;
  let refreshAt = 0;

  async function learnNames(event: ApiEvent): Promise<void> {
    const own = event.node === undefined ? undefined : { node: event.node, port: inPortOf(event) };
    const places = [own, event.source, event.destination, event.attachment, ...(event.blocked ?? [])];
    if (places.every((place) => place === undefined || labels.knows(place.node, place.port))) return;
    if (event.type !== 'device-added' && performance.now() < refreshAt) return;
    refreshAt = performance.now() + REFRESH_MS;
    await labels.refresh();
  }

  async function onLine(line: string): Promise<'done' | undefined> {
    if (line === ': open') printNote('Waiting for events. Press Ctrl-C to stop.');
    if (!line.startsWith('data: ')) return undefined;
    const data = line.slice('data: '.length);
    const event: ApiEvent & { count: number } = JSON.parse(data);
    if (event.type === 'missed') {
      printNote(`${event.count} events were dropped here, because they came faster than they were read.`);
      return undefined;
    }
    await learnNames(event);
    const text = `${event.type.padEnd(TYPE_WIDTH)}  ${describe(event, labels)}`;
    if (!harmless(text).toLowerCase().includes(search)) return undefined;
    if (options.json) printLine(data);
    else printLine(`${clockTime(event.time)}  ${text}`, styleOf(event.type));
    return --left === 0 ? 'done' : undefined;
  }

  const query = { type: options.type, node: nodes.join() || undefined };
  await client.call('GET', 'events', { query, waitMs: KEEP_ALIVE_MS, onLine });
}
