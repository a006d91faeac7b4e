import type { Api } from '@weir/http/api';
import { namesOf } from '@weir/http/names';
import { Client, type ClientOptions, devicePath } from '../client.ts';
import { printJson, printNote } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { describeSummary } from '../output/status.ts';
import { type Column, printTable } from '../output/table.ts';

const naturally = new Intl.Collator('en', { numeric: true }).compare;

export const NO_DEVICES = 'No switch is connected.';

async function connectedDevices(client: Client): Promise<Api<'Device'>[]> {
  return (await client.get<Api<'Device'>[]>('devices')).sort((a, b) => naturally(a.id, b.id));
}

export async function connectedIds(client: Client): Promise<string[]> {
  return (await connectedDevices(client)).map((device) => device.id);
}

export async function devices(options: ClientOptions): Promise<void> {
  const client = new Client(options);
  const list = await connectedDevices(client);
  if (options.json) return printJson(list);
  const summaries = await client.get<Api<'Summary'>[]>('summaries');
  const config = new Map(summaries.map((summary) => [summary.node, summary]));
  const { nodes } = await client.get<Api<'Topology'>>('topology');
  const names = new Map(nodes.map((node) => [node.id, namesOf(node)[0]]));
  const columns: Column<Api<'Device'>>[] = [
    { title: 'DEVICE', cell: (device) => device.id },
    { title: 'VERSION', cell: (device) => device.version },
    {
      title: 'ADDRESS',
      cell: ({ address, port }) =>
        port === 0 ? address : `${address.includes(':') ? `[${address}]` : address}:${port}`,
    },
    { title: 'ROLE', cell: (device) => device.role },
    { title: 'OWNER', cell: (device) => device.owner },
    { title: 'WORKER', numeric: true, cell: (device) => device.worker },
    { title: 'PORTS', numeric: true, cell: (device) => device.portCount },
    {
      title: 'CONFIG',
      cell({ id }) {
        const summary = config.get(id);
        return summary && describeSummary(summary);
      },
      style: ({ id }) => (config.get(id)?.failed ? 'red' : undefined),
    },
    { title: 'NAME', cell: (device) => names.get(device.id) },
    {
      title: 'DESCRIPTION',
      cell: ({ description }) => description && `${description.hardware} ${description.datapath}`.trim(),
    },
  ];
  if (list.length > 0) printTable(columns, list);
  else printNote(NO_DEVICES);
  const away = summaries.filter((summary) => !summary.connected).length;
  if (away > 0) printNote(`Configured but not connected: ${away}.`);
}

type PortRow = Api<'Port'> & { node: string };

function counter(title: string, name: keyof NonNullable<Api<'Port'>['counters']>): Column<PortRow> {
  return { title, numeric: true, cell: (port) => port.counters?.[name] };
}

/** Counters that the switch does not keep are null, and count as none. */
function both(title: string, ...names: (keyof NonNullable<Api<'Port'>['counters']>)[]): Column<PortRow> {
  const cell = ({ counters }: PortRow): string | null =>
    counters && String(names.reduce((sum, name) => sum + BigInt(counters[name] ?? 0), 0n));
  return { title, numeric: true, cell };
}

const PORT_COLUMNS: Column<PortRow>[] = [
  { title: 'DEVICE', cell: (port) => port.node },
  { title: 'PORT', cell: (port) => port.label },
  { title: 'NAME', cell: (port) => port.name },
  { title: 'MAC', cell: (port) => port.hardwareAddress },
  {
    title: 'LINK',
    cell: (port) => (port.enabled ? (port.up ? 'up' : 'down') : 'disabled'),
    style: (port) => (port.enabled && port.up ? 'green' : 'yellow'),
  },
  { title: 'MBIT/S', numeric: true, cell: (port) => port.speedKbps / 1000 || undefined },
  counter('RX-PACKETS', 'rxPackets'),
  counter('TX-PACKETS', 'txPackets'),
  counter('RX-BYTES', 'rxBytes'),
  counter('TX-BYTES', 'txBytes'),
  both('DROPS', 'rxDropped', 'txDropped'),
  both('ERRORS', 'rxErrors', 'txErrors'),
];

export async function ports(device: string | undefined, options: ClientOptions): Promise<void> {
  const client = new Client(options);
  const ids = device ? [device] : await connectedIds(client);
  const rows: PortRow[] = [];
  await withProgress(
    () => `Read ${rows.length} ports`,
    async () => {
      for (const node of ids) {
        for (const port of await client.get<Api<'Port'>[]>(devicePath(node, 'ports'))) rows.push({ node, ...port });
      }
    },
  );
  if (options.json) printJson(rows);
  else if (rows.length > 0) printTable(PORT_COLUMNS.slice(device ? 1 : 0), rows);
  else printNote(ids.length > 0 ? 'No ports.' : NO_DEVICES);
}
