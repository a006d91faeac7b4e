import type { Api } from '@weir/http/api';
import { get } from './api.ts';
import { type Child, h } from './dom.ts';
import { count, since } from './format.ts';
import type { PageContext } from './route.ts';
import { liveRegion } from './widgets/live-region.ts';
import { badge, deviceLink, heading, placeholder } from './widgets/parts.ts';
import { type Column, pagedTable } from './widgets/table.ts';

function ago(time: string): HTMLElement {
  return h('time', { datetime: time, title: new Date(time).toLocaleString() }, `${since(time)} ago`);
}

const COLUMNS: Column<Api<'AlarmList'>[number]>[] = [
  { title: 'Alarm', cell: (alarm) => badge(alarm.kind, 'bad') },
  { title: 'Device', cell: (alarm) => alarm.node !== '' && deviceLink(alarm.node) },
  { title: 'What happened', kind: 'text', cell: (alarm) => alarm.message },
  { title: 'Member', cell: (alarm) => alarm.member },
  { title: 'Times', kind: 'number', cell: (alarm) => count(alarm.count) },
  { title: 'First', kind: 'number', cell: (alarm) => ago(alarm.firstAt) },
  { title: 'Last', kind: 'number', cell: (alarm) => ago(alarm.lastAt) },
];

export function alarmsPage({ signal }: PageContext): Child {
  const list = pagedTable('Alarms', COLUMNS, (alarm) => `${alarm.member} ${alarm.kind} ${alarm.node}`);
  const region = liveRegion(
    signal,
    (round) => get<Api<'AlarmList'>>('alarms', round),
    (alarms): Child => {
      if (alarms.length === 0) {
        return placeholder(
          'check',
          'No alarms',
          'What needs an operator shows here, such as two switches with one id.',
        );
      }
      return list(
        alarms.toSorted((a, b) => b.lastAt.localeCompare(a.lastAt)),
        region.redraw,
      );
    },
  );
  return [heading('Alarms'), region.element];
}
