import { harmless, type Style, styled } from './print.ts';

/** One long value does not push every other line apart. */
const MAX_PADDED_WIDTH = 40;
const ABSENT = '-';

export interface Column<Row> {
  title: string;
  cell(row: Row): string | number | null | undefined;
  numeric?: boolean;
  style?(row: Row): Style | undefined;
}

export function printTable<Row>(columns: Column<Row>[], rows: Row[]): void {
  const cells = rows.map((row) => columns.map((column) => harmless(String(column.cell(row) ?? '')) || ABSENT));
  const widths = columns.map(({ title }, index) =>
    cells.reduce((widest, line) => Math.max(widest, Math.min(MAX_PADDED_WIDTH, line[index].length)), title.length),
  );
  const pad = (text: string, index: number): string => {
    if (columns[index].numeric) return text.padStart(widths[index]);
    return index === columns.length - 1 ? text : text.padEnd(widths[index]);
  };
  const header = styled(columns.map(({ title }, index) => pad(title, index)).join('  '), 'bold');
  const lines = cells.map((line, at) =>
    line.map((text, index) => styled(pad(text, index), columns[index].style?.(rows[at]))).join('  '),
  );
  process.stdout.write(`${[header, ...lines].join('\n')}\n`);
}
