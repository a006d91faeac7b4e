import { UnsupportedError } from '../errors.ts';
import { EXPERIMENTER, type Version } from '../model/constants.ts';
import type { ErrorBody } from '../model/messages.ts';
import { u32At } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { EXPERIMENTER_ERROR } from './session.ts';

export interface ErrorName {
  type: string;
  code: string;
}

/** Types in the order of their numbers, each with its codes in the order of theirs. */
function standard(types: Record<string, string>): { type: string; codes: string[] }[] {
  return Object.entries(types).map(([type, codes]) => ({ type, codes: codes.split(/\s+/) }));
}

const STANDARD = {
  1: standard({
    HELLO_FAILED: 'INCOMPATIBLE EPERM',
    BAD_REQUEST: 'BAD_VERSION BAD_TYPE BAD_STAT BAD_VENDOR BAD_SUBTYPE EPERM BAD_LEN BUFFER_EMPTY BUFFER_UNKNOWN',
    BAD_ACTION: 'BAD_TYPE BAD_LEN BAD_VENDOR BAD_VENDOR_TYPE BAD_OUT_PORT BAD_ARGUMENT EPERM TOO_MANY BAD_QUEUE',
    FLOW_MOD_FAILED: 'ALL_TABLES_FULL OVERLAP EPERM BAD_EMERG_TIMEOUT BAD_COMMAND UNSUPPORTED',
    PORT_MOD_FAILED: 'BAD_PORT BAD_HW_ADDR',
    QUEUE_OP_FAILED: 'BAD_PORT BAD_QUEUE EPERM',
  }),
  4: standard({
    HELLO_FAILED: 'INCOMPATIBLE EPERM',
    BAD_REQUEST: `BAD_VERSION BAD_TYPE BAD_MULTIPART BAD_EXPERIMENTER BAD_EXP_TYPE EPERM BAD_LEN BUFFER_EMPTY
      BUFFER_UNKNOWN BAD_TABLE_ID IS_SLAVE BAD_PORT BAD_PACKET MULTIPART_BUFFER_OVERFLOW`,
    BAD_ACTION: `BAD_TYPE BAD_LEN BAD_EXPERIMENTER BAD_EXP_TYPE BAD_OUT_PORT BAD_ARGUMENT EPERM TOO_MANY BAD_QUEUE
      BAD_OUT_GROUP MATCH_INCONSISTENT UNSUPPORTED_ORDER BAD_TAG BAD_SET_TYPE BAD_SET_LEN BAD_SET_ARGUMENT`,
    BAD_INSTRUCTION: `UNKNOWN_INST UNSUP_INST BAD_TABLE_ID UNSUP_METADATA UNSUP_METADATA_MASK BAD_EXPERIMENTER
      BAD_EXP_TYPE BAD_LEN EPERM`,
    BAD_MATCH: `BAD_TYPE BAD_LEN BAD_TAG BAD_DL_ADDR_MASK BAD_NW_ADDR_MASK BAD_WILDCARDS BAD_FIELD BAD_VALUE BAD_MASK
      BAD_PREREQ DUP_FIELD EPERM`,
    FLOW_MOD_FAILED: 'UNKNOWN TABLE_FULL BAD_TABLE_ID OVERLAP EPERM BAD_TIMEOUT BAD_COMMAND BAD_FLAGS',
    GROUP_MOD_FAILED: `GROUP_EXISTS INVALID_GROUP WEIGHT_UNSUPPORTED OUT_OF_GROUPS OUT_OF_BUCKETS CHAINING_UNSUPPORTED
      WATCH_UNSUPPORTED LOOP UNKNOWN_GROUP CHAINED_GROUP BAD_TYPE BAD_COMMAND BAD_BUCKET BAD_WATCH EPERM`,
    PORT_MOD_FAILED: 'BAD_PORT BAD_HW_ADDR BAD_CONFIG BAD_ADVERTISE EPERM',
    TABLE_MOD_FAILED: 'BAD_TABLE BAD_CONFIG EPERM',
    QUEUE_OP_FAILED: 'BAD_PORT BAD_QUEUE EPERM',
    SWITCH_CONFIG_FAILED: 'BAD_FLAGS BAD_LEN EPERM',
    ROLE_REQUEST_FAILED: 'STALE UNSUP BAD_ROLE',
    METER_MOD_FAILED: `UNKNOWN METER_EXISTS INVALID_METER UNKNOWN_METER BAD_COMMAND BAD_FLAGS BAD_RATE BAD_BURST BAD_BAND
      BAD_BAND_VALUE OUT_OF_METERS OUT_OF_BANDS`,
    TABLE_FEATURES_FAILED: 'BAD_TABLE BAD_METADATA BAD_TYPE BAD_LEN BAD_ARGUMENT EPERM',
  }),
};

/** What 1.0 calls a code that 1.3 renamed. */
const EARLIER_CODES = new Map([
  ['BAD_MULTIPART', 'BAD_STAT'],
  ['BAD_EXPERIMENTER', 'BAD_VENDOR'],
  ['BAD_REQUEST BAD_EXP_TYPE', 'BAD_SUBTYPE'],
  ['BAD_ACTION BAD_EXP_TYPE', 'BAD_VENDOR_TYPE'],
  ['TABLE_FULL', 'ALL_TABLES_FULL'],
  ['BAD_TIMEOUT', 'BAD_EMERG_TIMEOUT'],
]);

/** 1.0 has no experimenter errors, so Nicira took this type and put vendor, type and code before the data. */
const NICIRA_ERROR_10 = 0xb0c2;

interface Extension extends ErrorName {
  version: Version;
  experimenter: number;
  /** On 1.0, Nicira's type in the upper half and its code in the lower. */
  number: number;
}

/** Consecutive codes of one type. */
function run(version: Version, experimenter: number, first: number, type: string, codes: string): Extension[] {
  return codes.split(/\s+/).map((code, i) => ({ version, experimenter, number: first + i, type, code }));
}

const { NICIRA, ONF } = EXPERIMENTER;
const BUNDLE_CODES = `UNKNOWN EPERM BAD_ID BUNDLE_EXIST BUNDLE_CLOSED OUT_OF_BUNDLES BAD_TYPE BAD_FLAGS MSG_BAD_LEN
  MSG_BAD_XID MSG_UNSUP MSG_CONFLICT MSG_TOO_MANY MSG_FAILED TIMEOUT BUNDLE_IN_PROGRESS`;

const EXTENSIONS: Extension[] = [
  run(4, ONF, 2300, 'BUNDLE_FAILED', BUNDLE_CODES),
  run(4, ONF, 2360, 'FLOW_MOD_FAILED', 'BAD_PRIORITY'),
  run(4, ONF, 2370, 'ASYNC_CONFIG_FAILED', 'INVALID UNSUPPORTED EPERM'),
  run(4, ONF, 2600, 'BAD_INSTRUCTION', 'DUP_INST'),
  run(4, ONF, 2640, 'BAD_REQUEST', 'MULTIPART_REQUEST_TIMEOUT'),
  run(4, ONF, 4443, 'BAD_PROPERTY', 'TOO_MANY DUP_TYPE BAD_EXPERIMENTER'),
  run(4, NICIRA, 2, 'BAD_REQUEST', 'NXM_INVALID NXM_BAD_TYPE MUST_BE_ZERO BAD_REASON'),
  run(4, NICIRA, 10, 'BAD_REQUEST', 'UNENCODABLE_ERROR'),
  run(4, NICIRA, 11, 'BAD_ACTION', 'MUST_BE_ZERO'),
  run(4, NICIRA, 12, 'FLOW_MOD_FAILED', 'HARDWARE BAD_TABLE_ID'),
  run(4, NICIRA, 15, 'BAD_ACTION', 'BAD_CONJUNCTION'),
  run(4, NICIRA, 37, 'FLOW_MOD_FAILED', 'INVALID_TLV_FIELD'),
  run(4, NICIRA, 39, 'BAD_ACTION', 'BAD_HEADER_TYPE UNKNOWN_ED_PROP BAD_ED_PROP CT_DATAPATH_SUPPORT'),
  run(4, NICIRA, 43, 'BAD_MATCH', 'CT_DATAPATH_SUPPORT'),
  run(1, NICIRA, 0x10100, 'BAD_REQUEST', 'NXM_INVALID NXM_BAD_TYPE'),
  run(1, NICIRA, 0x10102, 'BAD_MATCH', 'BAD_VALUE BAD_MASK BAD_PREREQ DUP_FIELD BAD_WILDCARDS'),
  run(1, NICIRA, 0x10108, 'BAD_MATCH', 'CT_DATAPATH_SUPPORT'),
  run(1, NICIRA, 0x10109, 'BAD_ACTION', 'CT_DATAPATH_SUPPORT'),
  run(1, NICIRA, 0x10200, 'BAD_REQUEST', 'BAD_TABLE_ID'),
  run(1, NICIRA, 0x10201, 'ROLE_REQUEST_FAILED', 'BAD_ROLE'),
  run(1, NICIRA, 0x10202, 'BAD_REQUEST', 'BAD_PORT MUST_BE_ZERO BAD_REASON'),
  run(1, NICIRA, 0x10209, 'BAD_REQUEST', 'UNENCODABLE_ERROR'),
  run(1, NICIRA, 0x1020a, 'BAD_ACTION', 'MATCH_INCONSISTENT BAD_SET_TYPE BAD_SET_LEN BAD_SET_ARGUMENT'),
  run(1, NICIRA, 0x20100, 'BAD_ACTION', 'MUST_BE_ZERO'),
  run(1, NICIRA, 0x20101, 'BAD_INSTRUCTION', 'UNSUP_INST'),
  run(1, NICIRA, 0x30102, 'FLOW_MOD_FAILED', 'BAD_FLAGS'),
  run(1, NICIRA, 0x50100, 'FLOW_MOD_FAILED', 'HARDWARE BAD_TABLE_ID'),
].flat();

function describeExtension(version: Version, experimenter: number, number: number): ErrorName {
  const known = EXTENSIONS.find((e) => e.version === version && e.experimenter === experimenter && e.number === number);
  if (known !== undefined) return { type: known.type, code: known.code };
  const code = version === 1 ? `${number >>> 16}_${number & 0xffff}` : number;
  return { type: `EXPERIMENTER_0x${experimenter.toString(16)}`, code: `CODE_${code}` };
}

type ErrorNumbers = Pick<ErrorBody, 'errorType' | 'code' | 'experimenter'> & { version: number; data?: Uint8Array };

/** An error's type and code as the specification of its version names them, without their prefixes. */
export function describeError({ version, errorType, code, experimenter, data }: ErrorNumbers): ErrorName {
  if (experimenter !== undefined) return describeExtension(4, experimenter, code);
  if (version === 1 && errorType === NICIRA_ERROR_10 && data !== undefined && data.length >= 8) {
    return describeExtension(1, u32At(data, 0), u32At(data, 4));
  }
  const row = STANDARD[version === 1 ? 1 : 4][errorType];
  return { type: row?.type ?? `TYPE_${errorType}`, code: row?.codes[code] ?? `CODE_${code}` };
}

/** The error with these names. On 1.0 it also takes the 1.3 name of a code that was only renamed. */
export function errorBody(
  version: Version,
  type: string,
  code: string,
  data: Uint8Array = new Uint8Array(),
): ErrorBody {
  const table = STANDARD[version === 1 ? 1 : 4];
  const errorType = table.findIndex((row) => row.type === type);
  const earlier = version === 1 ? (EARLIER_CODES.get(`${type} ${code}`) ?? EARLIER_CODES.get(code)) : undefined;
  const number = table[errorType]?.codes.indexOf(earlier ?? code) ?? -1;
  if (number >= 0) return { type: 'error', errorType, code: number, data };
  const known = EXTENSIONS.find((e) => e.version === version && e.type === type && e.code === code);
  if (known === undefined) throw new UnsupportedError(version, `the error ${type} ${code}`);
  if (version === 4) {
    return { type: 'error', errorType: EXPERIMENTER_ERROR, code: known.number, experimenter: known.experimenter, data };
  }
  const prefixed = new Writer(8);
  prefixed.u32(known.experimenter);
  prefixed.u32(known.number);
  prefixed.bytes(data);
  return { type: 'error', errorType: NICIRA_ERROR_10, code: 0, data: prefixed.toBytes() };
}
