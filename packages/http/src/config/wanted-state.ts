import type { Entry } from '@weir/datastore';
import {
  container,
  type Data,
  flowList,
  groupList,
  isData,
  localName,
  meterList,
  NODES,
  nodes,
  parseBody,
  quote,
  RestconfError,
  tableList,
  validate,
} from '@weir/model';
import { didYouMean } from '@weir/model/text';
import { GROUPS, keyBelow, METERS, split, TABLES } from './storage.ts';

const PART_OF_NODE = container({ [TABLES]: tableList, [GROUPS]: groupList, [METERS]: meterList, flow: flowList });

/** Reads a wanted state in JSON or XML; see `wantedState`. */
export async function parseWantedState(
  body: Uint8Array | undefined,
  contentType: string | undefined,
  node?: string,
): Promise<Map<string, Entry[]>> {
  return wantedState(await parseBody(body, contentType), node);
}

/**
 * The entries of each node in a `nodes` export or a `node` list. Given `node`, the tree may also be that node's bare
 * content, or lists of its `flow`s (each placed by its `table_id`), and must not name another node.
 */
export function wantedState(tree: unknown, node?: string): Map<string, Entry[]> {
  const state = new Map<string, Entry[]>();
  for (const data of nodesIn(tree, node)) {
    const id = data.id as string;
    if (node !== undefined && id !== node) {
      throw new RestconfError('invalid-value', `the body describes ${quote(id)}, not ${quote(node)}`);
    }
    state.set(id, split(keyBelow(undefined, 'node', id), data));
  }
  if (node !== undefined && state.size === 0) state.set(node, split(keyBelow(undefined, 'node', node), {}));
  return state;
}

function nodesIn(tree: unknown, node: string | undefined): Data[] {
  if (!isData(tree)) throw new RestconfError('malformed-message', 'the body must be one JSON object or XML element');
  const names = Object.keys(tree).map(localName);
  const [first] = Object.values(tree);
  const top = names.length === 1 ? names[0] : undefined;
  // A read of the whole datastore wraps `nodes` in `data`, beside other trees.
  if (top === 'data' && isData(first)) {
    const others = Object.keys(first).map(localName);
    const nodesAt = others.indexOf('nodes');
    if (nodesAt !== -1) return nodesIn({ nodes: Object.values(first)[nodesAt] }, node);
    // Only an export of an empty config is empty. Anything else, taken for one, would erase what is stored.
    if (others.length === 0) return [];
    const hint = didYouMean(others[0], ['nodes']);
    throw new RestconfError('unknown-element', `"data" must hold "nodes", not ${quote(others[0])}${hint}`);
  }
  if (top === 'nodes' || top === 'node') {
    return ((validate(nodes, top === 'nodes' ? first : tree, `/${NODES}`) as Data).node ?? []) as Data[];
  }
  if (node === undefined) {
    const found = names.length > 0 ? `, not with ${quote(names[0])}` : '';
    throw new RestconfError('unknown-element', `the body must begin with "nodes" or "node"${found}`);
  }
  if (names.includes('id')) return nodesIn({ node: tree }, node);

  return [{ id: node, ...(validate(PART_OF_NODE, placeFlows(tree), '') as Data) }];
}

/** Moves top-level flows into their tables before validation, since flow ids are unique only within a table. */
function placeFlows(tree: Data): Data {
  const key = Object.keys(tree).find((name) => localName(name) === 'flow');
  if (key === undefined) return tree;
  const { [key]: given, ...rest } = tree;
  if (Object.keys(rest).some((name) => localName(name) === 'table')) {
    throw new RestconfError('bad-element', 'give flows either inside "table" or as "flow", not both');
  }
  const flows = [given].flat().flatMap((flow) => validate(flowList, flow, '/flow') as Data[]);
  const unplaced = flows.find((flow) => flow.table_id === undefined);
  if (unplaced) throw new RestconfError('missing-element', `flow ${quote(unplaced.id)} needs a "table_id"`);
  const tables = Map.groupBy(flows, (flow) => flow.table_id);
  return { ...rest, [TABLES]: [...tables].map(([id, flow]) => ({ id, flow })) };
}
