import { readMac } from '../wire/addresses.ts';

const SLOT_BITS = 13;
const SLOTS = 1 << SLOT_BITS;

/** Each slot's address as two integers. Made at first use, since most threads read no packets. */
let addresses: Int32Array | undefined;
let texts: (string | undefined)[];

/**
 * Like `readMac`, but an address that was read lately comes back as the same string. A network has few hosts and they
 * send many packets, and V8 has to hash and intern every new string that is used as the key of a `Map`.
 */
export function readCachedMac(bytes: Uint8Array, at: number): string {
  if (addresses === undefined) {
    addresses = new Int32Array(2 * SLOTS);
    texts = Array.from({ length: SLOTS });
  }
  const high = (bytes[at] << 8) | bytes[at + 1];
  const low = (bytes[at + 2] << 24) | (bytes[at + 3] << 16) | (bytes[at + 4] << 8) | bytes[at + 5];
  const slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - SLOT_BITS);
  const known = texts[slot];
  if (known !== undefined && addresses[2 * slot] === high && addresses[2 * slot + 1] === low) return known;
  const text = readMac(bytes, at);
  addresses[2 * slot] = high;
  addresses[2 * slot + 1] = low;
  texts[slot] = text;
  return text;
}
