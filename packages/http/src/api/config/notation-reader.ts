import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Entry } from '@weir/datastore';
import { type Data, flowList, quote, RestconfError, validate } from '@weir/model';
import {
  type Flow,
  type Group,
  type Meter,
  NotationError,
  parseEntries,
  parseFlow,
  parseGroup,
  parseMeter,
} from '@weir/openflow';
import { StringMap } from '@weir/openflow/string-map';
import { split } from '../../config/storage.ts';
import type { EntryText } from '../../config/wanted-state.ts';
import type { ConfigIndexes, ConfigRow } from '../entries/config-index.ts';
import { derivedId, isDerivedId } from '../entries/flow-ids.ts';
import { compile, configOf } from '../entries/notation.ts';
import { isProgrammable, keyOf, type Programmable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import type { SwitchFacts } from '../reasons/finding.ts';
import type { Api } from '../types.ts';
import { partsOf, withoutIds } from './notation-text.ts';

const DUMP_HEADER = /^[ \t]*(OFPST|NXST)_/m;
const MAX_WARNINGS = 100;
/** Writes of up to this many entries tend to come in series, so the device's index is kept for the next one. */
const FEW_ENTRIES = 1000;

type Parsed = { kind: 'flow'; flow: Flow } | { kind: 'group'; group: Group } | { kind: 'meter'; meter: Meter };

function refuse(message: string): never {
  throw new RestconfError('invalid-value', message);
}

function readId(written: string, where: string): string {
  try {
    const id = written.startsWith('"') ? JSON.parse(written) : written;
    return (validate(flowList, { id }, '') as Data[])[0].id as string;
  } catch (error) {
    return refuse(`${where}: ${quote(written)} cannot be an id: ${(error as Error).message}`);
  }
}

/** Turns one device's notation into entries of config. */
export class NotationReader {
  readonly warnings: Api<'Warning'>[] = [];
  readonly #facts: SwitchFacts;
  readonly #entries = new StringMap<Programmable>();
  /** The table and priority of each flow that came without an id. */
  readonly #unnamed = new Set<number>();

  constructor(facts: SwitchFacts) {
    this.#facts = facts;
  }

  /** Reads a file of flows, groups and meters, as ovs-ofctl takes or prints them. */
  async readFile(text: string): Promise<void> {
    for (const { text: part, linesBefore } of partsOf(text)) {
      const { rest, ids } = withoutIds(part);
      try {
        for (const parsed of parseEntries(rest, this.#facts)) {
          this.#add(parsed, ids.get(parsed.line), `line ${linesBefore + parsed.line}`);
          ids.delete(parsed.line);
        }
      } catch (error) {
        if (!(error instanceof NotationError)) throw error;
        refuse(error.message.replace(`line ${error.line}`, `line ${linesBefore + error.line}`));
      }
      for (const line of ids.keys()) refuse(`line ${linesBefore + line}: id= needs its flow on the same line`);
      await nextTurn();
    }
    // Taken for an empty config, a file that lost its line breaks after a comment would erase what is stored.
    if (this.#entries.size === 0 && !DUMP_HEADER.test(text)) refuse('it holds no flow, group or meter');
  }

  /** Reads the entries that a JSON or XML body gives as strings. */
  async readStrings(texts: Iterable<EntryText>): Promise<void> {
    await forEachYielding(texts, (entry) => {
      const where = `${this.#facts.node}, ${entry.kind} ${quote(entry.text)}`;
      const { rest, ids } = withoutIds(entry.text);
      try {
        this.#add(this.#parse({ ...entry, text: rest }, where), ids.get(1), where);
      } catch (error) {
        throw error instanceof NotationError ? refuse(`${where}: ${error.message}`) : error;
      }
    });
  }

  /**
   * What has been read, after the body's `others`. As on a switch, a flow takes the place of the one with its table,
   * priority and match: if it came without an id, it gets the id that that flow has in config.
   */
  async entries(indexes: ConfigIndexes, others: Entry[] = []): Promise<Entry[]> {
    const taken = new Set(others.filter(isProgrammable).map(keyOf));
    const twice = taken.size > 0 && this.#entries.values().find((entry) => taken.has(keyOf(entry)));
    if (twice) refuse(`${this.#facts.node} has the ${twice.kind} ${quote(twice.id)} twice`);
    const rows = this.#unnamed.size > 0 ? await this.#configuredFlows(indexes) : [];
    const named = rows.filter(
      ({ id, table, priority }) => !isDerivedId(id) && this.#unnamed.has(rank(table, priority)),
    );
    await forEachYielding(named, (row) => {
      if (taken.has(keyOf(row)) || this.#entries.get(keyOf(row))) return;
      const compiled = compile(row, this.#facts.version);
      if (!('flows' in compiled) || compiled.flows.length !== 1) return;
      const key = keyOf({ ...row, id: derivedId(compiled.flows[0]) });
      const entry = this.#entries.get(key);
      if (!entry) return;
      this.#entries.set(key, {
        ...entry,
        id: row.id,
        document: JSON.stringify({ ...JSON.parse(entry.document), id: row.id }),
      });
    });
    const read = [...this.#entries.values()];
    const tables = new Set(read.filter(({ kind }) => kind === 'flow').map(({ table }) => table));
    for (const { kind, table } of others) if (kind === 'table') tables.delete(table);
    const tableEntries = [...tables].map(
      (table): Entry => ({ node: this.#facts.node, kind: 'table', table, id: '', document: '{}' }),
    );
    return [...others, ...tableEntries, ...read];
  }

  async #configuredFlows(indexes: ConfigIndexes): Promise<ConfigRow[]> {
    const { node } = this.#facts;
    return (await (this.#entries.size > FEW_ENTRIES ? indexes.once(node) : indexes.of(node))).rows('flow');
  }

  #parse({ kind, text, table }: EntryText, where: string): Parsed {
    if (kind === 'group') return { kind, group: parseGroup(text, this.#facts) };
    if (kind === 'meter') return { kind, meter: parseMeter(text) };
    const flow = parseFlow(text, this.#facts);
    if (table === undefined || table === flow.tableId) return { kind, flow };
    const namesTable = /(^|[\s,])table[=:]/.test(text.split(/actions?=/, 1)[0]);
    if (namesTable) refuse(`${where}: it says table=${flow.tableId}, but is listed in table ${table}`);
    return { kind, flow: { ...flow, tableId: table } };
  }

  #add(parsed: Parsed, writtenId: string | undefined, where: string): void {
    const { node, version } = this.#facts;
    if (writtenId !== undefined && parsed.kind !== 'flow') refuse(`${where}: only a flow takes id=`);
    const entry = entryOf(node, parsed, version, writtenId && readId(writtenId, where));
    const key = keyOf(entry);
    const isUnnamed = parsed.kind === 'flow' && writtenId === undefined;
    if (isUnnamed) this.#unnamed.add(rank(entry.table, parsed.flow.priority));
    const earlier = this.#entries.get(key);
    if (earlier && !isUnnamed) refuse(`${where}: an earlier ${entry.kind} has the id ${quote(entry.id)} too`);
    if (earlier && earlier.document !== entry.document && this.warnings.length < MAX_WARNINGS) {
      const message = `${where} has the table, priority and match of an earlier flow, and replaces it`;
      this.warnings.push({ kind: 'flow', table: entry.table, id: entry.id, message });
    }
    this.#entries.set(key, entry);
  }
}

function rank(table: number, priority: number): number {
  return table * 0x10000 + priority;
}

/** The entry of config that makes a switch of this version hold exactly this flow, group or meter. */
export function entryOf(node: string, parsed: Parsed, version: SwitchFacts['version'], flowId?: string): Programmable {
  const stored = (table: number, id: string | number, data: Data): Programmable =>
    split({ node, kind: parsed.kind, table, id: String(id) }, data)[0] as Programmable;
  if (parsed.kind === 'group') return stored(0, parsed.group.groupId, configOf(parsed, version));
  if (parsed.kind === 'meter') return stored(0, parsed.meter.meterId, configOf(parsed, version));
  const id = flowId ?? derivedId(parsed.flow);
  return stored(parsed.flow.tableId, id, configOf({ kind: 'flow', flows: [parsed.flow] }, version, id));
}
