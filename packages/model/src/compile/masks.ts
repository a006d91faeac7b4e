import {
  canonicalAddress,
  FIELDS,
  type FieldName,
  type FieldValue,
  fieldFromBigInt,
  fieldToBigInt,
  type KnownField,
  prefixMask,
} from '@weir/openflow';

const ZERO = 0x30;
const IPV4_MASKS = Array.from({ length: 33 }, (_, length) => prefixMask('ipv4', length));

/** The field without the value's bits outside the mask, which switches refuse. Undefined if it matches everything. */
export function maskedField(field: FieldName, value: FieldValue, mask: FieldValue): KnownField | undefined {
  const all = (1n << BigInt(FIELDS[field].bits)) - 1n;
  const bits = fieldToBigInt(field, mask) & all;
  if (bits === 0n) return undefined;
  if (bits === all) return { field, value };
  return {
    field,
    value: fieldFromBigInt(field, fieldToBigInt(field, value) & bits),
    mask: fieldFromBigInt(field, bits),
  };
}

/** The address of `address/length`. */
export function addressOf(prefix: string): string {
  const address = prefix.slice(0, prefix.indexOf('/'));
  return address.includes(':') ? canonicalAddress('ipv6', address) : address;
}

export function prefixField(field: FieldName, prefix: string): KnownField | undefined {
  const value = addressOf(prefix);
  const length = Number(prefix.slice(prefix.indexOf('/') + 1));
  if (FIELDS[field].kind === 'ipv6') return maskedField(field, value, prefixMask('ipv6', length));
  // Most flows have an IPv4 prefix, so this case goes without BigInt.
  if (length === 32) return { field, value };
  if (length === 0) return undefined;
  const bits = ipv4Number(value) & (-1 << (32 - length));
  const network = `${bits >>> 24}.${(bits >>> 16) & 0xff}.${(bits >>> 8) & 0xff}.${bits & 0xff}`;
  return { field, value: network, mask: IPV4_MASKS[length] };
}

/** For an address that the model has checked. */
function ipv4Number(address: string): number {
  let whole = 0;
  let octet = 0;
  for (let at = 0; at < address.length; at++) {
    const digit = address.charCodeAt(at) - ZERO;
    if (digit >= 0) octet = octet * 10 + digit;
    else [whole, octet] = [(whole | octet) << 8, 0];
  }
  return whole | octet;
}
