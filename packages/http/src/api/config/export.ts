import type { Data } from '@weir/model';
import { parseEntries, type Version } from '@weir/openflow';
import { dataOf } from '../../config/storage.ts';
import { derivedId } from '../entries/flow-ids.ts';
import { type Compiled, compile, format } from '../entries/notation.ts';
import { compareRows, priorityOf } from '../entries/row.ts';
import { isProgrammable, type Programmable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { switchFacts } from '../reasons/examine.ts';
import type { ApiContext } from '../route.ts';
import { requireConfigured } from '../sync.ts';
import type { Api } from '../types.ts';
import { entryOf } from './notation-reader.ts';
import { idPrefix } from './notation-text.ts';

/** One string that is stored as the very same document, if there is one. Otherwise the model's form, as written. */
function exactForm(entry: Programmable, version: Version): string | Data {
  const compiled = compile(entry, version);
  if (!('problem' in compiled) && readsBackAs(entry, compiled, version)) {
    const isNamed = compiled.kind === 'flow' && entry.id !== derivedId(compiled.flows[0]);
    return (isNamed ? idPrefix(entry.id) : '') + format(compiled);
  }
  return dataOf(entry, entry.document);
}

function readsBackAs({ node, id, document }: Programmable, compiled: Compiled, version: Version): boolean {
  try {
    const parsed = [...parseEntries(format(compiled), { version })];
    return parsed.length === 1 && entryOf(node, parsed[0], version, id).document === document;
  } catch {
    return false;
  }
}

/** A device's config as an entry of a `node` list, which a PUT takes back without changing anything. */
export async function exportNode({ services }: ApiContext, node: string): Promise<Api<'WantedState'>> {
  const { config } = services.datastore;
  const facts = await switchFacts(services.inventory, node);
  if (!facts.ports) await requireConfigured(config, node);
  const tables = new Map<number, Data>();
  const lists = { group: [] as (string | Data)[], meter: [] as (string | Data)[] };
  const flows: (Programmable & { priority: number })[] = [];
  let own: Data = { id: node };
  for await (const page of config.read({ node })) {
    for (const entry of page) {
      if (entry.kind === 'flow') flows.push({ ...entry, kind: 'flow', priority: priorityOf(entry.document) });
      else if (entry.kind === 'table') tables.set(entry.table, dataOf(entry, entry.document));
      else if (isProgrammable(entry)) lists[entry.kind as 'group' | 'meter'].push(exactForm(entry, facts.version));
      else own = dataOf(entry, entry.document);
    }
  }
  await forEachYielding(flows.sort(compareRows), (entry) => {
    const table = tables.getOrInsert(entry.table, { id: entry.table });
    table.flow ??= [];
    (table.flow as unknown[]).push(exactForm(entry, facts.version));
  });
  const members = Object.entries({ ...lists, table: [...tables.values()] }).filter(([, list]) => list.length > 0);
  return { ...own, ...Object.fromEntries(members) };
}
