export { type Format, parseBody, type ReplyFormat, replyFormat } from './body.ts';
export type { Data } from './data.ts';
export { renderError } from './error-body.ts';
export { type ErrorTag, RestconfError } from './errors.ts';
export { parseJson } from './parse-json.ts';
export { parseWantedState, wantedState } from './wanted-state.ts';
