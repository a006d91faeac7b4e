import type { StreamFrame, StreamOptions } from '../common/services.ts';
import type { EventFormat } from './outlet.ts';

function frameText({ event, data }: StreamFrame): string {
  return `${event ? `event: ${event}\n` : ''}data: ${data.replace(/\r\n|\r|\n/g, '\ndata: ')}\n\n`;
}

export function serverSentEvents(render: StreamOptions['render'], keepAliveMs: number): EventFormat {
  return {
    contentType: 'text/event-stream; charset=utf-8',
    opening: ': open\n\n',
    keepAlive: ': ping\n\n',
    keepAliveMs,
    missed: (count) => frameText({ event: 'missed', data: JSON.stringify({ type: 'missed', count }) }),
    async events(events) {
      let text = '';
      for (const event of events) text += (await render(event)).map(frameText).join('');
      return text;
    },
  };
}
