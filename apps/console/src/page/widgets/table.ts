import { type Child, h } from '../dom.ts';
import { count } from '../format.ts';

export const PAGE_SIZE = 100;

export interface Column<Row> {
  title: string;
  cell(row: Row): Child;
  /** `number` aligns to the right; `code` and `text` wrap. */
  kind?: 'number' | 'code' | 'text';
}

export function table<Row>(label: string, columns: Column<Row>[], rows: Row[], key: (row: Row) => string): HTMLElement {
  const titles = columns.map(({ title, kind }) => h('th', { scope: 'col', class: kind }, title));
  const lines = rows.map((row) =>
    h(
      'tr',
      { 'data-key': key(row) },
      columns.map((column) => h('td', { class: column.kind }, column.cell(row))),
    ),
  );
  return h(
    'div',
    { class: 'table' },
    h('table', { 'aria-label': label }, h('thead', {}, h('tr', {}, titles)), h('tbody', {}, lines)),
  );
}

export function lastOffset(total: number): number {
  return Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) * PAGE_SIZE;
}

export function pager(offset: number, total: number, go: (offset: number) => void): Child {
  if (total <= PAGE_SIZE) return undefined;
  // A button that is merely marked as disabled keeps the focus when its end of the list is reached.
  const step = (text: string, wanted: number): HTMLElement => {
    const target = Math.max(0, Math.min(wanted, lastOffset(total)));
    return h('button', { 'aria-disabled': String(target === offset), onclick: () => go(target) }, text);
  };
  return h(
    'nav',
    { class: 'pager', 'aria-label': 'Pages' },
    h('span', {}, `${count(offset + 1)}–${count(Math.min(total, offset + PAGE_SIZE))} of ${count(total)}`),
    step('First', 0),
    step('Previous', offset - PAGE_SIZE),
    step('Next', offset + PAGE_SIZE),
    step('Last', total),
  );
}

/** A table that shows one page at a time of rows that are all at hand. */
export function pagedTable<Row>(
  label: string,
  columns: Column<Row>[],
  key: (row: Row) => string,
): (rows: Row[], redraw: () => void) => Child {
  let offset = 0;
  return (rows, redraw) => {
    offset = Math.min(offset, lastOffset(rows.length));
    const go = (target: number): void => {
      offset = target;
      redraw();
    };
    return [pager(offset, rows.length, go), table(label, columns, rows.slice(offset, offset + PAGE_SIZE), key)];
  };
}
