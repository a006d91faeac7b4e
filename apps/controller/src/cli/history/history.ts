import type { Api } from '@weir/http/api';
import { Client, type ClientOptions } from '../client.ts';
import { EXIT, Failure } from '../failure.ts';
import { printJson, printLine, printNote } from '../output/print.ts';
import { type Column, printTable } from '../output/table.ts';
import { DEFAULT_ENTRIES, describeCounts, printChanges } from './changes.ts';

export interface HistoryOptions extends ClientOptions {
  device?: string;
  limit?: number;
}

const DEFAULT_REVISIONS = 20;
/** The most that the server gives in one reply. */
const REVISIONS_AT_ONCE = 1000;
const ENTRIES_AT_ONCE = 10_000;
const NAMED_DEVICES = 3;

const timeOf = ({ time }: Api<'Transaction'>): string => time.replace(/\.\d+Z$/, 'Z');

function whatOf(transaction: Api<'Transaction'>): string {
  const { action, target } = transaction;
  if (action === 'damaged') return 'its record is damaged';
  const how = { write: '', import: 'import: ', rollback: `rollback to ${target}: ` }[action];
  return how + describeCounts(transaction);
}

function devicesOf({ devices, deviceCount }: Api<'Transaction'>): string {
  const named = devices.slice(0, NAMED_DEVICES).map(({ node }) => node);
  return named.join(', ') + (deviceCount > named.length ? ` and ${deviceCount - named.length} more` : '');
}

const COLUMNS: Column<Api<'Transaction'>>[] = [
  { title: 'REVISION', cell: ({ revision }) => revision, numeric: true },
  { title: 'TIME', cell: timeOf },
  { title: 'USER', cell: ({ user, address }) => user ?? address },
  { title: 'CHANGE', cell: whatOf },
  { title: 'DEVICES', cell: devicesOf },
];

/** A plain number is a revision. Sixteen digits are a datapath id, as Open vSwitch prints it. */
export async function history(word: string | undefined, options: HistoryOptions): Promise<void> {
  const client = new Client(options);
  if (word !== undefined && /^\d{1,15}$/.test(word.trim())) return show(client, Number(word), options);
  if (word !== undefined && options.device !== undefined) {
    throw new Failure(EXIT.badInput, `"${word}" is not a revision, and --device names a device already`);
  }
  return list(client, { ...options, device: word ?? options.device });
}

async function list(client: Client, { device, limit = DEFAULT_REVISIONS, json }: HistoryOptions): Promise<void> {
  const transactions: Api<'Transaction'>[] = [];
  let page: Api<'History'>;
  do {
    const before = transactions.at(-1)?.revision;
    page = await client.get('history', {
      device,
      before,
      limit: Math.min(REVISIONS_AT_ONCE, limit - transactions.length),
    });
    transactions.push(...page.transactions);
  } while (page.transactions.length === REVISIONS_AT_ONCE && transactions.length < limit);

  if (json) return printJson({ ...page, transactions });
  if (transactions.length > 0) printTable(COLUMNS, transactions);
  else printNote(`The history holds no change${device === undefined ? '' : ` to ${device}`}.`);
  printNote(`Config is at revision ${page.revision}, and can be returned to revision ${page.oldest} or later.`);
}

async function show(
  client: Client,
  revision: number,
  { device, limit = DEFAULT_ENTRIES, json }: HistoryOptions,
): Promise<void> {
  const read = (offset: number): Promise<Api<'TransactionDetail'>> =>
    client.get(`history/${revision}`, { device, offset, limit: Math.min(ENTRIES_AT_ONCE, limit - offset) });
  const detail = await read(0);
  for (let offset = ENTRIES_AT_ONCE; offset < Math.min(limit, detail.total); offset += ENTRIES_AT_ONCE) {
    detail.changes.push(...(await read(offset)).changes);
  }
  if (json) return printJson(detail);
  const by = `${detail.user === null ? '' : ` by ${detail.user}`}${detail.address === null ? '' : ` from ${detail.address}`}`;
  printLine(`Revision ${revision} at ${timeOf(detail)}${by}: ${whatOf(detail)}`);
  printChanges(detail);
}
