export * from './errors.ts';
export { FIELDS, type FieldKind, type FieldName, type FieldRow } from './match/fields.ts';
export type * from './model/actions.ts';
export * from './model/constants.ts';
export type * from './model/entries.ts';
export type * from './model/match.ts';
export type * from './model/messages.ts';
export type * from './model/multipart.ts';
