import { DecodeError, EncodeError, UnsupportedError } from '../errors.ts';
import type { Version } from '../model/constants.ts';
import type { MultipartKind, MultipartReply, MultipartRequest } from '../model/multipart.ts';
import { empty, type Layout, list, pad, port, struct, text, u32, u64 } from '../wire/layout.ts';
import type { Untagged } from '../wire/variants.ts';
import { flowFilter, flowStats } from './flows.ts';
import { groupDescription, groupFeatures, groupStats } from './groups.ts';
import { meterConfig, meterFeatures, meterStats } from './meters.ts';
import { portDescription, portStats, queueStats } from './ports.ts';
import { experimenterData } from './session.ts';
import { tableFeatures, tableStats } from './tables.ts';

type Body<Union, Kind> = Layout<Omit<Untagged<Union, 'kind', Kind>, 'type' | 'more'>>;

interface Row<Kind> {
  code: number;
  /** The first version that has it. */
  since: Version;
  request: Body<MultipartRequest, Kind>;
  reply: Body<MultipartReply, Kind>;
}

export const MORE_PARTS = 1;

function entries<T>(entry: Layout<T>): Layout<{ entries: T[] }> {
  return struct({ entries: list(entry) });
}

const description = struct({
  manufacturer: text(256),
  hardware: text(256),
  software: text(256),
  serialNumber: text(32),
  datapath: text(256),
});
const aggregate = struct({ packetCount: u64, byteCount: u64, flowCount: u32, _: pad(4) });
const whichPort = struct({ portNo: port, _: pad(6, 4) });
const whichQueue = struct({ portNo: port, _: pad(2, 0), queueId: u32 });
const whichGroup = struct({ groupId: u32, _: pad(4) });
const whichMeter = struct({ meterId: u32, _: pad(4) });

const ROWS: { [Kind in MultipartKind]: Row<Kind> } = {
  description: { code: 0, since: 1, request: empty, reply: description },
  flow: { code: 1, since: 1, request: flowFilter, reply: entries(flowStats) },
  aggregate: { code: 2, since: 1, request: flowFilter, reply: aggregate },
  table: { code: 3, since: 1, request: empty, reply: entries(tableStats) },
  port: { code: 4, since: 1, request: whichPort, reply: entries(portStats) },
  queue: { code: 5, since: 1, request: whichQueue, reply: entries(queueStats) },
  group: { code: 6, since: 4, request: whichGroup, reply: entries(groupStats) },
  groupDescription: { code: 7, since: 4, request: empty, reply: entries(groupDescription) },
  groupFeatures: { code: 8, since: 4, request: empty, reply: groupFeatures },
  meter: { code: 9, since: 4, request: whichMeter, reply: entries(meterStats) },
  meterConfig: { code: 10, since: 4, request: whichMeter, reply: entries(meterConfig) },
  meterFeatures: { code: 11, since: 4, request: empty, reply: meterFeatures },
  tableFeatures: { code: 12, since: 4, request: entries(tableFeatures), reply: entries(tableFeatures) },
  // Open vSwitch answers this on 1.0 too.
  portDescription: { code: 13, since: 1, request: empty, reply: entries(portDescription) },
  experimenter: { code: 0xffff, since: 1, request: experimenterData, reply: experimenterData },
};

export const MULTIPART_KINDS: readonly MultipartKind[] = Object.keys(ROWS) as MultipartKind[];
const kindsByCode = new Map(MULTIPART_KINDS.map((kind) => [ROWS[kind].code, kind]));

export function multipartKind(version: Version, code: number): MultipartKind | undefined {
  const kind = kindsByCode.get(code);
  return kind !== undefined && version >= ROWS[kind].since ? kind : undefined;
}

/** The bytes before the body of a part, with the message header. */
export function multipartHeaderLength(version: Version): number {
  return version === 1 ? 12 : 16;
}

/** The layout of what follows those bytes. */
export function multipartBody({
  type,
  kind,
}: Pick<MultipartRequest | MultipartReply, 'type' | 'kind'>): Layout<object> {
  return type === 'multipartRequest' ? ROWS[kind].request : ROWS[kind].reply;
}

function multipart<T extends MultipartRequest | MultipartReply>(type: T['type']): Layout<T> {
  return {
    read(r, version) {
      const code = r.u16();
      const kind = multipartKind(version, code);
      if (kind === undefined) throw new DecodeError(`kind ${code} is unknown`);
      const more = (r.u16() & MORE_PARTS) !== 0;
      if (version === 4) r.skip(4);
      return { type, kind, ...(more && { more }), ...multipartBody({ type, kind }).read(r, version) } as T;
    },
    write(w, body, version, field) {
      if (!Object.hasOwn(ROWS, body.kind)) throw new EncodeError('kind', `${body.kind} is unknown`);
      const row = ROWS[body.kind];
      if (version < row.since) throw new UnsupportedError(version, `${body.kind} statistics`);
      w.u16(row.code);
      w.u16(body.more ? MORE_PARTS : 0);
      if (version === 4) w.u32(0);
      multipartBody(body).write(w, body, version, field);
    },
  };
}

export const multipartRequest: Layout<MultipartRequest> = multipart('multipartRequest');
export const multipartReply: Layout<MultipartReply> = multipart('multipartReply');
