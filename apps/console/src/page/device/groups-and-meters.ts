import type { Api } from '@weir/http/api';
import { type Child, h } from '../dom.ts';
import { count } from '../format.ts';
import type { PageContext } from '../route.ts';
import { notation } from '../widgets/entry.ts';
import type { Column } from '../widgets/table.ts';
import { entriesTab, reasonLine, STATUS_COLUMN } from './entries.ts';
import { Findings } from './findings.ts';

export function groupsOrMetersTab(kind: 'group' | 'meter', id: string, context: PageContext): Child {
  const findings = kind === 'group' ? new Findings(id, context.signal, () => region.redraw()) : undefined;
  const definition = (entry: Api<'Entry'>): Child => [
    notation(entry.text),
    reasonLine(entry),
    findings?.lines(({ group }) => String(group) === entry.id),
  ];
  const columns: Column<Api<'Entry'>>[] = [
    { title: 'Id', cell: (entry) => h('b', {}, entry.id) },
    { title: 'Definition', kind: 'code', cell: definition },
    { title: 'Packets', kind: 'number', cell: (entry) => count(entry.counters?.packets) },
    { title: 'Bytes', kind: 'number', cell: (entry) => count(entry.counters?.bytes) },
    STATUS_COLUMN,
  ];
  const region = entriesTab(id, context, {
    kind,
    columns,
    key: (entry) => entry.id,
    onChange: () => findings?.refresh(),
  });
  return region.element;
}
