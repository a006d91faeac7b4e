import { type Child, h, show } from '../dom.ts';
import { icon } from '../widgets/icons.ts';
import { actionsOf, addAction, removeAction } from './actions.ts';
import { type Data, isData, read, write } from './document.ts';
import { ACTION_CHOICES, COMPANIONS, GENERAL, type Leaf, MATCH, type MatchLeaf } from './vocabulary.ts';

/** Short decimals become numbers. Anything else stays as typed, for the server to read exactly or to refuse. */
function typed(leaf: Leaf, text: string): string | number {
  return !leaf.text && /^(0|[1-9]\d{0,14})$/.test(text) ? Number(text) : text;
}

function leafPaths(value: unknown, path: string): string[] {
  return isData(value) ? Object.entries(value).flatMap(([name, child]) => leafPaths(child, `${path}/${name}`)) : [path];
}

/** Draws `flow` into `parent` as fields that edit it in place. */
export function drawForm(parent: HTMLElement, flow: Data, changed: () => void): void {
  function redraw(focus: (form: HTMLElement) => HTMLElement | null | undefined): void {
    drawForm(parent, flow, changed);
    focus(parent)?.focus();
    changed();
  }

  // An emptied match field stays, as an error: leaving it out would quietly match more packets.
  function field(data: Data, leaf: Leaf, optional = false): HTMLElement {
    const input = h('input', {
      value: read(data, leaf.path),
      name: leaf.path,
      placeholder: leaf.example,
      autocomplete: 'off',
      spellcheck: 'false',
      oninput() {
        const text = input.value.trim();
        write(data, leaf.path, optional && text === '' ? undefined : typed(leaf, text));
        changed();
      },
    });
    return h('label', {}, h('span', {}, leaf.label), input);
  }

  function row(label: string, content: Child, remove: () => void, list: string): HTMLElement {
    const onclick = (): void => {
      remove();
      redraw((form) => form.querySelector<HTMLElement>(`.${list} summary`));
    };
    const button = h(
      'button',
      { type: 'button', class: 'link', 'aria-label': `Remove ${label}`, onclick },
      icon('close'),
    );
    return h('div', { class: 'row' }, content, button);
  }

  function menu<Item extends { label: string }>(title: string, items: Item[], add: (item: Item) => void): HTMLElement {
    const buttons = items.map((item) => h('button', { type: 'button', onclick: () => add(item) }, item.label));
    return h('details', {}, h('summary', {}, title), h('div', { class: 'chips' }, buttons));
  }

  function matchRow(leaf: MatchLeaf): HTMLElement {
    const remove = (): void => {
      write(flow, leaf.path, undefined);
      if (leaf.path in COMPANIONS) write(flow, COMPANIONS[leaf.path], undefined);
    };
    return row(leaf.label, field(flow, leaf), remove, 'match');
  }

  function addMatch(leaf: MatchLeaf): void {
    for (const [path, value] of Object.entries(leaf.needs ?? {})) write(flow, path, read(flow, path) ?? value);
    write(flow, leaf.path, '');
    redraw((form) => form.querySelector<HTMLElement>(`[name="${leaf.path}"]`));
  }

  function actionRow(entry: Data): HTMLElement {
    const choice = ACTION_CHOICES.find(({ member }) => member in entry);
    const label = choice?.label ?? Object.keys(entry).find((name) => name !== 'order') ?? 'Empty';
    const content = choice?.argument
      ? field(entry, { ...choice.argument, label, path: `${choice.member}/${choice.argument.path}` })
      : h('p', {}, label, !choice && h('span', { class: 'quiet' }, ' (see the JSON)'));
    return row(label, content, () => removeAction(flow, entry), 'actions');
  }

  const present = MATCH.filter((leaf) => read(flow, leaf.path) !== undefined);
  const plain = (path: string): boolean => present.some((leaf) => leaf.path === path) || read(flow, path) === true;
  const others = leafPaths(flow.match ?? {}, 'match').filter((path) => !plain(path));
  const actions = actionsOf(flow);
  show(
    parent,
    h(
      'div',
      { class: 'general' },
      GENERAL.map((leaf) => field(flow, leaf, true)),
    ),
    h(
      'fieldset',
      { class: 'match' },
      h('legend', {}, 'Match'),
      present.map(matchRow),
      others.length > 0 &&
        h('p', { class: 'quiet' }, `Also in the JSON: ${others.map((path) => path.split('/').at(-1)).join(', ')}`),
      present.length + others.length === 0 && h('p', { class: 'quiet' }, 'Every packet matches.'),
      menu(
        'Add a field',
        MATCH.filter((leaf) => !present.includes(leaf)),
        addMatch,
      ),
    ),
    h(
      'fieldset',
      { class: 'actions' },
      h('legend', {}, 'Actions'),
      actions.map(actionRow),
      actions.length === 0 && h('p', { class: 'quiet' }, 'With no action, packets are dropped.'),
      menu('Add an action', ACTION_CHOICES, (choice) => {
        const entry = addAction(flow, choice);
        if (choice.argument) write(entry, `${choice.member}/${choice.argument.path}`, '');
        const index = actionsOf(flow).indexOf(entry);
        redraw((form) => form.querySelectorAll('.actions .row')[index]?.querySelector<HTMLElement>('input, button'));
      }),
    ),
  );
}
