export interface Row {
  subject: string;
  /** With its unit, such as `responses/s` or `ready (s)`. */
  measure: string;
  median: number;
  min: number;
  max: number;
  samples: number[];
}

export type Relation = '>=' | '<' | '<=';

export interface Target {
  what: string;
  value: number;
  relation: Relation;
  bound: number;
  met: boolean;
}

export interface Report {
  benchmark: string;
  machine: string;
  settings: Record<string, unknown>;
  rows: Row[];
  targets: Target[];
  /** Wrong behaviour seen on the way. Unlike a missed target, it makes the run fail. */
  faults: string[];
}

/** The value below which this fraction of the samples lies. */
export function percentile(samples: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(samples).sort();
  const place = fraction * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

export function toRow(subject: string, measure: string, samples: number[]): Row {
  const [min, median, max] = [0, 0.5, 1].map((fraction) => percentile(samples, fraction));
  return { subject, measure, median, min, max, samples };
}

export function formatNumber(value: number): string {
  return value.toLocaleString(
    'en-US',
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/** The first `textColumns` columns are aligned left, the others right. */
function table(lines: string[][], textColumns: number): string {
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}

export function formatReport({ benchmark, machine, rows, targets, faults }: Report): string {
  const repeated = rows.some((row) => row.samples.length > 1);
  const heading = repeated ? [['', '', 'median', 'min', 'max', 'runs']] : [];
  const figures = rows.map((row, index) => [
    row.subject === rows[index - 1]?.subject ? '' : row.subject,
    row.measure,
    ...(repeated ? [row.median, row.min, row.max, row.samples.length] : [row.median]).map(formatNumber),
  ]);
  const verdicts = targets.map(({ what, value, relation, bound, met }) => [
    met ? 'met' : 'MISSED',
    what,
    formatNumber(value),
    `${relation} ${formatNumber(bound)}`,
  ]);
  const sections = [
    `${benchmark} on ${machine}`,
    rows.length > 0 ? table([...heading, ...figures], 2) : '',
    targets.length > 0 ? table([['', 'target', 'measured', 'bound'], ...verdicts], 2) : '',
    faults.map((fault) => `FAULT: ${fault}`).join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
