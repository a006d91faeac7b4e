import { z } from 'zod';

const object = z.strictObject;
const count = z.int().nonnegative();
const counts = { added: count, changed: count, removed: count };

const totals = {
  ...counts,
  deviceCount: count,
  devices: z.array(object({ node: z.string(), ...counts })).describe('The first 100 of the devices that it changes.'),
};

const Transaction = object({
  revision: count,
  time: z.iso.datetime(),
  user: z.string().nullable().describe('Null when no credentials were set.'),
  address: z.string().nullable().describe('Where the request came from.'),
  action: z.enum(['write', 'import', 'rollback', 'damaged']).describe('`damaged`: the record cannot be read any more.'),
  target: count.optional().describe('The revision that a rollback returned to.'),
  ...totals,
});

const notation = (absent: string): z.ZodNullable<z.ZodString> =>
  z.string().nullable().describe(`In ovs-ofctl notation, or as JSON where that cannot say it. Null for ${absent}.`);

const ConfigChange = object({
  node: z.string(),
  kind: z.enum(['node', 'table', 'flow', 'group', 'meter']),
  table: count,
  id: z.string(),
  before: notation('a new entry'),
  after: notation('a removed entry'),
});

const changes = { total: count, offset: count, changes: z.array(ConfigChange) };

export const HISTORY_SCHEMAS = {
  Transaction,
  ConfigChange,
  History: object({
    revision: count.describe('The present revision.'),
    oldest: count.describe('The oldest revision that config can be returned to.'),
    transactions: z.array(Transaction).describe('Newest first.'),
  }),
  TransactionDetail: Transaction.extend(changes),
  RollbackPlan: object({ dryRun: z.literal(true), target: count, ...totals, ...changes }),
};
