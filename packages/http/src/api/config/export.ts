import type { Data } from '@weir/model';
import { parseEntries, type Version } from '@weir/openflow';
import { dataOf } from '../../config/storage.ts';
import { derivedId, isDerivedId } from '../entries/flow-ids.ts';
import { compile, format } from '../entries/notation.ts';
import { compareRows, priorityOf, type Row } from '../entries/row.ts';
import { isProgrammable, type Programmable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { switchFacts } from '../reasons/examine.ts';
import type { ApiContext } from '../route.ts';
import { requireConfigured } from '../sync.ts';
import type { Api } from '../types.ts';
import { entryOf } from './notation-reader.ts';
import { idPrefix } from './notation-text.ts';

/** One string that is stored as the very same document, if there is one. Otherwise the model's form, as written. */
function exactForm(entry: Programmable, version: Version, compiled = compile(entry, version)): string | Data {
  const text = 'problem' in compiled ? undefined : format(compiled);
  if (text === undefined || !readsBackAs(entry, text, version)) return dataOf(entry, entry.document);
  const isNamed = 'flows' in compiled && !(isDerivedId(entry.id) && entry.id === derivedId(compiled.flows[0]));
  return isNamed ? idPrefix(entry.id) + text : text;
}

function readsBackAs({ node, id, document }: Programmable, text: string, version: Version): boolean {
  try {
    const parsed = [...parseEntries(text, { version })];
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
  const flows: Programmable[] = [];
  let own: Data = { id: node };
  for await (const page of config.read({ node })) {
    for (const entry of page) {
      if (entry.kind === 'flow') flows.push(entry as Programmable);
      else if (entry.kind === 'table') tables.set(entry.table, dataOf(entry, entry.document));
      else if (isProgrammable(entry)) lists[entry.kind as 'group' | 'meter'].push(exactForm(entry, facts.version));
      else own = dataOf(entry, entry.document);
    }
  }
  const rows: (Row & { form: string | Data })[] = [];
  await forEachYielding(flows, (entry) => {
    const { kind, table, id, document } = entry;
    const compiled = compile(entry, facts.version);
    const priority = 'flows' in compiled ? compiled.flows[0].priority : priorityOf(document);
    rows.push({ kind, table, id, priority, form: exactForm(entry, facts.version, compiled) });
  });
  for (const [id, listed] of Map.groupBy(rows.sort(compareRows), ({ table }) => table)) {
    tables.getOrInsert(id, { id }).flow = listed.map(({ form }) => form);
  }
  const members = Object.entries({ ...lists, table: [...tables.values()] }).filter(([, list]) => list.length > 0);
  return { ...own, ...Object.fromEntries(members) };
}
