import { DeviceError } from '@weir/engine/control';
import {
  container,
  type Data,
  type Dialect,
  decodeSegment,
  each,
  empty,
  type Member,
  member,
  quote,
  RestconfError,
  validate,
} from '@weir/model';
import { CompileError } from '@weir/model/compile';
import { didYouMean } from '@weir/model/text';
import { EncodeError, UnsupportedError } from '@weir/openflow';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { readQuery } from '../../common/query.ts';
import { acceptedFormat, type Exchange, oneMember, readBody, restOf, sendDocument } from '../exchange.ts';
import { COSMETIC_PARAMETERS } from '../read/get.ts';
import { STREAM_RPCS } from '../streams/rpcs.ts';
import { BUNDLE_RPCS } from './bundles.ts';
import { CONTROLLER_RPCS } from './controller.ts';
import { ENTRY_RPCS } from './entries.ts';
import { FLAT_BATCH_RPCS } from './flat-batch.ts';
import { PORT_RPCS } from './ports.ts';
import { STATISTICS_RPCS } from './statistics.ts';
import { SWITCH_RPCS } from './switch.ts';

const RPCS = new Map(
  [ENTRY_RPCS, FLAT_BATCH_RPCS, BUNDLE_RPCS, PORT_RPCS, SWITCH_RPCS, STATISTICS_RPCS, CONTROLLER_RPCS, STREAM_RPCS]
    .flatMap((rpcs) => Object.entries(rpcs))
    .map(([name, rpc]) => [name, { ...rpc, input: container(rpc.input), output: container(rpc.output) }]),
);

/** OpenDaylight's modules, or their deprecated remainders, that Weir does not implement. */
const ABSENT_MODULES =
  /^(sal-(bulk-flow|role|queue|experimenter.*|\w+s-batch)|opendaylight-(?!direct).*-statistics|arbitrator-reconcile|(odl-)?srm-rpcs):/;

const RPC_METHODS = 'OPTIONS, POST';

function nameIn(rest: string): string {
  return decodeSegment(rest.replace(/^\/+|\/+$/g, ''));
}

export function rpcAccess(request: FastifyRequest): 'read' | 'write' {
  return RPCS.get(nameIn(restOf(request.url)))?.harmless ? 'read' : 'write';
}

export async function listRpcs(exchange: Exchange): Promise<FastifyReply> {
  if (nameIn(exchange.rest)) {
    exchange.reply.header('allow', RPC_METHODS);
    throw new RestconfError('operation-not-supported', 'call an RPC with POST', { status: 405 });
  }
  const names = [...RPCS.keys()].sort();
  const listing = Object.fromEntries(names.map((name) => [name, [null]]));
  return sendDocument(exchange, member('ietf-restconf:operations', container(each(names, empty))), listing);
}

export async function describeRpcMethods({ rest, reply }: Exchange): Promise<FastifyReply> {
  const name = nameIn(rest);
  if (name && !RPCS.has(name)) throw unknownRpc(name);
  return reply.header('allow', name ? RPC_METHODS : 'GET, HEAD, OPTIONS').send();
}

export async function callRpc(exchange: Exchange): Promise<FastifyReply> {
  const { dialect, reply } = exchange;
  const name = nameIn(exchange.rest);
  const rpc = RPCS.get(name);
  if (!rpc) throw unknownRpc(name);
  readQuery(COSMETIC_PARAMETERS, exchange.request.query);
  acceptedFormat(exchange);

  const module = name.slice(0, name.indexOf(':'));
  const input = await readInput(exchange, member(`${module}:input`, rpc.input));
  const output = await rpc.run(input, exchange).catch((error) => {
    throw asRpcError(error, dialect);
  });
  if (!output && dialect === 'rfc') return reply.code(204).send();
  const top = member(`${module}:output`, rpc.output);
  return sendDocument(exchange, dialect === 'rfc' ? top : { ...top, key: top.name }, output ?? {});
}

function unknownRpc(name: string): RestconfError {
  if (ABSENT_MODULES.test(name))
    return new RestconfError('operation-not-supported', `${quote(name)} is not implemented`);
  const whole = [...RPCS.keys()].find((known) => known.endsWith(`:${name}`));
  const problem = `there is no RPC ${quote(name)}${didYouMean(whole ?? name, RPCS.keys())}`;
  return new RestconfError('invalid-value', problem, { status: 404 });
}

async function readInput(exchange: Exchange, input: Member): Promise<Data> {
  const top = oneMember('"input"', (name) => {
    if (name === 'input') return input;
    throw new RestconfError('unknown-element', `the body must hold "input", not ${quote(name)}`);
  });
  const body = await readBody(exchange, top);
  return (body?.[input.key] ?? validate(input.shape, {}, `/${input.key}`)) as Data;
}

function asRpcError(error: unknown, dialect: Dialect): unknown {
  if (error instanceof CompileError || error instanceof UnsupportedError || error instanceof EncodeError) {
    return new RestconfError('invalid-value', error.message, { type: 'application' });
  }
  if (!(error instanceof DeviceError)) return error;
  switch (error.code) {
    case 'not-connected':
      return new RestconfError(dialect === 'rfc' ? 'operation-failed' : 'operation-not-supported', error.message);
    case 'quota':
      return new RestconfError('access-denied', error.message, { type: 'application' });
    case 'unsupported':
      return new RestconfError('invalid-value', error.message, { type: 'application' });
    default:
      return new RestconfError('operation-failed', error.message);
  }
}
