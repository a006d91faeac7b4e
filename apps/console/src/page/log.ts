import type { Api } from '@weir/http/api';
import { type Child, h, patch } from './dom.ts';
import { plural } from './format.ts';
import { followStream } from './live.ts';
import { type PageContext, remember } from './route.ts';
import { notation } from './widgets/entry.ts';
import { badge, deviceLink, heading, placeholder, searchBox, select } from './widgets/parts.ts';
import { type Column, PAGE_SIZE, table } from './widgets/table.ts';

/** Of each type, so that packets do not push errors out. */
const MAX_KEPT = 1000;
const REDRAW_MS = 300;
const TYPES = { '': 'Packet-ins and errors', 'packet-in': 'Packet-ins', error: 'Errors' };

type Line = Api<'LogLine'> & { number: number };

const clock = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});

const COLUMNS: Column<Line>[] = [
  { title: 'Time', cell: ({ time }) => h('time', { class: 'quiet', datetime: time }, clock.format(Date.parse(time))) },
  { title: 'Device', cell: ({ node, name }) => deviceLink(node, name) },
  { title: 'Event', cell: ({ type }) => badge(type, type === 'error' ? 'bad' : 'plain') },
  { title: 'Cause', cell: ({ cause }) => cause },
  { title: 'Message', kind: 'code', cell: ({ text }) => notation(text) },
];

export function logPage({ signal, query }: PageContext): Child {
  const filter = { type: query.get('type') ?? '', search: query.get('search') ?? '' };
  const kept: Record<Line['type'], Line[]> = { 'packet-in': [], error: [] };
  const content = h('div', { class: 'stack log' });
  const totals = h('p', { class: 'quiet' });
  let [received, skipped] = [0, 0];
  let isPaused = false;
  let isDrawDue = false;

  function draw(): void {
    isDrawDue = false;
    const wanted = filter.search.toLowerCase();
    const isWanted = ({ type, node, name, cause, text }: Line): boolean =>
      type.includes(filter.type) && `${node} ${name} ${cause} ${text}`.toLowerCase().includes(wanted);
    const lines = Object.values(kept)
      .flat()
      .filter(isWanted)
      .sort((a, b) => b.number - a.number);
    patch(
      totals,
      plural(received, 'event'),
      skipped > 0 && `, and ${plural(skipped, 'more', 'more')} that came too fast`,
    );
    const advice =
      'Packets that switches send to Weir, and errors that they report, appear here while this page is open.';
    patch(
      content,
      lines.length > 0
        ? table('Log', COLUMNS, lines.slice(0, PAGE_SIZE), (line) => String(line.number))
        : placeholder('log', received > 0 ? 'No event matches' : 'Nothing yet', advice),
    );
  }

  function narrow(name: keyof typeof filter, value: string): void {
    filter[name] = value;
    remember({ type: filter.type || undefined, search: filter.search || undefined });
    draw();
  }

  followStream(signal, 'log', ['line', 'missed'], (type, data) => {
    if (isPaused) return;
    const event = JSON.parse(data);
    skipped += type === 'line' ? event.skipped : event.count;
    const lines = type === 'line' ? kept[(event as Line).type] : undefined;
    if (lines && lines.push({ ...event, number: ++received }) > MAX_KEPT) lines.shift();
    if (!isDrawDue) setTimeout(draw, REDRAW_MS);
    isDrawDue = true;
  });
  const pause = h('button', {}, 'Pause');
  pause.onclick = () => {
    isPaused = !isPaused;
    pause.textContent = isPaused ? 'Resume' : 'Pause';
  };
  const tools = h(
    'div',
    { class: 'tools' },
    searchBox('Search the log', filter.search, (text) => narrow('search', text)),
    select('Type', TYPES, filter.type, (type) => narrow('type', type)),
    pause,
  );
  draw();
  return [heading('Log', totals, tools), content];
}
