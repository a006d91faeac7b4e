import type { Api } from '@weir/http/api';
import { get } from './api.ts';
import { configState } from './device/config-state.ts';
import { type Child, h } from './dom.ts';
import { NONE, naturally, since } from './format.ts';
import { type PageContext, remember } from './route.ts';
import { liveRegion } from './widgets/live-region.ts';
import { badge, deviceLink, heading, noSwitches, placeholder, searchBox } from './widgets/parts.ts';
import { type Column, pagedTable } from './widgets/table.ts';

/** A device that is configured but away has only a summary. */
interface Row {
  id: string;
  device?: Api<'Device'>;
  summary?: Api<'Summary'>;
}

function describe({ device }: Row): Child {
  if (!device?.description) return NONE;
  const { datapath, manufacturer, hardware } = device.description;
  return [![device.name, 'None'].includes(datapath) && datapath, h('small', {}, `${manufacturer} ${hardware}`)];
}

const COLUMNS: Column<Row>[] = [
  { title: 'Device', cell: ({ id, device }) => [deviceLink(id, device?.name), device?.name && h('small', {}, id)] },
  { title: 'Description', kind: 'text', cell: describe },
  {
    title: 'State',
    cell: ({ device }) =>
      device ? [badge('connected', 'good'), h('small', {}, `for ${since(device.connectedAt)}`)] : badge('away'),
  },
  { title: 'Config', cell: ({ summary }) => summary && configState(summary) },
  { title: 'OpenFlow', cell: ({ device }) => device?.version ?? NONE },
  { title: 'Address', cell: ({ device }) => device?.address ?? NONE },
  { title: 'Owner', cell: ({ device }) => device?.owner ?? NONE },
  { title: 'Ports', kind: 'number', cell: ({ device }) => device?.portCount ?? NONE },
];

async function load(signal: AbortSignal): Promise<Row[]> {
  const [devices, summaries] = await Promise.all([
    get<Api<'Device'>[]>('devices', signal),
    get<Api<'Summary'>[]>('summaries', signal),
  ]);
  const rows = new Map<string, Row>(devices.map((device) => [device.id, { id: device.id, device }]));
  for (const summary of summaries) rows.set(summary.node, { ...rows.get(summary.node), id: summary.node, summary });
  return [...rows.values()].sort((a, b) => naturally(a.id, b.id));
}

function mentions({ id, device }: Row, search: string): boolean {
  const texts = [
    id,
    device?.name,
    device?.datapathId,
    device?.address,
    device?.owner,
    ...Object.values(device?.description ?? {}),
  ];
  return texts.some((text) => text?.toLowerCase().includes(search.toLowerCase()));
}

export function devicesPage({ signal, query }: PageContext): Child {
  const list = pagedTable('Devices', COLUMNS, (row) => row.id);
  let search = query.get('search') ?? '';
  const region = liveRegion(signal, load, (rows): Child => {
    if (rows.length === 0) return noSwitches('devices');
    const found = rows.filter((row) => mentions(row, search));
    if (found.length > 0) return list(found, region.redraw);
    return placeholder('search', 'No device matches', 'Search by id, address, description or owner.');
  });
  const box = searchBox('Search devices', search, (text) => {
    search = text;
    remember({ search: text || undefined });
    region.redraw();
  });
  return [heading('Devices', h('div', { class: 'tools' }, box)), region.element];
}
