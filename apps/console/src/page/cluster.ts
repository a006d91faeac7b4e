import type { Api } from '@weir/http/api';
import { get } from './api.ts';
import { type Child, h } from './dom.ts';
import { naturally, plural } from './format.ts';
import type { PageContext } from './route.ts';
import { liveRegion } from './widgets/live-region.ts';
import { badge, deviceLink, heading, notice } from './widgets/parts.ts';
import { type Column, pagedTable } from './widgets/table.ts';

type Ownership = [device: string, member: string];

const COLUMNS: Column<Ownership>[] = [
  { title: 'Device', cell: ([device]) => deviceLink(device) },
  { title: 'Owner', cell: ([, member]) => member },
];

function members(cluster: Api<'Cluster'>): HTMLElement {
  const total = cluster.members.reduce((sum, member) => sum + member.devices, 0);
  const cards = cluster.members.map(({ name, url, devices }) =>
    h(
      'section',
      { class: 'card member', 'data-key': name },
      h('h2', {}, name, name === cluster.self && badge('this member')),
      h('p', { class: 'quiet' }, url),
      h('progress', { value: devices, max: Math.max(1, total), 'aria-label': 'Share of the devices' }),
      h('p', {}, `Owns ${plural(devices, 'device')}`),
    ),
  );
  return h('div', { class: 'members' }, cards);
}

export function clusterPage({ signal }: PageContext): Child {
  const list = pagedTable('Owners', COLUMNS, ([device]) => device);
  const region = liveRegion(
    signal,
    (round) => get<Api<'Cluster'>>('cluster', round),
    (cluster): Child => {
      const owners = Object.entries(cluster.owners).sort(([a], [b]) => naturally(a, b));
      return [
        !cluster.connected && notice('bad', 'This member is cut off from etcd. It changes no switch until it is back.'),
        cluster.mode === 'single' &&
          h(
            'p',
            { class: 'quiet' },
            'Weir runs alone. To form a cluster, start each member with ',
            h('code', {}, '--etcd URL --name MEMBER'),
          ),
        members(cluster),
        owners.length > 0 && list(owners, region.redraw),
      ];
    },
  );
  return [heading('Cluster'), region.element];
}
