import type { Api } from '@weir/http/api';
import { get, messageOf, request } from './api.ts';
import { type Child, h, patch } from './dom.ts';
import { plural } from './format.ts';
import { href, type PageContext } from './route.ts';
import { flowLink } from './widgets/entry.ts';
import { type Finding, findingBadge } from './widgets/finding.ts';
import { heading, notice, placeholder } from './widgets/parts.ts';
import { type Column, pagedTable } from './widgets/table.ts';

const PROGRESS_MS = 400;

function entryLink({ node, flow, group }: Finding): Child {
  if (flow) return flowLink(node, flow);
  return h(
    'a',
    { href: href(['devices', node, group === undefined ? 'flows' : 'groups']) },
    group === undefined ? node : `group ${group}`,
  );
}

function traceLink({ pairs }: Finding): Child {
  if (!pairs) return undefined;
  const { from, to, count } = pairs;
  return h(
    'a',
    { href: href(['topology'], { from, to }), title: `Trace from ${from} to ${to}` },
    plural(count, 'pair'),
  );
}

const COLUMNS: Column<Finding>[] = [
  { title: 'Finding', cell: findingBadge },
  { title: 'What is wrong', kind: 'text', cell: (finding) => finding.message },
  { title: 'Where', cell: entryLink },
  { title: 'Hosts', kind: 'number', cell: traceLink },
];

export function checkPage({ signal }: PageContext): Child {
  const list = pagedTable('Findings', COLUMNS, (finding) => finding.message);
  const content = h('div', { class: 'stack' });
  const totals = h('p', { class: 'quiet', role: 'status' });
  const button = h('button', { onclick: run, title: 'Read every switch afresh' }, 'Check again');

  function render(check: Api<'Check'>): void {
    const { findings, switches, flows, sampled, assumptions } = check;
    const { error, warning, note } = check.totals;
    patch(totals, `${plural(error, 'error')}, ${plural(warning, 'warning')} and ${plural(note, 'note')}`);
    const read = `Read ${plural(flows, 'flow')} on ${plural(switches, 'switch', 'switches')}. ${sampled}`;
    const notes = [read, ...assumptions.map((text) => `Assumed: ${text}`)].map((text) => h('small', {}, text));
    if (findings.length === 0) patch(content, placeholder('check', 'Nothing is wrong', notes));
    else
      patch(
        content,
        list(findings, () => render(check)),
        h('div', {}, notes),
      );
  }

  async function run(): Promise<void> {
    if (button.ariaDisabled === 'true') return;
    button.ariaDisabled = 'true';
    patch(totals, 'Checking…');
    const job = `console-${Math.random()}`;
    const timer = setInterval(async () => {
      const progress = await get<Api<'Progress'>>('progress', signal, { job }).catch(() => undefined);
      if (progress && button.ariaDisabled === 'true')
        patch(totals, `${progress.stage}: ${Math.floor(progress.done * 100)}%`);
    }, PROGRESS_MS);
    try {
      render(await request<Api<'Check'>>('GET', 'check', { signal, slow: true, query: { job } }));
    } catch (error) {
      patch(totals);
      patch(content, notice('bad', messageOf(error)));
    }
    clearInterval(timer);
    button.ariaDisabled = 'false';
  }

  void run();
  return [heading('Check', totals, h('div', { class: 'tools' }, button)), content];
}
