import { DecodeError, EncodeError } from '../errors.ts';
import type { Version } from '../model/constants.ts';
import type { Layout } from './layout.ts';
import { paddingOf } from './reader.ts';

/** The members of a tagged union that have a given tag, without the tag. */
export type Untagged<Union, Tag extends string, Name> =
  Union extends Record<Tag, infer Names> ? (Name extends Names ? Omit<Union, Tag> : never) : never;

type Rows<Union extends { type: string }> = {
  [Type in Exclude<Union['type'], 'unknown'>]: [code: number, body: Layout<Untagged<Union, 'type', Type>>];
};

interface Options {
  /** The layout of what follows the length in an unknown variant. Without it, an unknown variant is an error. */
  unknown?: Layout<{ data: Uint8Array }>;
  /** Whether the length counts the padding to 8 bytes, leaves it out, or there is none. */
  padding: 'counted' | 'uncounted' | 'none';
}

/** A union that lies on the wire as a 16-bit type, a 16-bit length and a body. */
export function variants<Union extends { type: string }>(
  what: string,
  rows: Rows<Union>,
  options: Options,
): Layout<Union> {
  const byType = new Map(Object.entries(rows) as [string, [number, Layout<object>]][]);
  const byCode = new Map([...byType].map(([type, [code, body]]) => [code, { type, body }]));
  const { unknown, padding } = options;

  function rowOf(value: Union): [number, Layout<object>] {
    const row = byType.get(value?.type);
    if (row !== undefined) return row;
    if (unknown !== undefined && value?.type === 'unknown' && 'code' in value) return [value.code as number, unknown];
    throw new EncodeError(`${what} type`, `${value?.type} is unknown`);
  }

  return {
    read(r, version: Version) {
      const code = r.u16();
      const length = r.u16();
      if (padding === 'counted' && paddingOf(length) > 0) {
        throw new DecodeError(`${what} has length ${length}, which is no multiple of 8`);
      }
      const outer = r.enter(what, length, 4);
      const row = byCode.get(code);
      let value: object;
      if (row !== undefined) value = { type: row.type, ...row.body.read(r, version) };
      else if (unknown !== undefined) value = { type: 'unknown', code, ...unknown.read(r, version) };
      else throw new DecodeError(`${what} type ${code} is unknown`);
      r.leave(what, outer);
      if (padding === 'uncounted') r.skip(Math.min(paddingOf(length), r.remaining));
      return value as Union;
    },
    write(w, value, version, field) {
      const [code, body] = rowOf(value);
      const start = w.length;
      w.u16(code, 'code');
      w.reserve(2);
      body.write(w, value, version, field);
      if (padding === 'counted') w.align(start);
      w.setU16(start + 2, w.length - start, `${what} length`);
      if (padding === 'uncounted') w.align(start);
    },
  };
}
