import type { ConfigTree, Entry, Operation } from '@weir/datastore';
import type { EntryName } from '@weir/engine/control';
import { RestconfError } from '@weir/model';
import type { FastifyRequest } from 'fastify';
import type { WaitTarget } from '../../common/services.ts';
import { parseWantedState } from '../../config/wanted-state.ts';
import { configuredNodes, isProgrammable, nameOf } from '../entries/stored.ts';

/** What a request wants of one device's config. The dry run and the write both start from this. */
export type Edit = { node: string } & (
  | { type: 'replace'; entries: Entry[] }
  | { type: 'merge'; entries: Entry[] }
  | { type: 'remove'; name: EntryName }
);

export interface EditOptions {
  /** The device that the URL names, if it names one. */
  node?: string;
  merge?: boolean;
  /** Also empty the devices that the body leaves out. */
  prune?: boolean;
}

export async function readEdits(request: FastifyRequest, config: ConfigTree, options: EditOptions): Promise<Edit[]> {
  const { merge, prune } = options;
  if (merge && prune) throw new RestconfError('invalid-value', 'merge and prune exclude each other');
  const body = request.body as Buffer | undefined;
  const wanted = await parseWantedState(body, request.headers['content-type'], options.node);
  if (prune) {
    for (const node of await configuredNodes(config)) if (!wanted.has(node)) wanted.set(node, []);
  }
  return [...wanted].map(([node, entries]) =>
    merge ? { node, type: 'merge', entries: entries.filter(isProgrammable) } : { node, type: 'replace', entries },
  );
}

export function operationOf(edit: Edit): Operation {
  switch (edit.type) {
    case 'replace':
      return { op: 'replace', scope: { node: edit.node }, entries: edit.entries };
    case 'merge':
      return { op: 'put', entries: edit.entries };
    case 'remove':
      return { op: 'remove', scope: { node: edit.node, ...edit.name }, mustExist: true };
  }
}

export function targetOf(edit: Edit): WaitTarget {
  switch (edit.type) {
    case 'replace':
      return { node: edit.node };
    case 'merge':
      return { node: edit.node, entries: edit.entries.filter(isProgrammable).map(nameOf) };
    case 'remove':
      return { node: edit.node, entries: [edit.name] };
  }
}
