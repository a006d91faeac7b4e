import type { Api } from '@weir/http/api';
import type { Style } from './print.ts';

export const STATE_STYLES: Record<string, Style> = {
  installed: 'green',
  pending: 'yellow',
  expired: 'yellow',
  failed: 'red',
  unmanaged: 'dim',
};

export function reasonOf({ reason, error }: Pick<Api<'EntryStatus'>, 'reason' | 'error'>): string {
  if (!error || reason?.includes(error.code)) return reason ?? '';
  return `${reason ?? 'refused'} (${error.type}, ${error.code})`;
}

export function entryName({ kind, table, id }: { kind: string; table?: number; id?: string }): string {
  if (id === undefined) return `${kind} not in config`;
  return kind === 'flow' && table ? `flow ${id} in table ${table}` : `${kind} ${id}`;
}

export function describeStatus(entry: Api<'EntryStatus'>): string {
  return [entryName(entry), reasonOf(entry) || entry.state].join(': ');
}

/** Such as `12 installed, 1 failed`. */
export function describeSummary(summary: Api<'Summary'>): string {
  const states = (['installed', 'pending', 'expired', 'failed'] as const).filter((state) => summary[state] > 0);
  return states.map((state) => `${summary[state]} ${state}`).join(', ');
}
