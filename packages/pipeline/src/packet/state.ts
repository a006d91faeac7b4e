import { FIELDS, type FieldName, type FieldValue, fieldFromBigInt, fieldToBigInt, PORT } from '@weir/openflow';
import { ACTION_SET_OUTPUT, forEachWord, HEADER_WORDS, IN_PORT, type Span, spanOf } from './layout.ts';

/** The value of `actset_output` while the action set holds no output. */
export const NO_OUTPUT = 0xfffffff7;

const [DOT, COLON] = [0x2e, 0x3a];

/** What lies under the outer VLAN tag and the top MPLS entry, outermost first. No flow can match it. */
export interface InnerHeaders {
  tags: readonly number[];
  labels: readonly number[];
}

/** MAC and IPv4 addresses, which every flow table is full of, fit a number and are read without a detour. */
export function toInteger(field: FieldName, value: FieldValue): number | bigint {
  if (typeof value !== 'string') return value;
  const { kind } = FIELDS[field];
  if (kind === 'ipv6') return fieldToBigInt(field, value);
  const radix = kind === 'mac' ? 16 : 10;
  let [whole, byte] = [0, 0];
  for (let at = 0; at < value.length; at++) {
    const code = value.charCodeAt(at);
    if (code === DOT || code === COLON) {
      whole = (whole + byte) * 256;
      byte = 0;
    } else byte = byte * radix + (code & 15) + (code > COLON ? 9 : 0);
  }
  return whole + byte;
}

function writerInto(words: number[]): (word: number, value: number, mask: number) => void {
  return (word, value, mask) => {
    while (words.length <= word) words.push(0);
    words[word] = (words[word] & ~mask) | value;
  };
}

function sameItems(one: readonly number[], other: readonly number[]): boolean {
  return one === other || (one.length === other.length && one.every((item, index) => item === other[index]));
}

/** A packet's headers and the metadata that a switch keeps with it. It never changes: a write gives a new one. */
export class PacketState {
  static readonly EMPTY = new PacketState(
    Array.from({ length: HEADER_WORDS }, () => 0),
    { tags: [], labels: [] },
  ).enter(PORT.ANY);

  /** Laid out as in layout.ts. Words beyond the end are 0. */
  readonly words: readonly number[];
  readonly inner: InnerHeaders;

  private constructor(words: readonly number[], inner: InnerHeaders) {
    this.words = words;
    this.inner = inner;
  }

  get inPort(): number {
    return this.words[IN_PORT.start >> 5] >>> 0;
  }

  /** Reads a span that lies within one word, as every field of up to 32 bits does. */
  number(place: Span | FieldName): number {
    const { start, bits } = typeof place === 'string' ? spanOf(place) : place;
    return ((this.words[start >> 5] >>> (start & 31)) & (-1 >>> (32 - bits))) >>> 0;
  }

  read({ start, bits }: Span): bigint {
    let value = 0n;
    for (let word = (start + bits - 1) >> 5; word >= start >> 5; word--) {
      value = (value << 32n) | BigInt(this.words[word] >>> 0);
    }
    return BigInt.asUintN(bits, value >> BigInt(start & 31));
  }

  integer(field: FieldName): bigint {
    return this.read(spanOf(field));
  }

  /** A field in the form that a match has it, with addresses as text. */
  get(field: FieldName): FieldValue {
    return fieldFromBigInt(field, this.integer(field));
  }

  write(span: Span, value: number | bigint, mask?: number | bigint): PacketState {
    const words = this.words.slice();
    forEachWord(span, value, mask, writerInto(words));
    return new PacketState(words, this.inner);
  }

  with(values: Partial<Record<FieldName, FieldValue>>): PacketState {
    const words = this.words.slice();
    const write = writerInto(words);
    for (const name in values) {
      const field = name as FieldName;
      const value = values[field];
      if (value !== undefined) forEachWord(spanOf(field), toInteger(field, value), undefined, write);
    }
    return new PacketState(words, this.inner);
  }

  /** Takes fields from another packet: `{ ethDst: 'ethSrc' }` makes that packet's source this one's destination. */
  copy(from: PacketState, sources: Partial<Record<FieldName, FieldName>>): PacketState {
    const words = this.words.slice();
    for (const field in sources) {
      const { start, bits } = spanOf(field as FieldName);
      const source = spanOf(sources[field as FieldName] as FieldName).start;
      while (words.length * 32 < start + bits) words.push(0);
      for (let done = 0; done < bits; done += 32) {
        const mask = (-1 >>> (32 - Math.min(32, bits - done))) << (start & 31);
        const part = (from.words[(source + done) >> 5] >>> (source & 31)) << (start & 31);
        words[(start + done) >> 5] = (words[(start + done) >> 5] & ~mask) | (part & mask);
      }
    }
    return new PacketState(words, this.inner);
  }

  /** Whether this packet's `field` has the value of the other's `otherField`. */
  agrees(field: FieldName, other: PacketState, otherField: FieldName = field): boolean {
    const [own, theirs] = [spanOf(field), spanOf(otherField)];
    if (own.bits <= 32) return this.number(own) === other.number(theirs);
    for (let done = 0; done < own.bits; done += 32) {
      if ((this.words[(own.start + done) >> 5] ^ other.words[(theirs.start + done) >> 5]) !== 0) return false;
    }
    return true;
  }

  withInner(inner: Partial<InnerHeaders>): PacketState {
    return new PacketState(this.words, { ...this.inner, ...inner });
  }

  /** The packet as it arrives on a port: the same headers, and no metadata. */
  enter(port: number): PacketState {
    const words = this.words.slice(0, HEADER_WORDS);
    words[IN_PORT.start >> 5] = port | 0;
    words[ACTION_SET_OUTPUT.start >> 5] = NO_OUTPUT | 0;
    return new PacketState(words, this.inner);
  }

  equals(other: PacketState): boolean {
    for (let word = Math.max(this.words.length, other.words.length) - 1; word >= 0; word--) {
      if ((this.words[word] ^ other.words[word]) !== 0) return false;
    }
    return sameItems(this.inner.tags, other.inner.tags) && sameItems(this.inner.labels, other.inner.labels);
  }
}
