import type { ConfigTree, Entry } from '@weir/datastore';
import { RestconfError } from '@weir/model';
import { StringMap } from '@weir/openflow/string-map';
import { isProgrammable, keyOf, nameOf, type Programmable } from '../entries/stored.ts';
import type { Api } from '../types.ts';
import type { DeviceUpdate } from './update.ts';

/** Up to this many, reading the entries of a merge one by one beats reading the device's whole config. */
const SINGLE_READS = 256;

export const ACTIONS = ['add', 'update', 'remove'] as const;

/** What an update does to stored config. A removed entry has the document that it had. */
export type Difference = Record<(typeof ACTIONS)[number], Programmable[]> & { unchanged: number };

export function countsOf({ add, update, remove, unchanged }: Difference): Api<'DevicePlan'>['config'] {
  return { added: add.length, changed: update.length, removed: remove.length, unchanged };
}

export async function compare(config: ConfigTree, update: DeviceUpdate): Promise<Difference> {
  const { node } = update;
  const difference: Difference = { add: [], update: [], remove: [], unchanged: 0 };
  if (update.type === 'remove') {
    for (const entry of update.entries) {
      const key = { node, ...nameOf(entry) };
      const document = entry.document ?? (await config.get(key));
      if (document === undefined) throw new RestconfError('data-missing', `${node} has no such ${entry.kind}`);
      difference.remove.push({ ...key, document });
    }
    return difference;
  }

  const wanted = new StringMap<Programmable>();
  for (const entry of update.entries.filter(isProgrammable)) wanted.set(keyOf(entry), entry);
  const few = update.type === 'merge' && wanted.size <= SINGLE_READS;
  for await (const page of few ? [await namesakes(config, update.entries)] : config.read({ node })) {
    for (const stored of page.filter(isProgrammable)) {
      const entry = wanted.get(keyOf(stored));
      wanted.delete(keyOf(stored));
      if (entry?.document === stored.document) difference.unchanged++;
      else if (entry) difference.update.push(entry);
      else if (update.type === 'replace') difference.remove.push(stored);
    }
  }
  return { ...difference, add: [...wanted.values()] };
}

async function namesakes(config: ConfigTree, entries: Entry[]): Promise<Entry[]> {
  const documents = await Promise.all(entries.map(({ document, ...key }) => config.get(key)));
  return entries.flatMap((entry, index) =>
    documents[index] === undefined ? [] : { ...entry, document: documents[index] },
  );
}
