import { type Child, h } from '../dom.ts';
import { href } from '../route.ts';
import { type IconName, icon } from './icons.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

const TONES: Record<string, Tone> = { installed: 'good', pending: 'warn', failed: 'bad', expired: 'warn' };

export function badge(text: string, tone: Tone = TONES[text] ?? 'plain'): HTMLElement {
  return h('span', { class: `badge ${tone}` }, text);
}

export function notice(tone: Tone, ...children: Child[]): HTMLElement {
  return h('div', { class: `notice ${tone}` }, icon(tone === 'good' ? 'check' : 'warning'), h('div', {}, children));
}

/** What stands in place of content that is absent, with the reason and what to do about it. */
export function placeholder(name: IconName, title: string, ...advice: Child[]): HTMLElement {
  return h('div', { class: 'placeholder' }, icon(name), h('h2', {}, title), h('p', {}, advice));
}

export function heading(title: string, ...beside: Child[]): HTMLElement {
  return h('header', { class: 'heading' }, h('h1', {}, title), beside);
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return h('section', { class: 'card' }, h('h2', {}, title), children);
}

export function facts(entries: Record<string, Child>): HTMLElement {
  const known = Object.entries(entries).filter(([, value]) => value !== undefined && value !== null && value !== '');
  return h(
    'dl',
    { class: 'facts' },
    known.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))),
  );
}

export function deviceLink(id: string, name?: string | null): HTMLElement {
  return h('a', { href: href(['devices', id]) }, name ?? id);
}

export function select(
  label: string,
  options: Record<string, string>,
  value: string,
  onChange: (value: string) => void,
): HTMLSelectElement {
  const element = h(
    'select',
    { 'aria-label': label, onchange: () => onChange(element.value) },
    Object.entries(options).map(([key, text]) => h('option', { value: key, selected: key === value }, text)),
  );
  return element;
}

const TYPING_PAUSE_MS = 200;

export function searchBox(label: string, value: string, onSearch: (text: string) => void): HTMLElement {
  let timer: number | undefined;
  const input = h('input', {
    type: 'search',
    value,
    placeholder: label,
    'aria-label': label,
    'aria-keyshortcuts': '/',
    oninput: () => {
      clearTimeout(timer);
      timer = setTimeout(() => input.isConnected && onSearch(input.value.trim()), TYPING_PAUSE_MS);
    },
  });
  return h('div', { class: 'search' }, icon('search'), input);
}

export function noSwitches(name: IconName): HTMLElement {
  return placeholder(
    name,
    'No switch is connected',
    'Point a switch at Weir’s OpenFlow port, and it appears here: ',
    h('code', {}, 'ovs-vsctl set-controller br0 tcp:HOST:6653'),
  );
}
