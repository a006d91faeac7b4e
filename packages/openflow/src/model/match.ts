import type { FIELDS, FieldName } from './fields.ts';

/** Addresses are canonical strings: `aa:bb:cc:00:00:01`, `10.0.0.1`, `2001:db8::1`. */
export type FieldValue = number | bigint | string;

interface ValueOfKind {
  number: number;
  port: number;
  bigint: bigint;
  mac: string;
  ipv4: string;
  ipv6: string;
}

/** The type of one field's value and mask. */
export type ValueOf<Name extends FieldName> = ValueOfKind[(typeof FIELDS)[Name]['kind']];

/** A mask has the type of its value, so an IPv4 mask is `255.255.255.0`. */
export interface KnownField {
  field: FieldName;
  value: FieldValue;
  mask?: FieldValue;
  /** The size in bytes that a switch gave a field of variable size. The decoder notes an unusual one, to write it back. */
  length?: number;
}

export interface UnknownField {
  field: 'unknown';
  oxmClass: number;
  code: number;
  /** Present in the experimenter class, 0xffff. */
  experimenter?: number;
  value: Uint8Array;
  mask?: Uint8Array;
}

export type MatchField = KnownField | UnknownField;

/** Fields in wire order. An empty match matches every packet. */
export type Match = MatchField[];

/** A match as applications write it. An address may carry `/length` or `/mask`. */
export type MatchSpec = {
  [Name in FieldName]?: ValueOf<Name> | { value: ValueOf<Name>; mask: ValueOf<Name> };
};
