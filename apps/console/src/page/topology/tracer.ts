import type { Api } from '@weir/http/api';
import { get, messageOf } from '../api.ts';
import { type Child, h, patch, show } from '../dom.ts';
import { plural } from '../format.ts';
import { type PageContext, remember } from '../route.ts';
import { flowLink, notation } from '../widgets/entry.ts';
import { badge, notice, type Tone } from '../widgets/parts.ts';
import { hostName, portKey } from './elements.ts';
import type { Marks } from './graph.ts';

const MAX_SUGGESTIONS = 500;
const TONES: Record<Api<'Trace'>['verdict'], Tone> = {
  delivered: 'good',
  partly: 'warn',
  unknown: 'warn',
  dropped: 'bad',
  loop: 'bad',
};

type Leg = Api<'Trace'>['legs'][number];

function hopView({ node, name, inPortName, steps }: Leg['hops'][number]): HTMLElement {
  const lines = steps.map(({ type, text, flow }) => {
    if (!flow || type === 'unsent') return h('li', { class: /unsent|refused|discard/.test(type) && 'alarming' }, text);
    const actions = flow.text.slice(flow.text.lastIndexOf(' actions=') + 1);
    return h(
      'li',
      { title: flow.text },
      flowLink(node, flow),
      ' ',
      badge(flow.owner),
      h('code', {}, notation(actions)),
    );
  });
  return h('li', {}, h('b', {}, name), h('span', { class: 'quiet' }, ` from ${inPortName}`), h('ul', {}, lines));
}

/** The leg that fails, or else the way there. */
function mainLeg({ legs, verdict }: Api<'Trace'>): Leg {
  return legs.find((leg) => leg.verdict === verdict && (verdict !== 'delivered' || leg.kind === 'there')) ?? legs[0];
}

/** The form that asks for two hosts, and what the trace between them says. */
export class Tracer {
  readonly form: HTMLElement;
  readonly summary = h('div', { role: 'status' });
  readonly details = h('div', { class: 'legs' });
  /** Undefined while there is no answer to show. */
  marks: Marks | undefined;
  readonly #inputs: Record<'from' | 'to' | 'match', HTMLInputElement>;
  readonly #suggestions = h('datalist', { id: 'known-hosts' });
  readonly #clear = h('button', { type: 'button', hidden: true, onclick: () => this.#reset() }, 'Clear');
  readonly #signal: AbortSignal;
  readonly #onChange: () => void;
  #question = new AbortController();

  constructor({ signal, query }: PageContext, onChange: () => void) {
    const input = (name: string, label: string, placeholder: string): HTMLInputElement => {
      const ofHost = name !== 'match' && { list: 'known-hosts', required: true };
      return h('input', {
        name,
        value: query.get(name) ?? '',
        'aria-label': label,
        placeholder,
        autocomplete: 'off',
        spellcheck: 'false',
        ...ofHost,
      });
    };
    this.#inputs = {
      from: input('from', 'From', 'From host or port'),
      to: input('to', 'To', 'To host or port'),
      match: input('match', 'Traffic', 'ping, or tcp,tp_dst=80'),
    };
    this.#signal = signal;
    this.#onChange = onChange;
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      void this.#trace();
    };
    const button = h('button', { class: 'primary' }, 'Trace');
    this.form = h(
      'form',
      { class: 'tools tracer', onsubmit },
      Object.values(this.#inputs),
      this.#suggestions,
      button,
      this.#clear,
    );
    if (query.get('from') && query.get('to')) void this.#trace();
  }

  suggest(hosts: Api<'HostList'>): void {
    patch(
      this.#suggestions,
      hosts.slice(0, MAX_SUGGESTIONS).map((host) => h('option', { value: hostName(host) })),
    );
  }

  /** The first host that is picked is the sender. The second starts the trace. */
  pick(name: string): void {
    const { from, to } = this.#inputs;
    if (from.value !== '' && from.value !== name && to.value === '') {
      to.value = name;
      void this.#trace();
      return;
    }
    this.#reset();
    from.value = name;
    this.#show({ switches: new Set(), ports: new Set(), hosts: new Set([name]) });
  }

  #show(marks: Marks | undefined, summary?: Child, details?: Child): void {
    this.marks = marks;
    this.#clear.hidden = !marks && !summary;
    show(this.summary, summary);
    show(this.details, details);
    this.#onChange();
  }

  #reset(): void {
    this.#question.abort();
    this.#inputs.from.value = '';
    this.#inputs.to.value = '';
    remember({});
    this.#show(undefined);
  }

  async #trace(): Promise<void> {
    this.#question.abort();
    this.#question = new AbortController();
    const signal = AbortSignal.any([this.#signal, this.#question.signal]);
    const [from, to, traffic] = Object.values(this.#inputs).map(({ value }) => value.trim());
    const query = { from, to, match: traffic === '' || traffic === 'ping' ? undefined : traffic };
    remember(query);
    show(this.summary, notice('plain', 'Reading the switches…'));
    try {
      const trace = await get<Api<'Trace'>>('trace', signal, query);
      if (!signal.aborted) this.#present(trace, [from, to]);
    } catch (error) {
      if (!signal.aborted) this.#show(undefined, notice('bad', messageOf(error)));
    }
  }

  #present(trace: Api<'Trace'>, hosts: string[]): void {
    const { verdict, summary, end, legs, assumptions } = trace;
    const main = mainLeg(trace);
    const ports = main.hops.flatMap(({ node, inPort, outputs }) =>
      [inPort, ...(main.kind === 'request' ? [] : outputs)].map((port) => portKey({ node, port })),
    );
    const switches = new Set(main.hops.map(({ node }) => node));
    const legViews = legs.map((leg) =>
      h(
        'details',
        { open: leg === main },
        h('summary', {}, leg.title, ' ', badge(leg.verdict, TONES[leg.verdict])),
        h('ol', {}, leg.hops.map(hopView)),
        leg.omittedHops > 0 && h('small', {}, `${plural(leg.omittedHops, 'other hop')} not shown`),
      ),
    );
    this.#show(
      { switches, ports: new Set(ports), hosts: new Set(hosts), failing: end?.node },
      notice(TONES[verdict], summary, end?.flow && [' ', flowLink(end.node, end.flow, 'Show the flow')]),
      [legViews, assumptions.map((text) => h('small', {}, `Assumed: ${text}`))],
    );
  }
}
