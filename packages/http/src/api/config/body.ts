import type { Entry } from '@weir/datastore';
import { RestconfError } from '@weir/model';
import { decodeText, TextEncodingError } from '@weir/model/text';
import type { QuerySpec } from '../../common/query.ts';
import { parseWantedState } from '../../config/wanted-state.ts';
import { configuredNodes, isProgrammable } from '../entries/stored.ts';
import { switchFacts } from '../reasons/examine.ts';
import type { Call } from '../route.ts';
import { NotationReader } from './notation-reader.ts';
import type { DeviceUpdate } from './update.ts';

export interface BodyOptions {
  merge?: boolean;
  /** Also empty the devices that the body leaves out. */
  prune?: boolean;
}

/** The text of a `text/plain` body. Clients also send JSON and XML under that type, which show by their first sign. */
function notationIn(body: Buffer | undefined, contentType = ''): string | undefined {
  if (body === undefined || !/^\s*text\/plain\s*(;|$)/i.test(contentType)) return undefined;
  try {
    const text = decodeText(body, /charset="?([\w.:-]+)/i.exec(contentType)?.[1]);
    const firstSign = /^[ \t]*([^\s#])/m.exec(text)?.[1] ?? '#';
    return '{[</'.includes(firstSign) ? undefined : text;
  } catch (error) {
    throw error instanceof TextEncodingError ? new RestconfError('malformed-message', error.message) : error;
  }
}

/** What the body of a request wants of each device: of the one that the URL names, or of those that it lists. */
export async function readUpdates(
  call: Omit<Call<QuerySpec>, 'query'>,
  { merge, prune }: BodyOptions,
): Promise<DeviceUpdate[]> {
  const { request, services, indexes, params } = call;
  if (merge && prune) throw new RestconfError('invalid-value', 'merge and prune exclude each other');
  const readers = new Map<string, NotationReader>();
  async function readerFor(node: string): Promise<NotationReader> {
    return readers.getOrInsert(node, new NotationReader(await switchFacts(services.inventory, node)));
  }

  const body = request.body as Buffer | undefined;
  const contentType = request.headers['content-type'];
  const text = notationIn(body, contentType);
  let wanted: Map<string, Entry[]>;
  if (text === undefined) {
    wanted = await parseWantedState(body, contentType, params.id, async (node, texts, others) => {
      const reader = await readerFor(node);
      await reader.readStrings(texts);
      return reader.entries(indexes, others);
    });
  } else if (params.id === undefined) {
    throw new RestconfError('invalid-value', 'ovs-ofctl notation names no device; send it to /api/devices/{id}/config');
  } else {
    const reader = await readerFor(params.id);
    await reader.readFile(text);
    const own: Entry = { node: params.id, kind: 'node', table: 0, id: '', document: '{}' };
    wanted = new Map([[params.id, await reader.entries(indexes, [own])]]);
  }

  if (prune) {
    for (const node of await configuredNodes(services.datastore.config)) if (!wanted.has(node)) wanted.set(node, []);
  }
  return [...wanted].map(([node, entries]) => ({
    node,
    warnings: readers.get(node)?.warnings,
    ...(merge ? { type: 'merge', entries: entries.filter(isProgrammable) } : { type: 'replace', entries }),
  }));
}
