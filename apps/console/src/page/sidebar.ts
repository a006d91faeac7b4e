import type { Api } from '@weir/http/api';
import { access, get, request } from './api.ts';
import { h, patch } from './dom.ts';
import { count } from './format.ts';
import { keepFresh } from './live.ts';
import { currentRoute, href } from './route.ts';
import { toggleTheme } from './theme.ts';
import { type IconName, icon } from './widgets/icons.ts';
import { badge } from './widgets/parts.ts';

const SECTIONS: [IconName, string][] = [
  ['topology', 'Topology'],
  ['devices', 'Devices'],
  ['history', 'History'],
  ['checks', 'Check'],
  ['log', 'Log'],
  ['counters', 'Counters'],
  ['cluster', 'Cluster'],
  ['alarms', 'Alarms'],
];

export function sidebar(session: Api<'Session'>, signal: AbortSignal): HTMLElement {
  const links = h('nav', { 'aria-label': 'Sections' });
  const status = h('div', { class: 'status', role: 'status' });
  let alarms = 0;

  function drawLinks(): void {
    const current = currentRoute().path[0] ?? 'topology';
    patch(
      links,
      SECTIONS.map(([name, title]) =>
        h(
          'a',
          { href: href([name]), 'aria-current': name === current && 'page' },
          icon(name),
          title,
          name === 'alarms' && alarms > 0 && badge(count(alarms), 'bad'),
        ),
      ),
    );
  }

  async function signOut(): Promise<void> {
    try {
      await request('DELETE', 'session');
      access.dispatchEvent(new Event('signed-out'));
    } catch {
      patch(status, badge('Could not sign out', 'bad'));
    }
  }

  keepFresh(signal, {
    load: (round) => get<Api<'AlarmList'>>('alarms', round),
    render(list) {
      alarms = list.length;
      drawLinks();
      patch(status, badge('Live', 'good'));
    },
    fail: () => patch(status, badge('Offline', 'bad')),
  });
  addEventListener('hashchange', drawLinks, { signal });
  drawLinks();

  return h(
    'aside',
    { class: 'sidebar' },
    h('div', { class: 'brand' }, h('img', { src: 'console/logo.svg', alt: '' }), 'Weir', status),
    links,
    h(
      'footer',
      {},
      session.authentication && h('p', {}, session.name, session.role === 'read-only' && ' (read-only)'),
      h('button', { onclick: toggleTheme }, icon('theme'), 'Switch theme'),
      session.authentication && h('button', { onclick: signOut }, icon('leave'), 'Sign out'),
    ),
  );
}
