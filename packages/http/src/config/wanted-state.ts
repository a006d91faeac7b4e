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
} from '@weir/model';
import { didYouMean } from '@weir/model/text';
import { StringMap } from '@weir/openflow/string-map';
import { GROUPS, keyBelow, METERS, split, TABLES } from './storage.ts';

/** An entry that a body gives as one string of ovs-ofctl notation. `table` is the one that lists it, if any. */
export interface EntryText {
  kind: 'flow' | 'group' | 'meter';
  text: string;
  table?: number;
}

/** Gives all of a node's entries: its `others`, and those that the strings describe. */
export type ReadTexts = (node: string, texts: Iterable<EntryText>, others: Entry[]) => Promise<Entry[]>;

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
  readTexts?: ReadTexts,
): Promise<Map<string, Entry[]>> {
  const listsWithText = readTexts && [flowList, LOOSE_FLOWS, groupList, meterList];
  const tree = await readDocument(body, contentType, node === undefined ? SEVERAL_NODES : ONE_NODE, listsWithText);
  if (!tree) throw new RestconfError('malformed-message', 'the body must be one JSON object or XML element');
  const state = new Map<string, Entry[]>();
  for (const data of nodesIn(tree, node)) {
    const id = data.id as string;
    if (node !== undefined && id !== node) {
      throw new RestconfError('invalid-value', `the body describes ${quote(id)}, not ${quote(node)}`);
    }
    const lists = [
      takeTexts(data, 'flow', 'flow'),
      ...((data[TABLES] ?? []) as Data[]).map((table) => takeTexts(table, 'flow', 'flow', table.id as number)),
      takeTexts(data, GROUPS, 'group'),
      takeTexts(data, METERS, 'meter'),
    ].filter((list) => list !== undefined);
    const texts = lists.values().flatMap((list) => Iterator.from(list));
    const entries = split(keyBelow(undefined, 'node', id), placeFlows(data));
    state.set(id, readTexts && lists.length > 0 ? await readTexts(id, texts, entries) : entries);
  }
  if (node !== undefined && state.size === 0) state.set(node, split(keyBelow(undefined, 'node', node), {}));
  return state;
}

function nodesIn(tree: Data, node: string | undefined): Data[] {
  const keys = Object.keys(tree);
  const whole = keys.find((key) => WHOLE_NODES.has(localName(key)));
  if (whole === undefined) {
    if (node === undefined) throw new RestconfError('unknown-element', 'the body must begin with "nodes" or "node"');
    return [{ id: node, ...tree }];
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

/** Takes the strings out of a list. They are handed on one by one, since the first may already be refused. */
function takeTexts(
  holder: Data,
  member: string,
  kind: EntryText['kind'],
  table?: number,
): Iterable<EntryText> | undefined {
  const list = (holder[member] ?? []) as (Data | string)[];
  const texts = list.filter((entry) => typeof entry === 'string');
  if (texts.length === list.length) delete holder[member];
  else if (texts.length > 0) holder[member] = list.filter((entry) => typeof entry !== 'string');
  return texts.length > 0 ? texts.values().map((text) => ({ kind, text, table })) : undefined;
}

/** Moves top-level flows into their tables. */
function placeFlows({ flow: given, ...rest }: Data): Data {
  if (given === undefined) return rest;
  if (rest[TABLES]) throw new RestconfError('bad-element', 'give flows either inside "table" or as "flow", not both');
  const flows = given as Data[];
  const unplaced = flows.find((flow) => flow.table_id === undefined);
  if (unplaced) throw new RestconfError('missing-element', `flow ${quote(unplaced.id)} needs a "table_id"`);
  const tables = Map.groupBy(flows, (flow) => flow.table_id);
  for (const flowsOfTable of tables.values()) refuseRepeats(flowsOfTable);
  return { ...rest, [TABLES]: [...tables].map(([id, flow]) => ({ id, flow })) };
}

function refuseRepeats(flows: Data[]): void {
  const seen = new StringMap<number>();
  const repeated = flows.find((flow, index) => seen.getOrInsert(`${flow.id}`, index) < index);
  if (!repeated) return;
  const path = `/flow[id='${repeated.id}']`;
  throw new RestconfError('bad-element', `${path}: an earlier entry has the same "id"`, { path });
}
