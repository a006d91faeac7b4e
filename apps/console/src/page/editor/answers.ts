import type { Api } from '@weir/http/api';
import { type Child, h } from '../dom.ts';
import { count, plural } from '../format.ts';
import { notation, reasonOf } from '../widgets/entry.ts';
import { badge, notice } from '../widgets/parts.ts';

const MAX_CHANGES_SHOWN = 20;
const TONES = { add: 'good', update: 'warn', remove: 'bad' } as const;

/** What would be sent. The edited entry comes first; the rest is what a reconciliation would send in any case. */
export function planView(plan: Api<'DevicePlan'>, kind: string, id: string): Child {
  const isEdited = (entry: { kind: string; id?: string }): boolean => entry.kind === kind && entry.id === id;
  const changes = plan.stages.flat();
  const own = changes.filter(isEdited);
  const others = changes.filter((change) => !isEdited(change));
  const problems = plan.problems.filter(isEdited);
  const list = (shown: typeof changes): HTMLElement =>
    h(
      'ul',
      { class: 'changes' },
      shown.map(({ action, text }) => h('li', {}, badge(action, TONES[action]), h('code', {}, notation(text)))),
    );
  return [
    problems.map((problem) => notice('bad', `This ${kind} cannot be sent: `, reasonOf(problem))),
    plan.warnings?.filter(isEdited).map(({ message }) => notice('warn', message)),
    own.length > 0
      ? list(own)
      : problems.length === 0 && h('p', { class: 'quiet' }, `Nothing would be sent for this ${kind}.`),
    others.length > 0 &&
      h(
        'details',
        {},
        h('summary', {}, `Other differences from config: ${count(others.length)}`),
        list(others.slice(0, MAX_CHANGES_SHOWN)),
      ),
    !plan.connected && notice('plain', 'The switch is not connected, so this compares with stored config.'),
  ];
}

export function answerView({ outcome, devices }: Api<'Written'>): HTMLElement {
  if (outcome === 'confirmed') return notice('good', 'The switch confirmed the change.');
  if (outcome === 'not-connected') return notice('warn', 'Saved. The switch gets the change when it connects.');
  if (outcome !== 'failed') return notice('warn', 'Saved, but the switch has not answered yet.');
  const failed = (devices ?? []).flatMap((device) => device.entries).filter((entry) => entry.state === 'failed');
  return notice(
    'bad',
    h('b', {}, 'Saved, but not installed.'),
    failed.map((entry) => h('p', {}, `${entry.kind} ${entry.id}: ${reasonOf(entry)}`)),
  );
}

/** Which pairs of hosts the change would part or join. */
export function effectView({ changes, pairs, sampled }: Api<'Effect'>): Child {
  const lines = changes.slice(0, MAX_CHANGES_SHOWN).map(({ type, traffic, total, message }) => {
    const what = `${plural(total, 'pair')} of hosts would ${type === 'lost' ? 'lose' : 'gain'} ${traffic}. `;
    return notice(type === 'lost' ? 'bad' : 'good', h('b', {}, what), message);
  });
  return [
    lines,
    h('small', {}, changes.length === 0 && pairs > 0 && 'No pair of hosts gains or loses the other. ', sampled),
  ];
}
