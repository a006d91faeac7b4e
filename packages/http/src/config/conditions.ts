import type { ConfigTree, Operation, Scope } from '@weir/datastore';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpError } from '../common/http-error.ts';

// Conditional requests (RFC 9110, section 13) on config.

export type Precondition = Extract<Operation, { op: 'require' }>;

/** A tag without its quotes is taken too, since a shell strips them easily. `If-Match` never matches a weak tag. */
function tagsIn(header: string | undefined, weakOnes: boolean): string[] | '*' | undefined {
  if (header === undefined) return undefined;
  if (header.trim() === '*') return '*';
  const found = [...header.matchAll(/(W\/)?(?:"([^"]*)"|([^\s,]+))/g)];
  return found.filter(([, weak]) => weakOnes || !weak).map(([, , quoted, bare]) => quoted ?? bare);
}

/** What a write's `If-Match` and `If-None-Match` ask of `scope`, if anything. It goes first in the transaction. */
export function preconditions({ headers }: FastifyRequest, scope: Scope): Precondition[] {
  const match = tagsIn(headers['if-match'], false);
  const noneMatch = tagsIn(headers['if-none-match'], true);
  return match || noneMatch ? [{ op: 'require', scope, match, noneMatch }] : [];
}

export function preconditionFailed(problem: string): HttpError {
  return new HttpError(412, 'operation-failed', problem);
}

/**
 * Judges the conditions of a read of `scope`, and sets its `ETag`. Call it before reading, so that the tag is never
 * newer than the data. Returns whether the client has that version already.
 */
export async function tagReply(reply: FastifyReply, config: ConfigTree, scope: Scope): Promise<boolean> {
  const tag = await config.tag(scope);
  if (tag === undefined) return false;
  reply.header('etag', `"${tag}"`);
  const [{ match, noneMatch } = {}] = preconditions(reply.request, scope);
  if (match && match !== '*' && !match.includes(tag)) throw preconditionFailed('config has changed since it was read');
  return noneMatch === '*' || (noneMatch?.includes(tag) ?? false);
}
