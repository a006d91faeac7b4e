export type * from './batch/types.ts';
