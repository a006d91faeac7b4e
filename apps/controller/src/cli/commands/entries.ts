import type { Api } from '@weir/http/api';
import { Client, type ClientOptions, devicePath } from '../client.ts';
import { printJson, printLine, printNote } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { reasonOf, STATE_STYLES } from '../output/status.ts';
import { type Column, printTable } from '../output/table.ts';
import { connectedIds, NO_DEVICES } from './inventory.ts';

const PAGE_SIZE = 10_000;

export type EntryKind = 'flow' | 'group' | 'meter';

export interface EntryOptions extends ClientOptions {
  table?: number;
  state?: string;
  search?: string;
  plain?: boolean;
}

type Row = Api<'Entry'> & { node: string };

function columnsOf(kind: EntryKind): Column<Row>[] {
  return [
    { title: 'DEVICE', cell: (row) => row.node },
    { title: 'ID', cell: (row) => row.id },
    { title: 'STATE', cell: (row) => row.state, style: (row) => STATE_STYLES[row.state] },
    { title: 'PACKETS', numeric: true, cell: (row) => row.counters?.packets },
    { title: 'BYTES', numeric: true, cell: (row) => row.counters?.bytes },
    {
      title: kind.toUpperCase(),
      cell: (row) => [row.text, reasonOf(row), ...(row.warnings ?? [])].filter(Boolean).join('  # '),
    },
  ];
}

export async function entries(kind: EntryKind, device: string | undefined, options: EntryOptions): Promise<void> {
  const client = new Client(options);
  const ids = device ? [device] : await connectedIds(client);
  const { table, state, search } = options;
  const rows: Row[] = [];

  async function read(node: string, offset: number): Promise<void> {
    const query = { table, state, search, offset, limit: PAGE_SIZE };
    const page = await client.get<Api<'EntryPage'>>(devicePath(node, `${kind}s`), query);
    if (!page.connected && offset === 0) printNote(`${node} is not connected; this is its config.`);
    for (const entry of page.entries) rows.push({ ...entry, node });
    if (offset + PAGE_SIZE < page.total) await read(node, offset + PAGE_SIZE);
  }

  await withProgress(
    () => `Read ${rows.length} ${kind}s`,
    async () => {
      for (const node of ids) await read(node, 0);
    },
  );
  if (options.json) printJson(rows);
  else if (options.plain) for (const row of rows) printLine(row.text);
  else if (rows.length > 0) printTable(columnsOf(kind).slice(device ? 1 : 0), rows);
  else printNote(ids.length > 0 ? `No ${kind}s.` : NO_DEVICES);
}
