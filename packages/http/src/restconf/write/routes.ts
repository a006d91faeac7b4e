import { DatastoreError } from '@weir/datastore';
import { type Data, type Dialect, formatUrlPath, memberAt, type Path, parseUrlPath, type Scalar } from '@weir/model';
import type { FastifyReply } from 'fastify';
import { configuredNodes } from '../../api/entries/stored.ts';
import { WAIT } from '../../api/outcome.ts';
import { choice, readQuery } from '../../common/query.ts';
import { acceptedFormat, dataMissing, type Exchange, locationOf, readBody, sendDocument } from '../exchange.ts';
import { COSMETIC_PARAMETERS } from '../read/get.ts';
import { transactFor } from './conditions.ts';
import { applyEdit, type Edit, MissingData } from './edits.ts';
import {
  editOfTarget,
  NODES_PATH,
  type Read,
  readChildEdit,
  readMember,
  readTargetEdit,
  targetNamed,
} from './payload.ts';
import type { Committed } from './transaction.ts';
import { waitTargets } from './wait-targets.ts';
import { commitPatch, EditFailure, PATCH, PATCH_STATUS } from './yang-patch.ts';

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
  const edit = await readEdit(exchange, path);
  // A write of the whole tree also concerns the devices that are away, and only config knows those.
  const configured = waitMs !== undefined && path.length <= 1 ? await configuredNodes(services.datastore.config) : [];
  if ('patch' in edit) return yangPatch(exchange, path, edit.patch, waitMs);

  const done = await commitEdit(exchange, path, edit);
  if (edit.kind === 'create') {
    reply.header(
      'location',
      locationOf(exchange, `/${exchange.resource}${formatUrlPath(createdPath(edit), exchange.dialect)}`),
    );
  }
  if (waitMs !== undefined) return sendOutcome(exchange, done, waitMs, configured);
  const isNew = edit.kind === 'replace' && !(done.result ?? done.existed[0]);
  const created = (exchange.dialect === 'draft' && services.settings.draftCreateStatus) || 201;
  return reply.code(isNew ? created : STATUS[exchange.dialect][request.method]).send();
}

async function readEdit(exchange: Exchange, path: Path): Promise<Edit | { patch: Data }> {
  const { method } = exchange.request;
  const read: Read = (top) => readBody(exchange, top);
  if (method === 'DELETE') return { kind: 'delete', path: path.length > 0 ? path : NODES_PATH };
  if (method === 'POST') return readChildEdit(path, read);
  if (method === 'PUT') return readTargetEdit('replace', path, read);
  const [key, value] = await readMember(read, `"${memberAt(path).name}"`, (name) =>
    name === PATCH.name ? PATCH : targetNamed(path, name),
  );
  return key === PATCH.key ? { patch: value as Data } : editOfTarget('merge', path, value);
}

async function sendOutcome(
  { services, reply }: Exchange,
  done: Committed<unknown>,
  waitMs: number,
  configured?: string[],
): Promise<FastifyReply> {
  const targets = await waitTargets(done.operations, services.inventory, configured);
  return services.sendOutcome(reply, done.revision, targets, waitMs);
}

async function commitEdit(exchange: Exchange, target: Path, edit: Edit): Promise<Committed<boolean | undefined>> {
  try {
    return await transactFor(exchange, target, (transaction) => applyEdit(transaction, edit));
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
