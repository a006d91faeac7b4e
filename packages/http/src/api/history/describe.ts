import type { Change, ChangePage, HistoryRecord, NodeCounts } from '@weir/datastore';
import { ASSUMED_VERSION, notationOf } from '../entries/notation.ts';
import { isProgrammable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import type { Api } from '../types.ts';

const LISTED_DEVICES = 100;

type Totals = Pick<Api<'Transaction'>, 'added' | 'changed' | 'removed' | 'deviceCount' | 'devices'>;

export function totalsOf(nodes: NodeCounts[]): Totals {
  const sum = (count: 'added' | 'changed' | 'removed'): number => nodes.reduce((total, node) => total + node[count], 0);
  const counts = { added: sum('added'), changed: sum('changed'), removed: sum('removed') };
  return { ...counts, deviceCount: nodes.length, devices: nodes.slice(0, LISTED_DEVICES) };
}

export function describeRecord({
  revision,
  time,
  user,
  address,
  action,
  target,
  nodes,
}: HistoryRecord): Api<'Transaction'> {
  const origin = { time: new Date(time).toISOString(), user: user ?? null, address: address ?? null };
  return { revision, ...origin, action, target, ...totalsOf(nodes) };
}

export async function describeChanges(
  page: ChangePage,
  offset: number,
): Promise<Pick<Api<'TransactionDetail'>, 'total' | 'offset' | 'changes'>> {
  const changes: Api<'ConfigChange'>[] = [];
  await forEachYielding(page.changes, (change) => void changes.push(describeChange(change)));
  const { added, changed, removed } = totalsOf(page.nodes);
  return { total: added + changed + removed, offset, changes };
}

/** A change that notation does not show, such as that of a flow's name, is given as JSON on both sides. */
function describeChange(change: Change): Api<'ConfigChange'> {
  const [before, after] = [change.before, change.after].map((document) => {
    if (document === null || !isProgrammable(change)) return document;
    return notationOf({ ...change, document }, ASSUMED_VERSION).text || document;
  });
  return before === after ? change : { ...change, before, after };
}
