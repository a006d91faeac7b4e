import type { Api } from '@weir/http/api';
import { Client, type ClientOptions } from '../client.ts';
import { printJson, printNote } from '../output/print.ts';
import { printTable } from '../output/table.ts';
import { Labels } from './labels.ts';

function ago(time: string): string {
  const seconds = Math.max(0, Math.floor((Date.now() - Date.parse(time)) / 1000));
  if (seconds < 120) return `${seconds} s ago`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min ago` : `${Math.floor(seconds / 3600)} h ago`;
}

export async function hosts(node: string | undefined, options: ClientOptions & { address?: string }): Promise<void> {
  const client = new Client(options);
  const list = await client.get<Api<'HostList'>>('hosts', { node, address: options.address });
  if (options.json) return printJson(list);
  if (list.length === 0) {
    return printNote(
      'No host found. Weir learns them with --app host-tracker, from packets that reach the controller.',
    );
  }
  const labels = await new Labels(client).refresh();
  printTable<Api<'Host'>>(
    [
      { title: 'MAC', cell: (host) => host.mac },
      { title: 'DEVICE', cell: (host) => labels.device(host.attachment.node) },
      { title: 'PORT', cell: (host) => labels.port(host.attachment) },
      { title: 'VLAN', numeric: true, cell: (host) => host.vlan },
      { title: 'LAST-SEEN', numeric: true, cell: (host) => ago(host.lastSeen) },
      { title: 'ADDRESSES', cell: (host) => host.addresses.map(({ ip }) => ip).join(' ') },
    ],
    list,
  );
}

export async function links(node: string | undefined, options: ClientOptions): Promise<void> {
  const client = new Client(options);
  const segments = await client.get<Api<'SegmentList'>>('segments', { node });
  if (options.json) return printJson(segments);
  if (segments.length === 0) {
    return printNote(
      'No link found. OpenFlow 1.3 switches return probes only with --app l2switch, table-miss or a flow of yours.',
    );
  }
  const labels = await new Labels(client).refresh();
  const named = (ports: Api<'Segment'>['ports']): string => ports.map((port) => labels.port(port)).join(' ');
  printTable<Api<'Segment'>>(
    [
      { title: 'PORT', cell: ({ ports }) => named(ports.slice(0, 1)) },
      { title: 'LINKED-TO', cell: ({ ports }) => named(ports.slice(1)) },
      { title: 'BLOCKED', cell: ({ ports }) => named(ports.filter(({ blocked }) => blocked)), style: () => 'yellow' },
    ],
    segments,
  );
}
