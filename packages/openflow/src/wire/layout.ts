import { DecodeError, EncodeError, UnsupportedError } from '../errors.ts';
import { PORT, type Version } from '../model/constants.ts';
import { readMac, writeAddress } from './addresses.ts';
import type { Reader } from './reader.ts';
import { outOfRange, type Writer } from './writer.ts';

/** How one value lies on the wire, in both directions. `field` names the value in errors. */
export interface Layout<T> {
  read(reader: Reader, version: Version): T;
  write(writer: Writer, value: T, version: Version, field: string): void;
}

export const u8: Layout<number> = { read: (r) => r.u8(), write: (w, value, _, field) => w.u8(value, field) };
export const u16: Layout<number> = { read: (r) => r.u16(), write: (w, value, _, field) => w.u16(value, field) };
export const u32: Layout<number> = { read: (r) => r.u32(), write: (w, value, _, field) => w.u32(value, field) };
export const u64: Layout<bigint> = { read: (r) => r.u64(), write: (w, value, _, field) => w.u64(value, field) };
export const rest: Layout<Uint8Array> = { read: (r) => r.rest(), write: (w, value, _, field) => w.bytes(value, field) };

export const mac: Layout<string> = {
  read: (r) => readMac(r.source, r.skip(6)),
  write: (w, value, _, field) => writeAddress(w, 'mac', value, field),
};

const MAX_SHORT_PORT = 0xff00;

export function widenPort(short: number): number {
  return short >= MAX_SHORT_PORT ? short + 0xffff0000 : short;
}

export function narrowPort(port: number, version: Version, field: string): number {
  if (typeof port !== 'number' || port >>> 0 !== port) throw outOfRange(field, port, PORT.ANY);
  if (port >= MAX_SHORT_PORT && port < PORT.MAX) throw new UnsupportedError(version, `${field} ${port} in 16 bits`);
  return port & 0xffff;
}

export const shortPort: Layout<number> = {
  read: (r) => widenPort(r.u16()),
  write: (w, value, version, field) => w.u16(narrowPort(value, version, field)),
};

export function byVersion<T>(on10: Layout<T>, on13: Layout<T>): Layout<T> {
  return {
    read: (r, version) => (version === 1 ? on10 : on13).read(r, version),
    write: (w, value, version, field) => (version === 1 ? on10 : on13).write(w, value, version, field),
  };
}

export const port: Layout<number> = byVersion(shortPort, u32);

/** Takes no room: something that a version does not report. */
export function absent<T>(value: T): Layout<T> {
  return { read: () => value, write: () => {} };
}

/** Takes no room either, but any other value would change the meaning and is refused. */
export function unexpressed(only: number): Layout<number> {
  return {
    read: () => only,
    write(_, value, version, field) {
      if (value !== only) throw new UnsupportedError(version, `${field} ${value}`);
    },
  };
}

/** A number of a known width in bits, inside a wider word. */
export function atMost(max: number, layout: Layout<number>): Layout<number> {
  return {
    read: layout.read,
    write(w, value, version, field) {
      if (value > max) throw outOfRange(field, value, max);
      layout.write(w, value, version, field);
    },
  };
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A string padded with NULs. */
export function text(size: number): Layout<string> {
  return {
    read(r) {
      const start = r.skip(size);
      const bytes = r.source.subarray(start, start + size);
      const end = bytes.indexOf(0);
      return utf8.decode(end < 0 ? bytes : bytes.subarray(0, end));
    },
    write(w, value, _, field) {
      if (typeof value !== 'string' || Buffer.byteLength(value) > size) {
        throw new EncodeError(field, `must be a string of at most ${size} bytes`);
      }
      w.zeros(size);
      w.buffer.write(value, w.length - size);
    },
  };
}

/** A number that stands for a name; any other number is an error. */
export function oneOf<Name extends string>(what: string, names: readonly Name[], layout: Layout<number>): Layout<Name> {
  return {
    read(r, version) {
      const code = layout.read(r, version);
      if (code >= names.length) throw new DecodeError(`${what} ${code} is unknown`);
      return names[code];
    },
    write(w, name, version, field) {
      const code = names.indexOf(name);
      if (code < 0) throw new EncodeError(field, `must be one of ${names.join(', ')}, not ${String(name)}`);
      layout.write(w, code, version, field);
    },
  };
}

/** A byte that stands for a name; any other byte stays a number. */
export function nameOrByte<Name extends string>(names: readonly Name[]): Layout<Name | number> {
  const named = oneOf('name', names, u8);
  return {
    read(r) {
      const code = r.u8();
      return code < names.length ? names[code] : code;
    },
    write: (w, value, version, field) =>
      typeof value === 'number' ? w.u8(value, field) : named.write(w, value, version, field),
  };
}

export function checkList(value: unknown, field: string): void {
  if (!Array.isArray(value)) throw new EncodeError(field, 'must be an array');
}

/** Items up to the end of the enclosing structure. */
export function list<T>(item: Layout<T>): Layout<T[]> {
  return {
    read(r, version) {
      const items: T[] = [];
      while (r.offset < r.end) items.push(item.read(r, version));
      return items;
    },
    write(w, items, version, field) {
      checkList(items, field);
      for (const value of items) item.write(w, value, version, field);
    },
  };
}

export function tuple<T extends number[]>(count: T['length']): Layout<T> {
  return {
    read: (r) => Array.from({ length: count }, () => r.u32()) as T,
    write(w, values, _, field) {
      if (values?.length !== count) throw new EncodeError(field, `must hold ${count} numbers`);
      for (const value of values) w.u32(value, field);
    },
  };
}

interface Padding extends Layout<undefined> {
  readonly filler: true;
}

export function pad(on10: number, on13: number = on10): Padding {
  return {
    filler: true,
    read: (r, version) => void r.skip(version === 1 ? on10 : on13),
    write: (w, _, version) => w.zeros(version === 1 ? on10 : on13),
  };
}

/** Marks the 16-bit member that holds the length of its whole structure. */
export const LENGTH: Padding = pad(2);

type Members = Record<string, Layout<unknown>>;
type Shape<M extends Members> = {
  [Key in keyof M as M[Key] extends Padding ? never : Key]: M[Key] extends Layout<infer T> ? T : never;
};

/** Members in wire order. Padding and LENGTH do not appear in the value. */
export function struct<M extends Members>(members: M, what = 'entry'): Layout<Shape<M>> {
  const parts = Object.entries(members).map(([key, layout]) => ({ key, layout, kept: !('filler' in layout) }));
  return {
    read(r, version) {
      const start = r.offset;
      const value: Record<string, unknown> = {};
      let outer = -1;
      for (const { key, layout, kept } of parts) {
        if (layout === LENGTH) outer = r.enter(what, r.u16(), r.offset - start);
        else if (kept) value[key] = layout.read(r, version);
        else layout.read(r, version);
      }
      if (outer >= 0) r.leave(what, outer);
      return value as Shape<M>;
    },
    write(w, value, version, field) {
      if (typeof value !== 'object' || value === null) throw new EncodeError(field, 'must be an object');
      const start = w.length;
      let lengthAt = -1;
      for (const { key, layout } of parts) {
        if (layout === LENGTH) lengthAt = w.length;
        layout.write(w, (value as Record<string, unknown>)[key], version, key);
      }
      if (lengthAt >= 0) w.setU16(lengthAt, w.length - start, `${what} length`);
    },
  };
}

export const empty: Layout<object> = struct({});
