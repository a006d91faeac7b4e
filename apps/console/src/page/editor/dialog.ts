import type { Api } from '@weir/http/api';
import { ApiError, devicePath, messageOf, request } from '../api.ts';
import { type Child, h, show } from '../dom.ts';
import type { PageContext } from '../route.ts';
import { notice } from '../widgets/parts.ts';
import { answerView, effectView, planView } from './answers.ts';
import type { Data } from './document.ts';
import { type EntryKind, type EntryName, isSameName, nameOf, readStored, type Stored, writeStored } from './stored.ts';
import { EntryViews } from './views.ts';

const PLAN_DELAY_MS = 350;
const PRECONDITION_FAILED = 412;

interface Options {
  device: string;
  kind: EntryKind;
  /** Absent for a new one. */
  entry?: Api<'Entry'>;
  context: PageContext;
  onChange(): void;
}

type State = 'editing' | 'confirming-delete' | 'writing';

const quiet = (text: string): HTMLElement => h('p', { class: 'quiet' }, text);

class Editor {
  readonly #options: Options;
  readonly #dialog: HTMLDialogElement;
  readonly #views: EntryViews;
  readonly #title = h('h3');
  readonly #result = h('div', { class: 'stack', role: 'status' });
  readonly #delete = h('button', { type: 'button', class: 'danger', onclick: () => this.#remove() });
  /** The entry that is being edited, as it was when the editor last read or wrote it. */
  #stored: Stored | undefined;
  /** The other entry that the last dry run warned would be replaced. */
  #namesake: Stored | undefined;
  #state: State = 'editing';
  #question = new AbortController();

  constructor(options: Options) {
    const { entry, kind, device, context } = options;
    this.#options = options;
    this.#views = new EntryViews(device, kind, () => this.#plan());
    const mayWrite = context.session.role === 'admin';
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      if (mayWrite) void this.#apply();
    };
    const title = entry ? `${kind[0].toUpperCase()}${kind.slice(1)} ${entry.id}` : `New ${kind}`;
    this.#dialog = h(
      'dialog',
      { class: 'editor', 'aria-labelledby': 'editor-title', onclose: () => this.#closed() },
      h(
        'form',
        { onsubmit },
        h('h2', { id: 'editor-title' }, title, h('span', { class: 'quiet' }, ` on ${device}`)),
        this.#views.elements,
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

  async open(): Promise<void> {
    const { entry, kind, context } = this.#options;
    if (entry?.config) await this.#load(nameOf(kind, entry.config));
    else this.#plan();
    if (context.signal.aborted) return;
    document.body.append(this.#dialog);
    context.signal.addEventListener('abort', () => this.#dialog.close());
    this.#dialog.showModal();
  }

  #closed(): void {
    this.#question.abort();
    this.#dialog.remove();
  }

  /** Shows what config holds now, which may be newer than the table behind the editor. */
  async #load(name: EntryName): Promise<void> {
    try {
      const stored = await readStored(this.#options.device, name);
      this.#stored = stored.data && stored;
      if (stored.data) this.#views.replace(stored.data);
      await this.#views.settle(this.#options.context.signal);
      this.#plan();
    } catch (error) {
      this.#say('Dry run', notice('bad', messageOf(error)));
    }
  }

  #enter(state: State): void {
    this.#state = state;
    this.#views.setReadOnly(state === 'writing');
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
    this.#say(title, quiet(waiting));
    const { signal } = this.#question;
    const answer = await ask(signal).catch((error: unknown) => notice('bad', messageOf(error)));
    if (!signal.aborted) show(this.#result, answer);
  }

  /** The plan is quick, but its effect takes every switch to work out, so that is filled in later. */
  async #dryRun(name: EntryName, ask: (effect?: '') => Promise<Api<'Plan'>>): Promise<Child> {
    const [plan] = (await ask()).devices;
    const effect = h('div', { class: 'stack effect' });
    if (plan.connected && plan.stages.length > 0) {
      show(effect, h('small', {}, 'Working out the effect on hosts…'));
      ask('').then(
        (reply) => show(effect, reply.effect && effectView(reply.effect)),
        (error: unknown) => show(effect, h('small', {}, `The effect on hosts is not known: ${messageOf(error)}`)),
      );
    }
    return [planView(plan, name.kind, name.id), effect];
  }

  #plan(): void {
    if (this.#state === 'writing') return;
    const { device, kind } = this.#options;
    this.#enter('editing');
    void this.#ask('Dry run', 'Planning…', async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, PLAN_DELAY_MS));
      const data = await this.#views.settle(signal);
      if (!data) return quiet(`Write the ${kind} to see what would be sent.`);
      const name = nameOf(kind, data);
      if (name.id === '') return quiet(`Give the ${kind} an id to see what would be sent.`);
      const ask = (effect?: ''): Promise<Api<'Plan'>> =>
        request('POST', devicePath(device, 'plan'), { query: { merge: '', effect }, body: { [kind]: [data] }, signal });
      const plan = await this.#dryRun(name, ask);
      return [await this.#identityNote(name, signal), plan];
    });
  }

  async #identityNote(name: EntryName, signal: AbortSignal): Promise<Child> {
    const [stored, { kind, id }] = [this.#stored, name];
    if (stored && isSameName(stored.name, name)) return undefined;
    this.#namesake = await readStored(this.#options.device, name, signal);
    if (this.#namesake.data) return notice('warn', `Config already has this ${kind} ${id}. Applying replaces it.`);
    return (
      stored &&
      notice('plain', `Under another id or table this is a new ${kind}, and ${stored.name.id} stays as it is.`)
    );
  }

  #conflict({ name, tag }: Stored): Child {
    const what =
      tag === undefined
        ? `Config already has a ${name.kind} ${name.id}`
        : `Somebody else has changed or removed this ${name.kind}`;
    const load = h(
      'button',
      { type: 'button', class: 'link', onclick: () => this.#load(name) },
      'Load what config holds now',
    );
    return notice('bad', h('b', {}, `${what}, so nothing was written. `), load);
  }

  async #write(prepare: (signal: AbortSignal) => Promise<[Stored, Data?]>): Promise<void> {
    if (this.#state === 'writing') return;
    const { device, onChange } = this.#options;
    this.#enter('writing');
    await this.#ask('The switch’s answer', 'Waiting for the switch…', async (signal) => {
      const [target, data] = await prepare(signal);
      try {
        const reply = await writeStored(device, target, data);
        this.#stored = data && (await readStored(device, target.name));
        this.#namesake = undefined;
        onChange();
        return answerView(reply);
      } catch (error) {
        if (error instanceof ApiError && error.status === PRECONDITION_FAILED) return this.#conflict(target);
        throw error;
      }
    });
    this.#enter('editing');
  }

  #apply(): Promise<void> {
    const { kind } = this.#options;
    return this.#write(async (signal) => {
      const data = await this.#views.settle(signal);
      const name = nameOf(kind, data ?? {});
      if (!data || name.id === '') throw new Error(`Write the ${kind}, and give it an id.`);
      const known = [this.#stored, this.#namesake].find((stored) => stored && isSameName(stored.name, name));
      return [known ?? { name, tag: undefined }, data];
    });
  }

  /** The first press shows the plan; the second deletes. */
  async #remove(): Promise<void> {
    const stored = this.#stored;
    if (this.#state === 'writing' || !stored) return;
    if (this.#state === 'confirming-delete') {
      await this.#write(async () => [stored]);
      this.#dialog.querySelector<HTMLElement>('.last')?.focus();
      return;
    }
    const { kind, table, id } = stored.name;
    const path = devicePath(this.#options.device, `${kind}s`, ...(table === undefined ? [] : [table]), id);
    this.#enter('confirming-delete');
    await this.#ask('Dry run of the deletion', 'Planning…', (signal) =>
      this.#dryRun(stored.name, (effect) => request('DELETE', path, { query: { 'dry-run': '', effect }, signal })),
    );
  }
}

export function openEditor(options: Options): void {
  void new Editor(options).open();
}
