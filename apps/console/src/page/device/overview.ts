import type { Api } from '@weir/http/api';
import { devicePath, find } from '../api.ts';
import { type Child, h } from '../dom.ts';
import { count, NONE, scaled, since } from '../format.ts';
import { Rates } from '../rates.ts';
import type { PageContext } from '../route.ts';
import { liveRegion } from '../widgets/live-region.ts';
import { badge, card, facts, notice, placeholder } from '../widgets/parts.ts';
import { latest, plot, sparkline } from '../widgets/plot.ts';
import { type Column, pagedTable } from '../widgets/table.ts';

type Counter = keyof NonNullable<Api<'Port'>['counters']>;

const ALL_PORTS = 'all';
const PLOTTED = [
  ['rxBytes', 8n],
  ['txBytes', 8n],
  ['rxPackets', 1n],
  ['txPackets', 1n],
] as const;

/** Readings are timed by the poll that took them, so the rates do not depend on when the page asks. */
function record(rates: Rates, { ports, statistics }: Api<'DeviceDetail'>): void {
  if (!statistics) return;
  const time = Date.parse(statistics.end);
  for (const [counter, factor] of PLOTTED) {
    let total = 0n;
    for (const port of ports) {
      const value = BigInt(port.counters?.[counter] ?? 0) * factor;
      if (port.counters?.[counter]) rates.of(`${port.label} ${counter}`).record(time, value);
      total += value;
    }
    rates.of(`${ALL_PORTS} ${counter}`).record(time, total);
  }
}

function portState(port: Api<'Port'>): HTMLElement {
  if (!port.enabled) return badge('disabled');
  return port.up ? badge('up', 'good') : badge('down', 'bad');
}

function portColumns(rates: Rates, choose: (port: string) => void, chosen: () => string): Column<Api<'Port'>>[] {
  const pair = (title: string, received: Counter, sent: Counter): Column<Api<'Port'>> => ({
    title: `${title} in / out`,
    kind: 'number',
    cell: ({ counters }) => [count(counters?.[received]), h('small', {}, count(counters?.[sent]))],
  });
  const traffic = ({ label }: Api<'Port'>): Child =>
    h(
      'button',
      {
        class: 'spark',
        'aria-label': `Plot port ${label}`,
        'aria-pressed': String(chosen() === label),
        onclick: () => choose(chosen() === label ? ALL_PORTS : label),
      },
      sparkline([rates.of(`${label} rxBytes`), rates.of(`${label} txBytes`)]),
    );
  return [
    { title: 'Port', cell: (port) => h('b', {}, port.label) },
    { title: 'Name', cell: (port) => [port.name, h('small', {}, port.hardwareAddress)] },
    {
      title: 'Link',
      cell: (port) => [portState(port), port.speedKbps > 0 && h('small', {}, scaled(port.speedKbps * 1000, 'bit/s'))],
    },
    { title: 'Traffic', cell: traffic },
    {
      title: 'Rate in / out',
      kind: 'number',
      cell: ({ label }) => [
        latest(rates.of(`${label} rxBytes`), 'bit/s'),
        h('small', {}, latest(rates.of(`${label} txBytes`), 'bit/s')),
      ],
    },
    pair('Packets', 'rxPackets', 'txPackets'),
    pair('Bytes', 'rxBytes', 'txBytes'),
    pair('Drops', 'rxDropped', 'txDropped'),
    pair('Errors', 'rxErrors', 'txErrors'),
  ];
}

function plots(rates: Rates, port: string): HTMLElement {
  const where = port === ALL_PORTS ? 'all ports' : `port ${port}`;
  const both = (title: string, unit: string, received: Counter, sent: Counter): HTMLElement =>
    plot(`${title}, ${where}`, unit, [
      { name: 'In', rate: rates.of(`${port} ${received}`) },
      { name: 'Out', rate: rates.of(`${port} ${sent}`) },
    ]);
  return h(
    'div',
    { class: 'columns', 'data-key': 'plots' },
    both('Traffic', 'bit/s', 'rxBytes', 'txBytes'),
    both('Packets', 'pkt/s', 'rxPackets', 'txPackets'),
  );
}

function details(device: Api<'DeviceDetail'>): HTMLElement {
  return card(
    'Switch',
    facts({
      Description: device.description?.datapath,
      Manufacturer: device.description?.manufacturer,
      Hardware: device.description?.hardware,
      Software: device.description?.software,
      'Serial number': device.description?.serialNumber,
      'Datapath id': h('code', {}, device.datapathId),
      OpenFlow: device.version,
      Connection: `${device.address}, port ${device.port}${device.tls ? ', TLS' : ''}`,
      'Auxiliary connections': device.auxiliaryConnections || undefined,
      'Connected for': since(device.connectedAt),
      Owner: `${device.owner ?? NONE}, worker ${device.worker}`,
      Role: device.role,
      Tables: device.tables,
      'Last polled': device.statistics ? `${since(device.statistics.end)} ago` : 'not yet',
    }),
  );
}

export function overviewTab(id: string, { signal }: PageContext): Child {
  const rates = new Rates();
  let plotted = ALL_PORTS;
  const choose = (port: string): void => {
    plotted = port;
    region.redraw();
  };
  const columns = portColumns(rates, choose, () => plotted);
  const ports = pagedTable('Ports', columns, (port) => port.id);

  async function load(round: AbortSignal): Promise<Api<'DeviceDetail'> | undefined> {
    const device = await find<Api<'DeviceDetail'>>(devicePath(id), round);
    if (device) record(rates, device);
    return device;
  }

  const region = liveRegion(signal, load, (device): Child => {
    if (!device) {
      return placeholder('devices', 'This switch is not connected', 'Any config it has is installed when it connects.');
    }
    return [
      device.gaps.map((gap) => notice('warn', gap)),
      device.statistics && plots(rates, plotted),
      device.ports.length > 0
        ? ports(device.ports, region.redraw)
        : h('p', { class: 'quiet' }, 'The switch has no ports.'),
      details(device),
    ];
  });
  return region.element;
}
