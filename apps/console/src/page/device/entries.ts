import type { Api } from '@weir/http/api';
import { devicePath, find } from '../api.ts';
import { type Child, h } from '../dom.ts';
import { openEditor } from '../editor/dialog.ts';
import type { EntryKind } from '../editor/stored.ts';
import { plural } from '../format.ts';
import { type PageContext, remember } from '../route.ts';
import { reasonOf } from '../widgets/entry.ts';
import { icon } from '../widgets/icons.ts';
import { type LiveRegion, liveRegion } from '../widgets/live-region.ts';
import { badge, placeholder, searchBox, select } from '../widgets/parts.ts';
import { type Column, lastOffset, PAGE_SIZE, pager, table } from '../widgets/table.ts';

export interface Listing<Entry> {
  kind: EntryKind;
  columns: Column<Entry>[];
  key(entry: Entry): string;
  /** Called when the editor has written to config. */
  onChange?(): void;
}

type Page<Entry> = Omit<Api<'EntryPage'>, 'entries'> & { entries: Entry[] };

const UNKNOWN_DEVICE = { total: 0, offset: 0, connected: false, entries: [] };

const STATES = {
  '': 'Any status',
  installed: 'Installed',
  pending: 'Pending',
  failed: 'Failed',
  expired: 'Expired',
  unmanaged: 'Not in config',
};

export const STATUS_COLUMN: Column<Api<'Entry'>> = {
  title: 'Status',
  cell: ({ state }) => badge(state === 'unmanaged' ? 'foreign' : state),
};

export function reasonLine(entry: Api<'Entry'>): Child {
  const reason = reasonOf(entry);
  return reason && h('small', { class: entry.state === 'failed' && 'alarming' }, reason);
}

/** A device's flows, groups or meters. The server filters and pages them, so the size of a table does not matter. */
export function entriesTab<Entry extends Api<'Entry'>>(
  id: string,
  context: PageContext,
  listing: Listing<Entry>,
): LiveRegion {
  const { kind } = listing;
  const read = (name: string): string | undefined => context.query.get(name) || undefined;
  const filter = { search: read('search'), table: read('table'), state: read('state') };
  let offset = Number(read('offset')) || 0;

  function edit(entry?: Entry): void {
    const onChange = (): void => {
      region.refresh();
      listing.onChange?.();
    };
    openEditor({ device: id, kind, entry, context, onChange });
  }
  const verb = context.session.role === 'admin' ? 'Edit' : 'View';
  const editButton = (entry: Entry): Child =>
    entry.config &&
    h('button', { class: 'link', 'aria-label': `${verb} ${entry.id}`, onclick: () => edit(entry) }, verb);
  const columns = [...listing.columns, { title: 'Config', cell: editButton }];

  function go(target: number): void {
    offset = target;
    remember({ ...filter, offset: offset || undefined });
    region.refresh();
  }

  function narrow(name: keyof typeof filter, value: string): void {
    filter[name] = value || undefined;
    go(0);
  }

  async function load(signal: AbortSignal): Promise<Page<Entry>> {
    const query = { ...filter, offset, limit: PAGE_SIZE };
    const page = (await find<Page<Entry>>(devicePath(id, `${kind}s`), signal, query)) ?? UNKNOWN_DEVICE;
    if (offset <= lastOffset(page.total)) return page;
    offset = lastOffset(page.total);
    return load(signal);
  }

  const region = liveRegion(context.signal, load, (page): Child => {
    if (page.total > 0) {
      return [
        pager(page.offset, page.total, go) ?? h('p', { class: 'quiet' }, plural(page.total, kind)),
        table(`${kind}s`, columns, page.entries, listing.key),
      ];
    }
    if (Object.values(filter).some(Boolean)) return placeholder('search', `No ${kind} matches`, 'Try a wider filter.');
    return placeholder(
      'cluster',
      `No ${kind}s`,
      page.connected
        ? 'Config holds none, and the switch has reported none.'
        : 'Config holds none, and the switch is not connected.',
    );
  });

  const tableBox = h('input', {
    type: 'number',
    min: 0,
    max: 254,
    value: filter.table,
    placeholder: 'Any table',
    'aria-label': 'Table',
    oninput: () => tableBox.validity.valid && narrow('table', tableBox.value),
  });
  const tools = h(
    'div',
    { class: 'tools' },
    searchBox(`Search ${kind}s`, filter.search ?? '', (text) => narrow('search', text)),
    kind === 'flow' && tableBox,
    select('Status', STATES, filter.state ?? '', (state) => narrow('state', state)),
    h('button', { class: 'primary last', onclick: () => edit() }, icon('plus'), `New ${kind}`),
  );
  return { ...region, element: h('div', { class: `stack ${kind}s` }, tools, region.element) };
}
