export { toOpaque } from './actions/actions.ts';
export * from './errors.ts';
export { flowKey, groupKey, instructionsKey, meterKey } from './keys/keys.ts';
export { selectsFlow } from './keys/select.ts';
export { match, matchValue } from './match/build.ts';
export { normalizeMatch, sortMatch } from './match/normalize.ts';
export { PREREQUISITES } from './match/prerequisites.ts';
export { fieldFromBigInt, fieldToBigInt } from './match/values.ts';
export { applyActions, type FlowSpec, flow, flowFilter, flowMod, output, setField } from './messages/build.ts';
export { decode, decodeAt } from './messages/decode.ts';
export {
  decodeFlowStats,
  decodeMultipart,
  encodeMultipart,
  FLOW_STATS_LAYOUT,
  forEachFlowEntry,
} from './messages/dumps.ts';
export { encode, encodeBody, encodeInto } from './messages/encode.ts';
export { describeError, type ErrorName, errorBody } from './messages/error-names.ts';
export { MULTIPART_KINDS, multipartKind } from './messages/multipart.ts';
export { packetInDataOffset, packetInPort } from './messages/packets.ts';
export type * from './model/actions.ts';
export * from './model/constants.ts';
export type * from './model/entries.ts';
export { isUp } from './model/entries.ts';
export type { FieldKind, FieldRow, Prerequisite } from './model/field-rows.ts';
export { FIELDS, type FieldName, standardField } from './model/fields.ts';
export type * from './model/match.ts';
export { MESSAGE_TYPES, messageCode, messageType } from './model/message-types.ts';
export type * from './model/messages.ts';
export type * from './model/multipart.ts';
export * from './model/versions.ts';
export { formatActions, formatFlow, formatGroup, formatInstructions, formatMeter } from './notation/format.ts';
export {
  MAX_ENTRY_LENGTH,
  type ParsedEntry,
  parseActions,
  parseEntries,
  parseFlow,
  parseFlowFilter,
  parseGroup,
  parseInstructions,
  parseMatch,
  parseMeter,
} from './notation/parse.ts';
export type { FlowSelector } from './notation/parse-flow.ts';
export { type MissingPrerequisite, missingPrerequisites } from './notation/prerequisites.ts';
export * from './packet/index.ts';
export type { NotationOptions } from './text/context.ts';
export { formatMatch } from './text/match.ts';
export { type Plain, toPlain } from './text/plain.ts';
export { formatPort } from './text/scalars.ts';
export { onWarning } from './warnings.ts';
export {
  type AddressKind,
  canonicalAddress,
  prefixLength,
  prefixMask,
  readIpv4,
  readIpv6,
  readMac,
} from './wire/addresses.ts';
export { type FrameHandler, Framer } from './wire/framer.ts';
export { Writer } from './wire/writer.ts';
