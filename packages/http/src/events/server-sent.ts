import type { StreamFrame, StreamOptions } from '../common/services.ts';
import { asResponse, type EventFormat, framesOf } from './outlet.ts';

function frameText({ event, data }: StreamFrame): string {
  return `${event ? `event: ${event}\n` : ''}data: ${data.replace(/\r\n|\r|\n/g, '\ndata: ')}\n\n`;
}

export function serverSentEvents(options: StreamOptions, keepAliveMs: number): EventFormat {
  return {
    open: asResponse('text/event-stream; charset=utf-8'),
    opening: ': open\n\n',
    keepAlive: ': ping\n\n',
    keepAliveMs,
    missed: (count) => frameText({ event: 'missed', data: JSON.stringify({ type: 'missed', count }) }),
    events: async (events) => (await framesOf(options, events)).map(frameText).join(''),
  };
}
