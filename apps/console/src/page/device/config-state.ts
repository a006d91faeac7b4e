import type { Api } from '@weir/http/api';
import { h } from '../dom.ts';
import { count } from '../format.ts';
import { badge } from '../widgets/parts.ts';

const STATES = [
  ['installed', 'good'],
  ['pending', 'warn'],
  ['expired', 'warn'],
  ['failed', 'bad'],
] as const;

/** How many of a device's configured entries are in each state. */
export function configState(summary: Api<'Summary'>): HTMLElement {
  const present = STATES.filter(([state]) => summary[state] > 0);
  if (present.length === 0) return h('span', { class: 'quiet' }, 'No config');
  return h(
    'span',
    { class: 'badges' },
    present.map(([state, tone]) => badge(`${count(summary[state])} ${state}`, tone)),
  );
}
