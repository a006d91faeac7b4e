import type { Api } from '@weir/http/api';
import { devicePath, messageOf, request } from '../api.ts';
import { type Child, h, show } from '../dom.ts';
import { parseExactly } from '../exact-json.ts';
import type { PageContext } from '../route.ts';
import { notice } from '../widgets/parts.ts';
import { answerView, planView } from './answers.ts';
import { type Data, isData } from './document.ts';
import { drawForm } from './form.ts';

const PLAN_DELAY_MS = 350;
const WAIT_MS = 30_000;

interface Options {
  device: string;
  /** Absent for a new flow. */
  flow?: Api<'Flow'>;
  context: PageContext;
  onChange(): void;
}

/** Takes a flow bare, or wrapped as in a RESTCONF body, so that one can be pasted from a script. */
function parseFlow(text: string): Data {
  const value = parseExactly(text);
  const wrapped = isData(value) ? (value.flow ?? value['flow-node-inventory:flow'] ?? value) : value;
  const flow: unknown = Array.isArray(wrapped) && wrapped.length === 1 ? wrapped[0] : wrapped;
  if (!isData(flow)) throw new Error('Expected one flow, as an object.');
  return flow;
}

class FlowEditor {
  readonly #options: Options;
  readonly #dialog: HTMLDialogElement;
  readonly #fields = h('div', { class: 'fields' });
  readonly #json = h('textarea', { spellcheck: 'false', wrap: 'off', oninput: () => this.#jsonChanged() });
  readonly #title = h('h3');
  readonly #result = h('div', { class: 'stack', role: 'status' });
  readonly #delete = h('button', { type: 'button', class: 'danger', onclick: () => this.#remove() });
  /** Undefined while the JSON does not parse. */
  #flow: Data | undefined;
  /** The entry that config holds, as far as this editor knows. */
  #stored: { table: string; id: string } | undefined;
  #state: 'editing' | 'confirming-delete' | 'writing' = 'editing';
  #question = new AbortController();

  constructor(options: Options) {
    const { flow, device, context } = options;
    this.#options = options;
    this.#stored = flow && { table: String(flow.table), id: flow.id };
    this.#flow = flow?.config ? structuredClone(flow.config as Data) : { id: '', table_id: 0, priority: 100 };
    const mayWrite = context.session.role === 'admin';
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      if (mayWrite) void this.#apply();
    };
    this.#dialog = h(
      'dialog',
      { class: 'editor', 'aria-labelledby': 'editor-title', onclose: () => this.#closed() },
      h(
        'form',
        { onsubmit },
        h(
          'h2',
          { id: 'editor-title' },
          flow ? `Flow ${flow.id}` : 'New flow',
          h('span', { class: 'quiet' }, ` on ${device}`),
        ),
        h('div', { class: 'panes' }, this.#fields, h('label', { class: 'json' }, h('span', {}, 'JSON'), this.#json)),
        h('section', { class: 'result' }, this.#title, this.#result),
        h(
          'div',
          { class: 'tools' },
          mayWrite
            ? this.#delete
            : h('span', { class: 'quiet' }, 'A read-only user can try plans, but not apply them.'),
          h('button', { type: 'button', class: 'last', onclick: () => this.#dialog.close() }, 'Close'),
          mayWrite && h('button', { class: 'primary' }, 'Apply'),
        ),
      ),
    );
  }

  open(): void {
    document.body.append(this.#dialog);
    this.#options.context.signal.addEventListener('abort', () => this.#dialog.close());
    if (this.#flow) drawForm(this.#fields, this.#flow, () => this.#formChanged());
    this.#formChanged();
    this.#dialog.showModal();
  }

  #closed(): void {
    this.#question.abort();
    this.#dialog.remove();
  }

  #formChanged(): void {
    this.#json.value = JSON.stringify(this.#flow, null, 2);
    this.#plan();
  }

  #jsonChanged(): void {
    try {
      this.#flow = parseFlow(this.#json.value);
      drawForm(this.#fields, this.#flow, () => this.#formChanged());
      this.#plan();
    } catch (error) {
      this.#flow = undefined;
      this.#enter('editing');
      this.#say('Dry run', notice('bad', `The JSON cannot be read. ${messageOf(error)}`));
    }
    this.#fields.inert = !this.#flow;
  }

  #enter(state: 'editing' | 'confirming-delete' | 'writing'): void {
    this.#state = state;
    this.#delete.hidden = !this.#stored;
    this.#delete.textContent = state === 'confirming-delete' ? 'Confirm delete' : 'Delete';
  }

  /** Shows `content` at once, and drops the answer to any earlier question. */
  #say(title: string, content: Child): void {
    this.#question.abort();
    this.#question = new AbortController();
    show(this.#title, title);
    show(this.#result, content);
  }

  async #ask(title: string, waiting: string, ask: (signal: AbortSignal) => Promise<Child>): Promise<void> {
    this.#say(title, h('p', { class: 'quiet' }, waiting));
    const { signal } = this.#question;
    const answer = await ask(signal).catch((error: unknown) => notice('bad', messageOf(error)));
    if (!signal.aborted) show(this.#result, answer);
  }

  #plan(): void {
    const flow = this.#flow;
    if (this.#state === 'writing' || !flow) return;
    this.#enter('editing');
    if (flow.id === undefined || flow.id === '') {
      this.#say('Dry run', h('p', { class: 'quiet' }, 'Give the flow an id to see what would be sent.'));
      return;
    }
    void this.#ask('Dry run', 'Planning…', async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, PLAN_DELAY_MS));
      const options = { query: { merge: '' }, body: { flow: [flow] }, signal };
      const [plan] = (await request<Api<'Plan'>>('POST', devicePath(this.#options.device, 'plan'), options)).devices;
      return [this.#identityNote(flow, plan.config.added > 0), planView(plan, String(flow.id))];
    });
  }

  #identityNote(flow: Data, isNew: boolean): Child {
    const stored = this.#stored;
    if (stored?.id === String(flow.id) && stored.table === String(flow.table_id)) return undefined;
    if (!isNew)
      return notice('warn', `Config already has a flow ${String(flow.id)} in this table. Applying replaces it.`);
    return stored && notice('plain', `With another id or table this is a new flow. Flow ${stored.id} stays as it is.`);
  }

  async #write(method: string, path: string, body: unknown, done: () => void): Promise<void> {
    this.#enter('writing');
    // What is on the screen must be what the answer is about.
    this.#json.readOnly = true;
    for (const input of this.#fields.querySelectorAll('input')) input.readOnly = true;
    await this.#ask('The switch’s answer', 'Waiting for the switch…', async () => {
      const reply = await request<Api<'Written'>>(method, path, { query: { wait: WAIT_MS }, body });
      done();
      this.#options.onChange();
      return answerView(reply);
    });
    this.#json.readOnly = false;
    for (const input of this.#fields.querySelectorAll('input')) input.readOnly = false;
    this.#enter('editing');
  }

  async #apply(): Promise<void> {
    const flow = this.#flow;
    if (this.#state === 'writing' || !flow) return;
    await this.#write('PATCH', devicePath(this.#options.device, 'config'), { flow: [flow] }, () => {
      this.#stored = { table: String(flow.table_id), id: String(flow.id) };
    });
  }

  /** The first press shows the plan; the second deletes. */
  async #remove(): Promise<void> {
    const stored = this.#stored;
    if (this.#state === 'writing' || !stored) return;
    const path = devicePath(this.#options.device, 'flows', stored.table, stored.id);
    if (this.#state === 'confirming-delete') {
      await this.#write('DELETE', path, undefined, () => {
        this.#stored = undefined;
      });
      this.#dialog.querySelector<HTMLElement>('.last')?.focus();
      return;
    }
    this.#enter('confirming-delete');
    await this.#ask('Dry run of the deletion', 'Planning…', async (signal) => {
      const { devices } = await request<Api<'Plan'>>('DELETE', path, { query: { 'dry-run': '' }, signal });
      return planView(devices[0], stored.id);
    });
  }
}

export function openEditor(options: Options): void {
  new FlowEditor(options).open();
}
