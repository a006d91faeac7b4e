import type { Api } from '@weir/http/api';
import { get } from './api.ts';
import { type Child, h } from './dom.ts';
import { count } from './format.ts';
import { Rates } from './rates.ts';
import { type PageContext, remember } from './route.ts';
import { liveRegion } from './widgets/live-region.ts';
import { heading, select } from './widgets/parts.ts';
import { latest, plot } from './widgets/plot.ts';
import { type Column, table } from './widgets/table.ts';

type Count = Api<'Counters'>['counts'][number];

/** A checkpoint's total, or with `type` one message type's share of it. */
interface Line {
  checkpoint: string;
  type?: string;
  counts: Count[];
}

const sum = (counts: Count[]): number => counts.reduce((total, entry) => total + entry.count, 0);
const nameOf = ({ checkpoint, type }: Line): string => (type === undefined ? checkpoint : `${checkpoint} ${type}`);

function linesOf({ checkpoints, counts }: Api<'Counters'>): Line[] {
  return checkpoints.flatMap((checkpoint) => {
    const passed = counts.filter((entry) => entry.checkpoint === checkpoint);
    const types = [...Map.groupBy(passed, (entry) => entry.type)].sort(([a], [b]) => a.localeCompare(b));
    return [{ checkpoint, counts: passed }, ...types.map(([type, ofType]) => ({ checkpoint, type, counts: ofType }))];
  });
}

function figure(line: Line, value: number): HTMLElement {
  const tone = line.checkpoint.includes('FAIL') ? 'alarming' : undefined;
  return h('span', { class: value === 0 ? 'quiet' : tone }, count(value));
}

function columnsOf(counters: Api<'Counters'>, rates: Rates): Column<Line>[] {
  const workers = [...new Set(counters.counts.map((entry) => entry.worker))].sort((a, b) => a - b);
  return [
    {
      title: 'Checkpoint',
      cell: ({ checkpoint, type }) => (type ? h('span', { class: 'indented' }, type) : h('code', {}, checkpoint)),
    },
    { title: 'Per second', kind: 'number', cell: (line) => latest(rates.of(nameOf(line)), '') },
    { title: 'Total', kind: 'number', cell: (line) => figure(line, sum(line.counts)) },
    ...workers.map(
      (worker): Column<Line> => ({
        title: `Worker ${worker}`,
        kind: 'number',
        cell: (line) => figure(line, sum(line.counts.filter((entry) => entry.worker === worker))),
      }),
    ),
  ];
}

export function countersPage({ signal, query }: PageContext): Child {
  const rates = new Rates();
  let detail = query.get('detail') ?? '';

  async function load(round: AbortSignal): Promise<Api<'Counters'>> {
    const counters = await get<Api<'Counters'>>('counters', round);
    for (const line of linesOf(counters)) rates.of(nameOf(line)).record(Date.now(), BigInt(sum(line.counts)));
    return counters;
  }

  const region = liveRegion(signal, load, (counters) => [
    plot(`Messages on ${counters.member}`, 'msg/s', [
      { name: 'From switches', rate: rates.of('FROM_SWITCH_ENQUEUED') },
      { name: 'To switches', rate: rates.of('TO_SWITCH_SUBMITTED_SUCCESS') },
    ]),
    table(
      'Message counters',
      columnsOf(counters, rates),
      linesOf(counters).filter((line) => detail === 'types' || line.type === undefined),
      nameOf,
    ),
  ]);
  const choice = select('Detail', { '': 'Checkpoints only', types: 'With message types' }, detail, (value) => {
    detail = value;
    remember({ detail: value || undefined });
    region.redraw();
  });
  return [heading('Counters', h('div', { class: 'tools' }, choice)), region.element];
}
