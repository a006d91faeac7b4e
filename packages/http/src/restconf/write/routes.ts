import { DatastoreError } from '@weir/datastore';
import {
  type Data,
  type Dialect,
  formatUrlPath,
  isData,
  localName,
  memberAt,
  type Path,
  parseUrlPath,
  type Scalar,
} from '@weir/model';
import type { FastifyReply } from 'fastify';
import { WAIT } from '../../api/outcome.ts';
import { choice, readQuery } from '../../common/query.ts';
import { acceptedFormat, dataMissing, type Exchange, locationOf, readBody, sendDocument } from '../exchange.ts';
import { COSMETIC_PARAMETERS } from '../read/get.ts';
import { applyEdit, type Edit, MissingData } from './edits.ts';
import { editOfChild, editOfTarget, NODES_PATH } from './payload.ts';
import { type Committed, transact } from './transaction.ts';
import { waitTargets } from './wait-targets.ts';
import { commitPatch, EditFailure, PATCH_STATUS, parsePatch } from './yang-patch.ts';

const PARAMETERS = {
  wait: WAIT,
  content: choice('Scripts reuse the URL that they read config from.', ['config', 'all']),
  ...COSMETIC_PARAMETERS,
};

const STATUS: Record<Dialect, Record<string, number>> = {
  rfc: { PUT: 204, POST: 201, PATCH: 200, DELETE: 204 },
  draft: { PUT: 200, POST: 204, PATCH: 200, DELETE: 200 },
};

/** Serves PUT, POST, PATCH and DELETE. */
export async function writeData(exchange: Exchange): Promise<FastifyReply> {
  const { request, reply, services } = exchange;
  readQuery(PARAMETERS, request.query);
  const waitMs = services.waitTime(request);
  const path = parseUrlPath(exchange.rest, exchange.dialect);
  const body = request.method === 'DELETE' ? undefined : await readBody(exchange);
  const patch =
    request.method === 'PATCH' && isData(body) && Object.entries(body).find(([key]) => localName(key) === 'yang-patch');
  if (patch) return yangPatch(exchange, path, parsePatch(patch[1]), waitMs);

  const edit = editOf(request.method, path, body);
  const done = await commitEdit(exchange, edit);
  if (edit.kind === 'create') {
    reply.header(
      'location',
      locationOf(exchange, `/${exchange.resource}${formatUrlPath(createdPath(edit), exchange.dialect)}`),
    );
  }
  if (waitMs !== undefined) return sendOutcome(exchange, done, waitMs);
  const isNew = edit.kind === 'replace' && !(done.result ?? done.existed[0]);
  return reply.code(isNew ? 201 : STATUS[exchange.dialect][request.method]).send();
}

function editOf(method: string, path: Path, body: unknown): Edit {
  if (method === 'DELETE') return { kind: 'delete', path: path.length > 0 ? path : NODES_PATH };
  return method === 'POST' ? editOfChild(path, body) : editOfTarget(method === 'PUT' ? 'replace' : 'merge', path, body);
}

async function sendOutcome(
  { services, reply }: Exchange,
  done: Committed<unknown>,
  waitMs: number,
): Promise<FastifyReply> {
  return services.sendOutcome(reply, done.revision, await waitTargets(done.operations, services.inventory), waitMs);
}

async function commitEdit(exchange: Exchange, edit: Edit): Promise<Committed<boolean | undefined>> {
  try {
    return await transact(exchange.services.datastore.config, (transaction) => applyEdit(transaction, edit));
  } catch (error) {
    const missing = error instanceof MissingData || (error instanceof DatastoreError && error.code === 'missing');
    throw missing ? dataMissing(exchange, edit.path) : error;
  }
}

async function yangPatch(
  exchange: Exchange,
  base: Path,
  patch: Data,
  waitMs: number | undefined,
): Promise<FastifyReply> {
  const named = { 'patch-id': patch['patch-id'] };
  acceptedFormat(exchange);
  try {
    const done = await commitPatch(exchange, base, patch);
    if (waitMs !== undefined) return sendOutcome(exchange, done, waitMs);
    return sendDocument(exchange, PATCH_STATUS, { ...named, ok: [null] });
  } catch (error) {
    if (!(error instanceof EditFailure)) throw error;
    return sendDocument(exchange, PATCH_STATUS, { ...named, ...error.report }, error.status);
  }
}

/** Of several new entries, the first. */
function createdPath({ path, value }: Edit): Path {
  const member = memberAt(path);
  const keyLeaf = member.shape.kind === 'list' ? member.shape.keyLeaf : undefined;
  return keyLeaf ? path.with(-1, { member, key: (value as Data[])[0][keyLeaf] as Scalar }) : path;
}
