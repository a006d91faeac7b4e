import type { Api } from '@weir/http/api';
import { type Child, h } from '../dom.ts';
import { href } from '../route.ts';

/** Long notation may wrap after a comma. */
export function notation(text: string): Child {
  return text.split(/(?<=,)/).map((part) => [part, h('wbr')]);
}

/** Why an entry is not installed, with the switch's own words for it. */
export function reasonOf({ reason, error }: Pick<Api<'Entry'>, 'reason' | 'error'>): string | undefined {
  if (!error || reason?.includes(error.code)) return reason;
  return `${reason ?? 'Refused'} (${error.type}, ${error.code})`;
}

/** Leads to the one flow on its device's page. */
export function flowLink(node: string, { id, table }: { id: string; table: number }, text = id): HTMLElement {
  return h('a', { href: href(['devices', node, 'flows'], { table, search: id }) }, text);
}
