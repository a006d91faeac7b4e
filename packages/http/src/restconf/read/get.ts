import {
  type Data,
  LazyList,
  type Member,
  memberAt,
  NODES,
  type Path,
  parseFields,
  parseUrlPath,
  qualifiedMember,
  RESTCONF_STATE,
  RestconfError,
  type Selection,
  select,
  type Value,
} from '@weir/model';
import type { FastifyReply } from 'fastify';
import { choice, invalidParameter, readQuery, text } from '../../common/query.ts';
import { TABLES } from '../../config/storage.ts';
import { acceptedFormat, dataMissing, type Exchange, sendDocument } from '../exchange.ts';
import { describeMonitoring } from './monitoring.ts';
import { descend, readTree } from './tree.ts';

const MAX_DEPTH = 65535;
const WAY_TO_FLOWS = [NODES, 'node', TABLES, 'flow'];
const UNPREFIXED_IN_DRAFT = ['opendaylight-inventory', 'network-topology'];

/** Scripts send these, and nothing depends on them. */
export const COSMETIC_PARAMETERS = { prettyPrint: text('Ignored.'), 'odl-pretty-print': text('Ignored.') };

const PARAMETERS = {
  content: choice('The tree to read.', ['config', 'nonconfig', 'all']),
  depth: text('How many levels to return.'),
  fields: text('The members to return.'),
  'with-defaults': choice('Defaults are shown only where they were written.', ['explicit']),
  ...COSMETIC_PARAMETERS,
};

export async function getData(exchange: Exchange): Promise<FastifyReply> {
  const { services, dialect, resource } = exchange;
  const query = readQuery(PARAMETERS, exchange.request.query);
  const path = parseUrlPath(exchange.rest, dialect);
  const { shape } = memberAt(path);
  const depth = parseDepth(query.depth);
  const fields = query.fields === undefined ? undefined : parseFields(query.fields, shape);
  const isEntry = path.at(-1)?.key !== undefined;
  if (acceptedFormat(exchange).format === 'xml' && !isEntry && shape.kind.endsWith('list')) {
    throw new RestconfError('invalid-value', 'XML cannot hold a list without its parent: read the parent or one entry');
  }

  const content = resource === 'data' ? (query.content ?? 'all') : resource;
  const config = content === 'config' || content === 'all';
  const operational = content !== 'config';
  const value =
    path[0]?.member.key === RESTCONF_STATE && operational
      ? await descend(describeMonitoring(exchange), path.slice(1))
      : await readTree(services, path, { config, operational, flows: showsFlows(path, depth, fields) });
  if (value === undefined) throw dataMissing(exchange, path);
  if (path.length === 0 && operational) (value as Data)[RESTCONF_STATE] = describeMonitoring(exchange);

  const whole: Value = isEntry ? new LazyList([value as Data]) : value;
  return sendDocument(exchange, topMember(exchange, path), select(shape, whole, depth, fields));
}

function parseDepth(given = 'unbounded'): number {
  if (given === 'unbounded') return Number.POSITIVE_INFINITY;
  if (/^[1-9]\d*$/.test(given) && Number(given) <= MAX_DEPTH) return Number(given);
  throw invalidParameter('depth', given, `1 to ${MAX_DEPTH} or unbounded`);
}

export function showsFlows(path: Path, depth = Number.POSITIVE_INFINITY, fields?: Selection): boolean {
  if (path.slice(0, WAY_TO_FLOWS.length).some(({ member }, index) => member.key !== WAY_TO_FLOWS[index])) return false;
  let selection: Selection | true | undefined = fields ?? true;
  let levels = depth;
  for (const key of WAY_TO_FLOWS.slice(path.length)) {
    if (selection === true) levels--;
    else selection = selection?.get(key);
  }
  return selection !== undefined && levels > 0;
}

function topMember({ dialect }: Exchange, path: Path): Member {
  const top = qualifiedMember(path);
  return dialect === 'draft' && UNPREFIXED_IN_DRAFT.includes(top.module as string) ? { ...top, key: top.name } : top;
}
