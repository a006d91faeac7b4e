import type { Api } from '@weir/http/api';
import { devicePath, messageOf, request } from '../api.ts';
import { type Child, h } from '../dom.ts';
import { parseExactly } from '../exact-json.ts';
import { type Data, isData } from './document.ts';
import { drawForm } from './form.ts';
import type { EntryKind } from './stored.ts';

const EXAMPLES = {
  flow: 'priority=100,tcp,nw_dst=10.0.0.2,tp_dst=80 actions=output:2',
  group: 'group_id=1,type=select,bucket=output:1,bucket=output:2',
  meter: 'meter=1 kbps bands=type=drop rate=10000',
};

/** Takes an entry bare, or wrapped as in a RESTCONF body, so that one can be pasted from a script. */
function parseEntry(kind: EntryKind, text: string): Data {
  try {
    const value = parseExactly(text);
    const wrapped = isData(value) ? (value[kind] ?? value[`flow-node-inventory:${kind}`] ?? value) : value;
    const entry: unknown = Array.isArray(wrapped) && wrapped.length === 1 ? wrapped[0] : wrapped;
    if (isData(entry)) return entry;
    throw new Error(`Expected one ${kind}, as an object.`);
  } catch (error) {
    throw new Error(`The JSON cannot be read. ${messageOf(error)}`);
  }
}

/** One entry as ovs-ofctl notation, as OpenDaylight's JSON and, for a flow, as a form. Each follows the others. */
export class EntryViews {
  readonly elements: Child;
  readonly #device: string;
  readonly #kind: EntryKind;
  readonly #onChange: () => void;
  readonly #id = h('input', { autocomplete: 'off', spellcheck: 'false' });
  readonly #notation = h('textarea', { rows: 2, spellcheck: 'false', autofocus: true });
  readonly #json = h('textarea', { spellcheck: 'false', wrap: 'off' });
  readonly #fields = h('div', { class: 'fields' });
  #data: Data;
  /** Where the user typed last, and so what the other views have to follow. Undefined until there is an entry. */
  #source: 'notation' | 'json' | 'form' | undefined;

  constructor(device: string, kind: EntryKind, onChange: () => void) {
    this.#device = device;
    this.#kind = kind;
    this.#onChange = onChange;
    this.#data = kind === 'flow' ? { id: '', table_id: 0, priority: 100 } : {};
    this.#notation.placeholder = EXAMPLES[kind];
    this.#notation.oninput = () => this.#typed('notation');
    this.#notation.onkeydown = (event) => {
      if (event.key !== 'Enter' || event.shiftKey) return;
      event.preventDefault();
      this.#notation.form?.requestSubmit();
    };
    this.#json.oninput = () => this.#jsonChanged();
    this.#id.oninput = () => {
      this.#data.id = this.#id.value.trim();
      this.#showJson();
      this.#typed(this.#source === 'notation' ? 'notation' : 'form');
    };
    const labelled = (text: string, field: HTMLElement): HTMLElement =>
      h('label', { class: text.toLowerCase() }, h('span', {}, text), field);
    this.elements = [
      h('div', { class: 'lead' }, kind === 'flow' && labelled('Id', this.#id), labelled('Notation', this.#notation)),
      h('div', { class: 'panes' }, kind === 'flow' && this.#fields, labelled('JSON', this.#json)),
    ];
    this.#showForm();
    this.#showJson();
  }

  replace(data: Data): void {
    this.#data = structuredClone(data);
    this.#source = 'form';
    this.#showForm();
    this.#showJson();
  }

  setReadOnly(readOnly: boolean): void {
    for (const field of [this.#id, this.#notation, this.#json, ...this.#fields.querySelectorAll('input')])
      field.readOnly = readOnly;
  }

  /** Brings the views into line, and gives the entry. Throws if what was typed last cannot be read. */
  async settle(signal: AbortSignal): Promise<Data | undefined> {
    const [kind, text] = [this.#kind, this.#notation.value.trim()];
    const translate = async (body: Omit<Api<'TranslationRequest'>, 'kind'>): Promise<Api<'Translation'>> => {
      const reply = await request<Api<'Translation'>>('POST', devicePath(this.#device, 'translate'), {
        body: { kind, ...body },
        signal,
      });
      signal.throwIfAborted();
      return reply;
    };
    signal.throwIfAborted();
    if (this.#source === undefined || (this.#source === 'notation' && text === '')) return undefined;
    if (this.#source === 'json') parseEntry(kind, this.#json.value);
    if (this.#source !== 'notation') {
      // The dry run says what is wrong with an entry that has no notation.
      const reply = await translate({ config: this.#data }).catch(() => signal.throwIfAborted());
      this.#notation.value = reply?.text ?? '';
      return this.#data;
    }
    const { config, id } = await translate({ text });
    // Notation has no place for an entry's id in config or for its name.
    const kept = Object.entries(this.#data).filter(([member]) => member.endsWith('-name'));
    this.#id.placeholder = id ?? '';
    this.#data = {
      ...(kind === 'flow' && { id: this.#id.value.trim() || id }),
      ...Object.fromEntries(kept),
      ...config,
    };
    this.#showForm();
    this.#showJson();
    return this.#data;
  }

  #typed(source: 'notation' | 'json' | 'form'): void {
    this.#source = source;
    this.#onChange();
  }

  #jsonChanged(): void {
    try {
      this.#data = parseEntry(this.#kind, this.#json.value);
      this.#showForm();
    } catch {
      this.#fields.inert = true;
    }
    this.#typed('json');
  }

  #showJson(): void {
    this.#json.value = JSON.stringify(this.#data, null, 2);
  }

  #showForm(): void {
    if (this.#kind !== 'flow') return;
    if ((this.#id.value.trim() || this.#id.placeholder) !== this.#data.id) this.#id.value = String(this.#data.id ?? '');
    this.#fields.inert = false;
    drawForm(this.#fields, this.#data, () => {
      this.#showJson();
      this.#typed('form');
    });
  }
}
