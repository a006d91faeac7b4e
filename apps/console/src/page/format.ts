export const NONE = '–';

/** A count with digit grouping. Strings are 64-bit values, and stay exact. */
export function count(value: string | number | null | undefined): string {
  return value === null || value === undefined ? NONE : BigInt(value).toLocaleString('en-US');
}

export function plural(amount: number, noun: string, nouns = `${noun}s`): string {
  return `${count(amount)} ${amount === 1 ? noun : nouns}`;
}

/** Three significant digits with an SI prefix: `12.4 Mbit/s`. */
export function scaled(value: number, unit: string): string {
  const prefixes = ['', 'k', 'M', 'G', 'T', 'P', 'E'];
  const rounded = Number(value.toPrecision(3));
  const step = Math.min(prefixes.length - 1, Math.max(0, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** step).toFixed(2))} ${prefixes[step]}${unit}`.trim();
}

export function duration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min`;
  if (whole < 2 * 86_400) return `${Math.floor(whole / 3600)} h`;
  return `${Math.floor(whole / 86_400)} days`;
}

export function since(time: string): string {
  return duration((Date.now() - Date.parse(time)) / 1000);
}

/** Orders `openflow:2` before `openflow:10`. */
export const naturally = new Intl.Collator('en', { numeric: true }).compare;
