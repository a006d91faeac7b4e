import type { SyncKind } from '@weir/engine/control';
import { quote, RestconfError } from '@weir/model';
import { type Action, type Flow, NotationError, parseFlowFilter, selectsFlow, TABLE } from '@weir/openflow';
import type { ConfigRow } from '../entries/config-index.ts';
import { compile } from '../entries/notation.ts';
import { keyOf } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { type PolledRow, polledRows } from '../listings/polled.ts';
import { factsOf } from '../reasons/examine.ts';
import type { SwitchFacts } from '../reasons/finding.ts';
import type { ApiContext } from '../route.ts';
import { requireConfigured } from '../sync.ts';
import type { DeviceUpdate } from './update.ts';

/** How many entries are named whose old version matches. */
const MAX_NAMED = 100;

type FlowTest = (flow: Flow) => boolean;

function flowTest(match: string, strict: boolean, facts: SwitchFacts): { table: number; test: FlowTest } {
  try {
    const filter = parseFlowFilter(match, facts);
    return { table: filter.tableId, test: (flow) => selectsFlow(filter, flow, { strict, version: facts.version }) };
  } catch (error) {
    throw error instanceof NotationError ? new RestconfError('invalid-value', error.message) : error;
  }
}

/** Reads `group_id=1`, `meter=1` or a bare number. Undefined stands for all of them. */
function readId(kind: 'group' | 'meter', match: string): string | undefined {
  const key = kind === 'group' ? 'group_id' : 'meter';
  const word = match.trim().replace(new RegExp(`^${key}[=:]\\s*`), '');
  if (match.trim() === '' || word === 'all') return undefined;
  if (/^(\d{1,10}|0x[\da-f]{1,8})$/i.test(word)) return String(Number(word));
  throw new RestconfError('invalid-value', `expected ${key}=NUMBER or ${key}=all, got ${quote(match)}`);
}

function usesAny(kind: 'group' | 'meter', ids: Set<string>): FlowTest {
  const leadsThere = (action: Action): boolean =>
    action.type === 'group' ? ids.has(String(action.groupId)) : 'actions' in action && action.actions.some(leadsThere);
  return ({ instructions }) =>
    instructions.some((each) =>
      kind === 'meter'
        ? each.type === 'meter' && ids.has(String(each.meterId))
        : 'actions' in each && each.actions.some(leadsThere),
    );
}

async function flowsThat(test: FlowTest, rows: ConfigRow[], { version }: SwitchFacts): Promise<ConfigRow[]> {
  const found: ConfigRow[] = [];
  await forEachYielding(rows, (row) => {
    const compiled = compile(row, version);
    if ('flows' in compiled && compiled.flows.some(test)) found.push(row);
  });
  return found;
}

/**
 * The entries of config that ovs-ofctl's del-flows, del-groups or del-meters would remove from a switch. As there, a
 * group or meter takes along the flows that use it.
 */
export async function selectRemoval(
  { services, indexes }: ApiContext,
  node: string,
  kind: SyncKind,
  { match, strict = false }: { match: string; strict?: boolean },
): Promise<DeviceUpdate> {
  const snapshot = await services.inventory.device(node, { flows: false });
  if (!snapshot) await requireConfigured(services.datastore.config, node);
  const facts = factsOf(node, snapshot);
  const index = await indexes.of(node);
  const flows = await index.rows('flow');
  let entries: ConfigRow[];
  let isSelected: (row: PolledRow) => boolean;
  if (kind === 'flow') {
    const { table, test } = flowTest(match, strict, facts);
    const inTable = flows.filter((row) => table === TABLE.ALL || table === row.table);
    // Entries that cannot be compiled have no match to compare, and go only when everything does.
    entries = match.trim() === '' && !strict ? flows : await flowsThat(test, inTable, facts);
    isSelected = (row) => test(row.read().flow as Flow);
  } else {
    const id = readId(kind, match);
    isSelected = (row) => row.id === (id ?? row.id);
    const own = (await index.rows(kind)).filter((row) => row.id === (id ?? row.id));
    const users = own.length > 0 ? await flowsThat(usesAny(kind, new Set(own.map((row) => row.id))), flows, facts) : [];
    entries = [...own, ...users];
  }

  // The last poll may lack a flow that was just added by hand, or still list one that config has just removed.
  if (snapshot && kind === 'flow')
    snapshot.flows = await services
      .device(node)
      .readFlows()
      .catch(() => undefined);
  let foreign = 0;
  const removed = new Set(entries.map(keyOf));
  const outdated: string[] = [];
  await forEachYielding(snapshot ? polledRows(snapshot, kind) : [], (row) => {
    if (removed.has(keyOf(row)) || !isSelected(row)) return;
    if (!index.holds(row)) foreign++;
    else if (outdated.length < MAX_NAMED) outdated.push(row.id);
  });
  const message = `${foreign} foreign ${foreign === 1 ? `${kind} matches and stays` : `${kind}s match and stay`}; only config is removed, so adopt first`;
  const stays = (id: string): string =>
    `the old version of ${kind} ${id} matches and stays, since its version in config does not match; delete that entry`;
  const warnings = [...(foreign > 0 ? [message] : []), ...outdated.map(stays)].map((each) => ({ kind, message: each }));
  return { node, type: 'remove', entries, warnings };
}
