import {
  type Data,
  LazyList,
  type Member,
  memberAt,
  NODES,
  type Path,
  type PathStep,
  parseFields,
  parseUrlPath,
  qualifiedMember,
  RECONCILIATIONS,
  RESTCONF_STATE,
  RestconfError,
  type Selection,
  select,
  type Value,
} from '@weir/model';
import { PORT } from '@weir/openflow';
import type { FastifyReply } from 'fastify';
import { choice, invalidParameter, readQuery, text } from '../../common/query.ts';
import { tagReply } from '../../config/conditions.ts';
import { locate, scopeOf, TABLES } from '../../config/storage.ts';
import { acceptedFormat, dataMissing, type Exchange, sendDocument } from '../exchange.ts';
import { describeMonitoring } from './monitoring.ts';
import { AGGREGATE } from './node-view.ts';
import { descend, readTree } from './tree.ts';

const MAX_DEPTH = 65535;
const WAYS_TO_FLOWS = ['flow', AGGREGATE].map((last) => [NODES, 'node', TABLES, last]);
const UNPREFIXED_IN_DRAFT = ['opendaylight-inventory', 'network-topology'];

/** The operational trees that the HTTP server itself keeps. */
const OWN_TREES: Record<string, (exchange: Exchange) => Data | undefined> = {
  [RESTCONF_STATE]: describeMonitoring,
  [RECONCILIATIONS]: ({ reconciliations }) => reconciliations.describe(),
};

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
  const path = parseUrlPath(exchange.rest, dialect).map(withLocalPortNamed);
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
  // Operational data changes while the tag stays, so only a read of config alone can be spared.
  const isCurrent = config && (await tagConfig(exchange, path)) && !operational;
  // An entry that has a tag exists. Of anything else, only reading it tells.
  if (isCurrent && isEntry && locate(path).inside.length === 0) return exchange.reply.code(304).send();
  const describe = operational ? OWN_TREES[path[0]?.member.key] : undefined;
  const value = describe
    ? await descend(describe(exchange), path.slice(1))
    : await readTree(services, path, { config, operational, flows: showsFlows(path, depth, fields) });
  if (value === undefined) {
    exchange.reply.removeHeader('etag');
    throw dataMissing(exchange, path);
  }
  if (isCurrent && !(value instanceof LazyList)) return exchange.reply.code(304).send();
  if (path.length === 0 && operational) for (const key in OWN_TREES) (value as Data)[key] = OWN_TREES[key](exchange);

  const whole: Value = isEntry ? new LazyList([value as Data]) : value;
  return sendDocument(exchange, topMember(exchange, path), select(shape, whole, depth, fields));
}

/** Clients make a port's id from its `port-number`, which older releases of OpenDaylight gave as `LOCAL`. */
function withLocalPortNamed(step: PathStep): PathStep {
  if (step.member.name !== 'node-connector' || step.key === undefined) return step;
  return { ...step, key: `${step.key}`.replace(new RegExp(`:${PORT.LOCAL}$`), ':LOCAL') };
}

/** Returns whether the client has this version of the config at `path` already. */
async function tagConfig({ reply, services }: Exchange, path: Path): Promise<boolean> {
  if (path.length > 0 && path[0].member.key !== NODES) return false;
  return tagReply(reply, services.datastore.config, scopeOf(locate(path).entry));
}

function parseDepth(given = 'unbounded'): number {
  if (given === 'unbounded') return Number.POSITIVE_INFINITY;
  if (/^[1-9]\d*$/.test(given) && Number(given) <= MAX_DEPTH) return Number(given);
  throw invalidParameter('depth', given, `1 to ${MAX_DEPTH} or unbounded`);
}

/** Whether a reply shows polled flows, or their sums. */
export function showsFlows(path: Path, depth = Number.POSITIVE_INFINITY, fields?: Selection): boolean {
  return WAYS_TO_FLOWS.some((way) => reaches(way, path, depth, fields));
}

function reaches(way: string[], path: Path, depth: number, fields: Selection | undefined): boolean {
  if (path.slice(0, way.length).some(({ member }, index) => member.key !== way[index])) return false;
  let selection: Selection | true | undefined = fields ?? true;
  let levels = depth;
  for (const key of way.slice(path.length)) {
    if (selection === true) levels--;
    else selection = selection?.get(key);
  }
  return selection !== undefined && levels > 0;
}

function topMember({ dialect }: Exchange, path: Path): Member {
  const top = qualifiedMember(path);
  return dialect === 'draft' && UNPREFIXED_IN_DRAFT.includes(top.module as string) ? { ...top, key: top.name } : top;
}
