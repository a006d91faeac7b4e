import type { Api } from '@weir/http/api';
import { h } from '../dom.ts';
import { count } from '../format.ts';
import { notation } from '../widgets/entry.ts';
import type { Column } from '../widgets/table.ts';
import { type Listing, reasonLine, STATUS_COLUMN } from './entries.ts';

const COLUMNS: Column<Api<'Entry'>>[] = [
  { title: 'Id', cell: (entry) => h('b', {}, entry.id) },
  { title: 'Definition', kind: 'code', cell: (entry) => [notation(entry.text), reasonLine(entry)] },
  { title: 'Packets', kind: 'number', cell: (entry) => count(entry.counters?.packets) },
  { title: 'Bytes', kind: 'number', cell: (entry) => count(entry.counters?.bytes) },
  STATUS_COLUMN,
];

export const GROUPS: Listing<Api<'Entry'>> = { kind: 'group', columns: COLUMNS, key: (group) => group.id };
export const METERS: Listing<Api<'Entry'>> = { kind: 'meter', columns: COLUMNS, key: (meter) => meter.id };
