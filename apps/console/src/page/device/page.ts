import type { Api } from '@weir/http/api';
import { devicePath, find, get, messageOf, request } from '../api.ts';
import { type Child, h, patch, show } from '../dom.ts';
import { keepFresh } from '../live.ts';
import { href, type PageContext } from '../route.ts';
import { badge, heading, notice } from '../widgets/parts.ts';
import { configState } from './config-state.ts';
import { flowsTab } from './flows.ts';
import { groupsOrMetersTab } from './groups-and-meters.ts';
import { overviewTab } from './overview.ts';

interface Tab {
  name: string;
  title: string;
  render(id: string, context: PageContext): Child;
}

const TABS: Tab[] = [
  { name: 'overview', title: 'Overview', render: overviewTab },
  { name: 'flows', title: 'Flows', render: flowsTab },
  { name: 'groups', title: 'Groups', render: (id, context) => groupsOrMetersTab('group', id, context) },
  { name: 'meters', title: 'Meters', render: (id, context) => groupsOrMetersTab('meter', id, context) },
];

export function devicePage(context: PageContext): Child {
  const [, id, tabName] = context.path;
  const current = TABS.find((tab) => tab.name === tabName) ?? TABS[0];
  const state = h('div', { class: 'badges' });
  const name = h('b', { class: 'name' });
  find<Api<'DeviceDetail'>>(devicePath(id), context.signal).then(
    (device) => show(name, device?.name),
    // The tab below says what went wrong.
    () => {},
  );
  const trouble = h('div');
  const outcome = h('div', { role: 'status' });
  const button = h(
    'button',
    { onclick: reconcile, title: 'Read the switch afresh and make it equal to config' },
    'Reconcile',
  );

  const refresh = keepFresh(context.signal, {
    load: (round) => get<Api<'Summary'>>(devicePath(id, 'summary'), round),
    render(summary) {
      patch(state, summary.connected ? badge('connected', 'good') : badge('away'), configState(summary));
      patch(trouble, summary.lastError && notice('warn', `The last push did not finish: ${summary.lastError}`));
    },
    // The tab below says what went wrong.
    fail: () => patch(state),
  });

  async function reconcile(): Promise<void> {
    if (button.ariaDisabled === 'true') return;
    button.ariaDisabled = 'true';
    show(outcome, h('p', { class: 'quiet' }, 'Reconciling…'));
    try {
      const summary = await request<Api<'Summary'>>('POST', devicePath(id, 'reconcile'));
      const clean = summary.failed + summary.pending === 0 && !summary.lastError;
      show(outcome, notice(clean ? 'good' : 'warn', 'Reconciled. ', configState(summary)));
    } catch (error) {
      show(outcome, notice('bad', messageOf(error)));
    }
    button.ariaDisabled = 'false';
    refresh();
  }

  const links = TABS.map((tab) =>
    h('a', { href: href(['devices', id, tab.name]), 'aria-current': tab === current && 'page' }, tab.title),
  );
  return [
    heading(id, name, state, context.session.role === 'admin' && h('div', { class: 'tools' }, button)),
    h('nav', { class: 'tabs', 'aria-label': 'Device' }, links),
    outcome,
    trouble,
    current.render(id, context),
  ];
}
