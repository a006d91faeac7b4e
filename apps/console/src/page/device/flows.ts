import type { Api } from '@weir/http/api';
import { type Child, h } from '../dom.ts';
import { openEditor } from '../editor/dialog.ts';
import { count, duration, NONE } from '../format.ts';
import type { PageContext } from '../route.ts';
import { notation } from '../widgets/entry.ts';
import { icon } from '../widgets/icons.ts';
import type { Column } from '../widgets/table.ts';
import { entriesTab, reasonLine, STATUS_COLUMN } from './entries.ts';

function name({ id, cookie }: Api<'Flow'>): Child {
  return [id, cookie !== '0' && h('small', {}, `cookie 0x${BigInt(cookie).toString(16)}`)];
}

function rule(flow: Api<'Flow'>): Child {
  if (flow.text === '') return reasonLine(flow);
  return [
    flow.match ? notation(flow.match) : h('span', { class: 'quiet' }, 'any'),
    h('span', { class: 'actions' }, ' actions=', notation(flow.actions)),
    reasonLine(flow),
  ];
}

export function flowsTab(id: string, context: PageContext): Child {
  const edit = (flow?: Api<'Flow'>): void =>
    openEditor({ device: id, flow, context, onChange: () => region.refresh() });
  const verb = context.session.role === 'admin' ? 'Edit' : 'View';
  const columns: Column<Api<'Flow'>>[] = [
    { title: 'Table', kind: 'number', cell: (flow) => flow.table },
    { title: 'Priority', kind: 'number', cell: (flow) => flow.priority },
    { title: 'Id', kind: 'text', cell: name },
    { title: 'Match and actions', kind: 'code', cell: rule },
    { title: 'Packets', kind: 'number', cell: (flow) => count(flow.counters?.packets) },
    { title: 'Bytes', kind: 'number', cell: (flow) => count(flow.counters?.bytes) },
    { title: 'Age', kind: 'number', cell: ({ counters }) => (counters ? duration(counters.durationSeconds) : NONE) },
    STATUS_COLUMN,
    {
      title: 'Config',
      cell: (flow) =>
        flow.config &&
        h('button', { class: 'link', 'aria-label': `${verb} ${flow.id}`, onclick: () => edit(flow) }, verb),
    },
  ];
  const region = entriesTab(id, context, {
    kind: 'flow',
    columns,
    key: (flow) => `${flow.table} ${flow.id}`,
    tools: h('button', { class: 'primary last', onclick: () => edit() }, icon('plus'), 'New flow'),
  });
  return region.element;
}
