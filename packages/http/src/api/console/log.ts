import type { SwitchEvent } from '@weir/engine/control';
import {
  decode,
  describeError,
  ETH_TYPE,
  formatFlow,
  formatGroup,
  formatMeter,
  formatPort,
  isVersion,
  type Message,
  matchValue,
  messageType,
  Packet,
} from '@weir/openflow';
import { flag } from '../../common/query.ts';
import type { HubEvent, StreamFrame } from '../../common/services.ts';
import { isoTime } from '../devices.ts';
import { displayName } from '../naming.ts';
import { type Route, route } from '../route.ts';
import type { Api } from '../types.ts';

/** Of each type. Nobody reads faster, and decoding a storm would hold up other requests. */
const LINES_PER_SECOND = 50;
const REASONS: Record<string, string> = { noMatch: 'table miss', action: 'action', invalidTtl: 'TTL ran out' };

type Words = Pick<Api<'LogLine'>, 'cause' | 'text'>;

/** An error holds the start of the request that it is about, which is often not the whole of it. */
function refusedRequest(bytes: Uint8Array): string {
  try {
    const request = decode(bytes);
    if (request.type === 'flowMod') return `${request.command} flow ${formatFlow(request)}`;
    if (request.type === 'groupMod') return `${request.command} ${formatGroup(request)}`;
    return request.type === 'meterMod' ? `${request.command} ${formatMeter(request)}` : request.type;
  } catch {
    const type = bytes.length >= 8 && isVersion(bytes[0]) ? messageType(bytes[0], bytes[1]) : undefined;
    return type ? `${type}, of which the switch returned ${bytes.length} bytes` : '';
  }
}

function wordsFor(message: Message, describeFrame: (frame: Uint8Array) => string): Words | undefined {
  if (message.type === 'error') {
    const { type, code } = describeError(message);
    return { cause: `${type} ${code}`, text: refusedRequest(message.data) };
  }
  if (message.type !== 'packetIn') return undefined;
  const inPort = formatPort(matchValue(message.match, 'inPort') ?? 0);
  return {
    cause: `${REASONS[message.reason] ?? `reason ${message.reason}`}, table ${message.tableId}`,
    text: `in_port=${inPort},${describeFrame(message.data)}`,
  };
}

export const logRoute: Route = route({
  method: 'GET',
  path: '/api/log',
  summary: `Packet-ins and switch errors in words, up to ${LINES_PER_SECOND} a second of each. Each \`line\` event holds a LogLine.`,
  query: { lldp: flag('Also show the probes of link discovery.') },
  reply: 'events',
  async handle({ services, reply, query }) {
    const { packetPhrase, readFrame } = await import('@weir/pipeline');
    const names = new Map((await services.inventory.devices()).map((view) => [view.device.id, displayName(view)]));
    const budgets = { 'packet-in': { second: 0, used: 0, skipped: 0 }, error: { second: 0, used: 0, skipped: 0 } };

    function render(event: HubEvent): StreamFrame[] {
      const { message, node, time } = event as SwitchEvent;
      if (message.type === 'packetIn' && !query.lldp && new Packet(message.data).ethType === ETH_TYPE.LLDP) return [];
      const type = message.type === 'error' ? 'error' : 'packet-in';
      const budget = budgets[type];
      const second = Math.floor(performance.now() / 1000);
      if (second !== budget.second) Object.assign(budget, { second, used: 0 });
      const words =
        ++budget.used <= LINES_PER_SECOND && wordsFor(message, (frame) => packetPhrase(readFrame(frame, 0)));
      if (!words) {
        budget.skipped++;
        return [];
      }
      const line: Api<'LogLine'> = {
        type,
        time: isoTime(time),
        node,
        name: names.get(node) ?? null,
        ...words,
        skipped: budget.skipped,
      };
      budget.skipped = 0;
      return [{ event: 'line', data: JSON.stringify(line) }];
    }
    await services.stream(reply, { filter: { types: ['packet-received', 'error'] }, render });
  },
});
