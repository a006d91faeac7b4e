import { messageOf } from '../api.ts';
import { type Child, h, patch } from '../dom.ts';
import { keepFresh } from '../live.ts';
import { notice, placeholder } from './parts.ts';

export interface LiveRegion {
  element: HTMLElement;
  /** Asks the server again, now. */
  refresh(): void;
  /** Renders the data at hand again. */
  redraw(): void;
}

/** A part of the page that follows the server. When a refresh fails, the last data stays, under a warning. */
export function liveRegion<Data>(
  signal: AbortSignal,
  load: (signal: AbortSignal) => Promise<Data>,
  render: (data: Data) => Child,
): LiveRegion {
  const alert = h('div', { role: 'alert' });
  const content = h('div', { class: 'stack' }, h('p', { class: 'loading' }, 'Loading…'));
  let shown: { data: Data } | undefined;

  const redraw = (): void => shown && patch(content, render(shown.data));
  const refresh = keepFresh(signal, {
    load,
    render(data) {
      shown = { data };
      patch(alert);
      redraw();
    },
    fail(error) {
      if (shown) return patch(alert, notice('bad', messageOf(error), ' What you see may be out of date.'));
      patch(content);
      patch(alert, placeholder('warning', 'This could not be loaded', messageOf(error), ' Trying again…'));
    },
  });
  return { element: h('div', { class: 'stack' }, alert, content), refresh, redraw };
}
