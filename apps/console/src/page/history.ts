import type { Api } from '@weir/http/api';
import { get, messageOf, request } from './api.ts';
import { type Child, h, show } from './dom.ts';
import { answerView } from './editor/answers.ts';
import { count, NONE, plural } from './format.ts';
import { href, type PageContext } from './route.ts';
import { notation } from './widgets/entry.ts';
import { liveRegion } from './widgets/live-region.ts';
import { badge, card, facts, heading, notice, placeholder } from './widgets/parts.ts';
import { type Column, PAGE_SIZE, pager, table } from './widgets/table.ts';

const NAMED_DEVICES = 3;

type Totals = Pick<Api<'Transaction'>, 'added' | 'changed' | 'removed'>;

function counts({ added, changed, removed }: Totals): Child {
  return [
    added > 0 && [badge(`${count(added)} added`, 'good'), ' '],
    changed > 0 && [badge(`${count(changed)} changed`, 'warn'), ' '],
    removed > 0 && badge(`${count(removed)} removed`, 'bad'),
  ];
}

function action({ action, target }: Api<'Transaction'>): string {
  return { write: 'Write', import: 'Import', rollback: `Rollback to ${target}`, damaged: 'Damaged record' }[action];
}

function devices({ devices, deviceCount }: Api<'Transaction'>): Child {
  const links = devices
    .slice(0, NAMED_DEVICES)
    .map(({ node }, index) => [index > 0 && ', ', h('a', { href: href(['history'], { device: node }) }, node)]);
  return [links, deviceCount > NAMED_DEVICES && ` and ${count(deviceCount - NAMED_DEVICES)} more`];
}

const when = ({ time }: Api<'Transaction'>): Child => h('time', { datetime: time }, new Date(time).toLocaleString());

const CHANGE_COLUMNS: Column<Api<'ConfigChange'>>[] = [
  { title: 'Device', cell: ({ node }) => node },
  {
    title: 'Entry',
    kind: 'text',
    cell: ({ kind, table, id }) => (kind === 'table' ? `table ${table}` : `${kind} ${id}`),
  },
  { title: 'Before', kind: 'code', cell: ({ before }) => (before === null ? NONE : notation(before)) },
  { title: 'After', kind: 'code', cell: ({ after }) => (after === null ? NONE : notation(after)) },
];

function changeTable(label: string, changes: Api<'ConfigChange'>[]): HTMLElement {
  return table(label, CHANGE_COLUMNS, changes, ({ node, kind, table, id }) => `${node} ${kind} ${table} ${id}`);
}

function listPage({ signal, query }: PageContext, device: string | undefined): Child {
  const before = query.get('before') ?? undefined;
  const columns: Column<Api<'Transaction'>>[] = [
    {
      title: 'Revision',
      kind: 'number',
      cell: ({ revision }) => h('a', { href: href(['history', String(revision)], { device }) }, revision),
    },
    { title: 'Time', cell: when },
    { title: 'User', cell: ({ user, address }) => user ?? address ?? NONE },
    { title: 'Action', cell: action },
    { title: 'Entries', cell: counts },
    { title: 'Devices', kind: 'text', cell: devices },
  ];
  const region = liveRegion(
    signal,
    (round) => get<Api<'History'>>('history', round, { device, before, limit: PAGE_SIZE }),
    ({ transactions, oldest }): Child => {
      if (transactions.length === 0) {
        return placeholder('history', 'No changes', 'Each change to config shows here, and can be undone.');
      }
      const older = href(['history'], { device, before: transactions.at(-1)?.revision });
      return [
        table('History', columns, transactions, ({ revision }) => String(revision)),
        h(
          'p',
          { class: 'quiet' },
          `Config can be returned to revision ${oldest} or later. `,
          transactions.length === PAGE_SIZE && h('a', { href: older }, 'Older changes'),
        ),
      ];
    },
  );
  const all = device !== undefined && h('a', { href: href(['history']) }, 'All devices');
  return [heading(device === undefined ? 'History' : `History of ${device}`, all), region.element];
}

/** Shows what a rollback would change, and makes it only on a second click. */
function rollbackPanel({ signal, session }: PageContext, revision: number, device: string | undefined): HTMLElement {
  const result = h('div', { class: 'stack', role: 'status' });
  const subject = device ?? 'all devices';

  async function ask<Reply>(target: number, query: object, render: (reply: Reply) => Child): Promise<void> {
    show(result, h('p', { class: 'loading' }, 'Working…'));
    try {
      const path = `history/${target}/rollback`;
      show(result, render(await request<Reply>('POST', path, { signal, query: { device, ...query } })));
    } catch (error) {
      show(result, notice('bad', messageOf(error)));
    }
    result.querySelector('button')?.focus();
  }

  const confirm = (target: number): Promise<void> =>
    ask<Api<'Written'>>(target, { wait: '' }, (written) => [
      answerView(written),
      h('p', {}, h('a', { href: href(['history', String(written.revision)]) }, `See revision ${written.revision}`)),
    ]);

  const preview = (target: number): Promise<void> =>
    ask<Api<'RollbackPlan'>>(target, { 'dry-run': 'true', limit: PAGE_SIZE }, (plan) => {
      if (plan.deviceCount === 0) return notice('good', `The config of ${subject} is as it was at revision ${target}.`);
      return [
        h('p', {}, `Returning to revision ${target} changes ${plural(plan.deviceCount, 'device')}: `, counts(plan)),
        session.role === 'admin'
          ? h('div', {}, h('button', { class: 'primary', onclick: () => confirm(target) }, 'Confirm rollback'))
          : h('p', { class: 'quiet' }, 'A read-only user can see the plan, but not carry it out.'),
        changeTable('Rollback', plan.changes),
        plan.total > plan.changes.length &&
          h('p', { class: 'quiet' }, `and ${count(plan.total - plan.changes.length)} more`),
      ];
    });

  return card(
    `Roll back ${subject}`,
    h(
      'div',
      { class: 'stack' },
      h(
        'div',
        { class: 'tools' },
        h('button', { onclick: () => preview(revision - 1) }, 'Undo this and all later changes'),
        h('button', { onclick: () => preview(revision) }, 'Return to this revision'),
      ),
      result,
    ),
  );
}

function revisionPage(context: PageContext, device: string | undefined): Child {
  const revision = context.path[1];
  const content = h('div', { class: 'stack' }, h('p', { class: 'loading' }, 'Loading…'));

  // A past transaction never changes, so it is read once and not refreshed.
  async function load(offset: number): Promise<void> {
    try {
      const query = { device, offset, limit: PAGE_SIZE };
      const detail = await get<Api<'TransactionDetail'>>(
        `history/${encodeURIComponent(revision)}`,
        context.signal,
        query,
      );
      const { user: User, address: Address } = detail;
      show(
        content,
        card(
          action(detail),
          facts({ Time: when(detail), User, Address, Entries: counts(detail), Devices: devices(detail) }),
        ),
        rollbackPanel(context, detail.revision, device),
        pager(offset, detail.total, load),
        changeTable('Changes', detail.changes),
      );
    } catch (error) {
      show(content, placeholder('warning', 'This revision cannot be shown', messageOf(error)));
    }
  }

  void load(0);
  return [heading(`Revision ${revision}`, h('a', { href: href(['history'], { device }) }, 'History')), content];
}

export function historyPage(context: PageContext): Child {
  const device = context.query.get('device') ?? undefined;
  return context.path.length > 1 ? revisionPage(context, device) : listPage(context, device);
}
