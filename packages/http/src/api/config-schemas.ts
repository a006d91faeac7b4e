import { z } from 'zod';

const object = z.strictObject;
const count = z.int().nonnegative();
const kind = z.enum(['flow', 'group', 'meter']);

export const ConfigCounts = object({ added: count, changed: count, removed: count, unchanged: count });

export const EntryChange = object({
  action: z.enum(['add', 'update', 'remove']),
  kind,
  table: count.optional(),
  id: z.string().optional(),
  text: z.string(),
});

export const Warning = object({ kind, table: count.optional(), id: z.string().optional(), message: z.string() });

export const WriteReport = object({
  node: z.string(),
  config: ConfigCounts,
  changes: z.array(EntryChange).describe('The first 100 changes to config.'),
  warnings: z.array(Warning).describe('The first 100.'),
});

export const CONFIG_SCHEMAS = { EntryChange, Warning, WriteReport };
