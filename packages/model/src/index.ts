export { actionList } from './definitions/actions.ts';
export {
  flowMembers,
  groupMembers,
  meterMembers,
  portConfiguration,
  portMembers,
  tableFeatures,
} from './definitions/entries.ts';
export { match } from './definitions/match.ts';
export * as statistics from './definitions/statistics.ts';
export {
  flowList,
  groupList,
  meterList,
  NODES,
  nodeList,
  nodes,
  RECONCILIATIONS,
  RESTCONF_STATE,
  TOPOLOGY,
  tableList,
} from './definitions/tree.ts';
export * as vocabulary from './definitions/vocabulary.ts';
export {
  ASYNC_MASKS,
  BUNDLE_FLAGS,
  BUNDLE_REQUESTS,
  FLOW_REMOVED_REASON_NAMES,
  FRAGMENT_MODES,
  PACKET_IN_REASON_NAMES,
  PORT_CONFIGURATION,
  PORT_FEATURES,
} from './definitions/vocabulary.ts';
export { describeErrors, errors, renderError } from './formats/error-body.ts';
export { type Dialect, type Format, negotiate, type ReplyFormat, replyFormat } from './formats/media-types.ts';
export { type Syntax, syntaxOf } from './formats/syntax.ts';
export { DocumentStream, writeDocument, writeMember } from './formats/write.ts';
export { CHARACTERS_PER_TURN, parseBody, readDocument, readLater } from './read/body.ts';
export { documentTooBig, MAX_DOCUMENT_BYTES, validate } from './read/checker.ts';
export type { Unread } from './read/sink.ts';
export type { Data } from './schema/data.ts';
export {
  bitsToText,
  isData,
  LazyList,
  localName,
  PackedFlow,
  type Scalar,
  textToBits,
  type Value,
} from './schema/data.ts';
export { type ErrorTag, quote, RestconfError } from './schema/errors.ts';
export {
  binary,
  bits,
  boolean,
  empty,
  enumeration,
  id,
  identity,
  type Leaf,
  reference,
  text,
  u8,
  u16,
  u32,
  u64,
  unread,
  wideInteger,
} from './schema/leaves.ts';
export {
  type Branch,
  container,
  each,
  inModule,
  leafList,
  list,
  type Member,
  type Members,
  mandatory,
  member,
  oneOf,
  type Shape,
} from './schema/schema.ts';
export { merge, mergeMembers, setMember } from './tree/merge.ts';
export {
  buildPath,
  childOf,
  decodeSegment,
  formatPath,
  formatUrlPath,
  inventoryReference,
  memberAt,
  type Path,
  type PathStep,
  parseReference,
  parseUrlPath,
  qualifiedMember,
} from './tree/path.ts';
export { parseFields, type Selection, select } from './tree/select.ts';
