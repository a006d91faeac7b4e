import { checkNumber } from '../match/values.ts';
import { CAPABILITY, ROLES } from '../model/constants.ts';
import type { Port } from '../model/entries.ts';
import type { AsyncConfig, ErrorBody, Hello, RoleBody, SwitchConfig, SwitchFeatures } from '../model/messages.ts';
import type { ExperimenterData } from '../model/multipart.ts';
import {
  byVersion,
  checkList,
  type Layout,
  list,
  oneOf,
  pad,
  rest,
  struct,
  tuple,
  u8,
  u16,
  u32,
  u64,
  unexpressed,
} from '../wire/layout.ts';
import { paddingOf, u16At, u32At } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { portDescription } from './ports.ts';

const VERSION_BITMAP = 1;
/** A version is one byte, so later words of a bitmap say nothing. */
const BITMAP_WORDS = 8;

/** A peer may put anything in a hello, so what is not a well-formed element ends the search without an error. */
function offeredVersions(body: Uint8Array): number[] | undefined {
  for (let at = 0; at + 4 <= body.length; ) {
    const length = u16At(body, at + 2);
    if (length < 4 || at + length > body.length) return undefined;
    if (u16At(body, at) === VERSION_BITMAP) {
      const count = Math.min((length - 4) >> 2, BITMAP_WORDS) * 32;
      const offered = (version: number): boolean => ((u32At(body, at + 4 + (version >> 5) * 4) >>> version) & 1) === 1;
      return Array.from({ length: count }, (_, version) => version).filter(offered);
    }
    at += length + paddingOf(length);
  }
  return undefined;
}

function writeBitmap(writer: Writer, versions: number[]): void {
  checkList(versions, 'versions');
  const words = new Uint32Array(
    (Math.max(0, ...versions.map((version) => checkNumber(version, 8, 'versions'))) >> 5) + 1,
  );
  for (const version of versions) words[version >> 5] |= 1 << version;
  const start = writer.length;
  writer.u16(VERSION_BITMAP);
  writer.u16(4 + words.byteLength);
  for (const word of words) writer.u32(word);
  writer.align(start);
}

export const hello: Layout<Omit<Hello, 'type'>> = {
  read(r) {
    const data = r.rest();
    const versions = offeredVersions(data);
    if (versions === undefined) return data.length > 0 ? { data } : {};
    const plain = new Writer(8);
    writeBitmap(plain, versions);
    return plain.view().equals(data) ? { versions } : { versions, data };
  },
  write(w, { versions, data }) {
    if (data !== undefined) w.bytes(data);
    else if (versions !== undefined) writeBitmap(w, versions);
  },
};

export const EXPERIMENTER_ERROR = 0xffff;

export const error: Layout<Omit<ErrorBody, 'type'>> = {
  read(r, version) {
    const errorType = r.u16();
    const code = r.u16();
    if (version === 1 || errorType !== EXPERIMENTER_ERROR || r.remaining < 4)
      return { errorType, code, data: r.rest() };
    return { errorType, code, experimenter: r.u32(), data: r.rest() };
  },
  write(w, { errorType, code, experimenter, data }) {
    w.u16(errorType, 'errorType');
    w.u16(code, 'code');
    if (experimenter !== undefined) w.u32(experimenter, 'experimenter');
    w.bytes(data);
  },
};

export const experimenterData: Layout<ExperimenterData> = struct({
  experimenter: u32,
  subtype: byVersion(unexpressed(0), u32),
  data: rest,
});

/** 1.0's STP and 1.3's GROUP_STATS share a bit; the model gives STP another. */
function swapStp(bits: number): number {
  const differ = !(bits & CAPABILITY.GROUP_STATS) !== !(bits & CAPABILITY.STP);
  return differ ? (bits ^ CAPABILITY.GROUP_STATS ^ CAPABILITY.STP) >>> 0 : bits;
}

const capabilities10: Layout<number> = {
  read: (r) => swapStp(r.u32()),
  write: (w, bits, _, field) => w.u32(swapStp(checkNumber(bits, 32, field))),
};

export const features: Layout<SwitchFeatures> = struct({
  datapathId: u64,
  bufferCount: u32,
  tableCount: u8,
  auxiliaryId: byVersion(unexpressed(0), u8),
  _: pad(3, 2),
  capabilities: byVersion(capabilities10, u32),
  actions: u32,
  ports: byVersion<Port[]>(list(portDescription), { read: () => [], write: () => {} }),
});

export const switchConfig: Layout<SwitchConfig> = struct({ flags: u16, missSendLength: u16 });

export const role: Layout<RoleBody> = struct({ role: oneOf('role', ROLES, u32), _: pad(4), generationId: u64 });

const maskPair = tuple<[number, number]>(2);

export const asyncConfig: Layout<AsyncConfig> = struct({
  packetInMask: maskPair,
  portStatusMask: maskPair,
  flowRemovedMask: maskPair,
});
