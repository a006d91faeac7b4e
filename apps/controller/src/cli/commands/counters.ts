import type { Api } from '@weir/http/api';
import { Client, type ClientOptions } from '../client.ts';
import { printJson } from '../output/print.ts';
import { type Column, printTable } from '../output/table.ts';

interface Row {
  checkpoint: string;
  type?: string;
  counts: Api<'Counters'>['counts'];
}

const sum = (counts: Row['counts']): number => counts.reduce((total, entry) => total + entry.count, 0);

export async function counters(options: ClientOptions & { byWorker?: boolean }): Promise<void> {
  const reply = await new Client(options).get<Api<'Counters'>>('counters');
  if (options.json) return printJson(reply);
  const rows = reply.checkpoints.flatMap((checkpoint): Row[] => {
    const passed = reply.counts.filter((entry) => entry.checkpoint === checkpoint);
    const types = [...Map.groupBy(passed, (entry) => entry.type)].sort(([a], [b]) => a.localeCompare(b));
    return types.length > 0
      ? types.map(([type, counts]) => ({ checkpoint, type, counts }))
      : [{ checkpoint, counts: [] }];
  });
  const workers = options.byWorker ? [...new Set(reply.counts.map((entry) => entry.worker))].sort((a, b) => a - b) : [];
  const columns: Column<Row>[] = [
    { title: 'CHECKPOINT', cell: (row) => row.checkpoint },
    { title: 'TYPE', cell: (row) => row.type },
    { title: 'TOTAL', numeric: true, cell: (row) => sum(row.counts) },
    ...workers.map((worker) => ({
      title: `WORKER-${worker}`,
      numeric: true,
      cell: (row: Row) => sum(row.counts.filter((entry) => entry.worker === worker)),
    })),
  ];
  printTable(columns, rows);
}
