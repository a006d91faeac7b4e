import type { Entry } from '@weir/datastore';
import {
  type Branch,
  container,
  type Data,
  flowList,
  groupList,
  localName,
  type Member,
  member,
  meterList,
  NODES,
  nodeList,
  nodes,
  quote,
  RestconfError,
  readDocument,
  unread,
  validate,
} from '@weir/model';
import { didYouMean } from '@weir/model/text';
import { StringMap } from '@weir/openflow/string-map';
import { GROUPS, keyBelow, LIST_OF_KIND, METERS, split, TABLES } from './storage.ts';

type Kind = 'flow' | 'group' | 'meter';

/** Makes the model's form, with its key, of an entry that a body gives as one string. `table` holds the flow, if any. */
export type FromText = (kind: Kind, text: string, table: number | undefined) => Data;

/** Flow ids are unique only within a table, and each of these flows is placed by its `table_id`. */
const LOOSE_FLOWS: Branch = { ...flowList, keysRepeat: true };

/** A read of the whole datastore wraps `nodes` in `data`, beside other trees. */
const DATASTORE: Branch = { ...container({ [NODES]: nodes }), otherMember: (name) => member(`other:${name}`, unread) };

const WHOLE_NODES = new Map<string, Member>([
  ['data', { ...member('data', DATASTORE), path: '' }],
  ['nodes', member(NODES, nodes)],
  ['node', { ...member('node', nodeList), path: `/${NODES}/node` }],
]);

const SEVERAL_NODES: Branch = {
  ...container(),
  otherMember(name) {
    const found = WHOLE_NODES.get(localName(name));
    if (found) return found;
    throw new RestconfError('unknown-element', `the body must begin with "nodes" or "node", not with ${quote(name)}`);
  },
};

const ONE_NODE: Branch = {
  ...container(),
  members: new Map([...WHOLE_NODES, ['flow', member('flow', LOOSE_FLOWS)], ...nodeList.members]),
};

/**
 * The entries of each node in a JSON or XML body: a `nodes` export or a `node` list. Given `node`, the body may also be
 * that node's bare content, or a list of its `flow`s, and must not name another node.
 */
export async function parseWantedState(
  body: Uint8Array | undefined,
  contentType: string | undefined,
  node?: string,
  fromText?: FromText,
): Promise<Map<string, Entry[]>> {
  const listsWithText = fromText && [flowList, LOOSE_FLOWS, groupList, meterList];
  const tree = await readDocument(body, contentType, node === undefined ? SEVERAL_NODES : ONE_NODE, listsWithText);
  if (!tree) throw new RestconfError('malformed-message', 'the body must be one JSON object or XML element');
  const state = new Map<string, Entry[]>();
  for (const data of nodesIn(tree, node, fromText)) {
    const id = data.id as string;
    if (node !== undefined && id !== node) {
      throw new RestconfError('invalid-value', `the body describes ${quote(id)}, not ${quote(node)}`);
    }
    for (const table of (data[TABLES] ?? []) as Data[]) expand('flow', table.flow, fromText, table.id as number);
    expand('group', data[GROUPS], fromText);
    expand('meter', data[METERS], fromText);
    state.set(id, split(keyBelow(undefined, 'node', id), data));
  }
  if (node !== undefined && state.size === 0) state.set(node, split(keyBelow(undefined, 'node', node), {}));
  return state;
}

function nodesIn(tree: Data, node: string | undefined, fromText: FromText | undefined): Data[] {
  const keys = Object.keys(tree);
  const whole = keys.find((key) => WHOLE_NODES.has(localName(key)));
  if (whole === undefined) {
    if (node === undefined) throw new RestconfError('unknown-element', 'the body must begin with "nodes" or "node"');
    return [{ id: node, ...placeFlows(tree, fromText) }];
  }
  if (keys.length > 1) throw new RestconfError('unknown-element', `"${localName(whole)}" must stand alone in the body`);
  const holder = (whole === 'data' ? tree.data : tree) as Data;
  const [other] = Object.keys(holder);
  // Only an export of an empty config is empty. Anything else, taken for one, would erase what is stored.
  if (whole === 'data' && other !== undefined && !holder[NODES]) {
    const name = localName(localName(other));
    throw new RestconfError(
      'unknown-element',
      `"data" must hold "nodes", not ${quote(name)}${didYouMean(name, ['nodes'])}`,
    );
  }
  return (((holder[NODES] ?? holder) as Data).node ?? []) as Data[];
}

/** Moves top-level flows into their tables. */
function placeFlows({ flow: given, ...rest }: Data, fromText: FromText | undefined): Data {
  if (given === undefined) return rest;
  if (rest[TABLES]) throw new RestconfError('bad-element', 'give flows either inside "table" or as "flow", not both');
  const flows = (given as (Data | string)[]).map((flow) => dataOfEntry('flow', flow, fromText));
  const unplaced = flows.find((flow) => flow.table_id === undefined);
  if (unplaced) throw new RestconfError('missing-element', `flow ${quote(unplaced.id)} needs a "table_id"`);
  const tables = Map.groupBy(flows, (flow) => flow.table_id);
  for (const flowsOfTable of tables.values()) refuseRepeats('flow', flowsOfTable);
  return { ...rest, [TABLES]: [...tables].map(([id, flow]) => ({ id, flow })) };
}

/** Replaces the strings in a list by the entries that they describe. */
function expand(kind: Kind, list: unknown, fromText: FromText | undefined, table?: number): void {
  if (!Array.isArray(list) || !list.some((entry) => typeof entry === 'string')) return;
  for (const [index, entry] of list.entries()) list[index] = dataOfEntry(kind, entry, fromText, table);
  refuseRepeats(kind, list);
}

function dataOfEntry(kind: Kind, entry: Data | string, fromText: FromText | undefined, table?: number): Data {
  if (typeof entry !== 'string') return entry;
  return (validate(LIST_OF_KIND[kind], fromText?.(kind, entry, table), `/${kind}`) as Data[])[0];
}

function refuseRepeats(kind: Kind, entries: Data[]): void {
  const keyLeaf = LIST_OF_KIND[kind].keyLeaf as string;
  const seen = new StringMap<number>();
  const repeated = entries.find((entry, index) => seen.getOrInsert(`${entry[keyLeaf]}`, index) < index);
  if (!repeated) return;
  const path = `/${kind}[${keyLeaf}='${repeated[keyLeaf]}']`;
  throw new RestconfError('bad-element', `${path}: an earlier entry has the same "${keyLeaf}"`, { path });
}
