import { integer } from '../common/query.ts';

export const DEFAULT_PAGE_SIZE = 100;
const MAX_PAGE_SIZE = 10_000;

export const PAGING = {
  offset: integer('How many entries to skip.'),
  limit: integer(`The most entries to return; ${DEFAULT_PAGE_SIZE} by default.`, MAX_PAGE_SIZE),
};

export const TABLE = integer('Only the flows of this table.', 255);

export const ENTRY_STATES = ['pending', 'installed', 'failed', 'expired'] as const;
