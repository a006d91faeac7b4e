import type { Api } from '@weir/http/api';
import { get } from '../api.ts';
import { type Child, h } from '../dom.ts';
import { count, duration, NONE } from '../format.ts';
import type { PageContext } from '../route.ts';
import { notation } from '../widgets/entry.ts';
import type { Column } from '../widgets/table.ts';
import { entriesTab, reasonLine, STATUS_COLUMN } from './entries.ts';
import { Findings } from './findings.ts';

function rule(flow: Api<'Flow'>): Child {
  if (flow.text === '') return reasonLine(flow);
  return [
    flow.match ? notation(flow.match) : h('span', { class: 'quiet' }, 'any'),
    ' ',
    h('span', { class: 'actions' }, 'actions=', notation(flow.actions)),
    reasonLine(flow),
  ];
}

export function flowsTab(id: string, context: PageContext): Child {
  const findings = new Findings(id, context.signal, () => region.redraw());
  let applications: Api<'ApplicationList'> = [];
  get<Api<'ApplicationList'>>('applications', context.signal).then(
    (list) => {
      applications = list;
      region.redraw();
    },
    // Flows are then shown by their cookies.
    () => {},
  );
  const applicationOf = ({ cookie, configured }: Api<'Flow'>): string | undefined =>
    configured ? undefined : applications.find(({ cookies }) => cookies.includes(cookie))?.name;

  function name(flow: Api<'Flow'>): Child {
    const cookie = flow.cookie !== '0' && `cookie 0x${BigInt(flow.cookie).toString(16)}`;
    return applicationOf(flow)
      ? h('span', { class: 'quiet', title: cookie }, flow.id)
      : [flow.id, cookie && h('small', {}, cookie)];
  }

  function status(flow: Api<'Flow'>): Child {
    const application = applicationOf(flow);
    return application
      ? h('span', { class: 'badge application', title: 'The application that installed it' }, application)
      : STATUS_COLUMN.cell(flow);
  }

  const findingsOn = ({ id, table }: Api<'Flow'>): Child =>
    findings.lines(({ flow }) => flow?.id === id && flow.table === table);
  const columns: Column<Api<'Flow'>>[] = [
    { title: 'Table', kind: 'number', cell: (flow) => flow.table },
    { title: 'Priority', kind: 'number', cell: (flow) => flow.priority },
    { title: 'Id', kind: 'text', cell: name },
    { title: 'Match and actions', kind: 'code', cell: (flow) => [rule(flow), findingsOn(flow)] },
    { title: 'Packets', kind: 'number', cell: (flow) => count(flow.counters?.packets) },
    { title: 'Bytes', kind: 'number', cell: (flow) => count(flow.counters?.bytes) },
    { title: 'Age', kind: 'number', cell: ({ counters }) => (counters ? duration(counters.durationSeconds) : NONE) },
    { title: 'Status', cell: status },
  ];
  const key = (flow: Api<'Flow'>): string => `${flow.table} ${flow.id}`;
  const region = entriesTab(id, context, { kind: 'flow', columns, key, onChange: () => findings.refresh() });
  return region.element;
}
