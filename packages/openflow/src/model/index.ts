// The constants and tables alone, for threads that would start later if they loaded the codec and the notation.
export * from './constants.ts';
export { isUp } from './entries.ts';
export * from './message-types.ts';
export * from './versions.ts';
