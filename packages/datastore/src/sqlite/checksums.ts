import type { DatabaseSync } from 'node:sqlite';
import { crc32 } from 'node:zlib';

/** SQLite does not notice changed bytes within a row, so each row carries the CRC-32 of its key and its text. */
export function checksumOf(key: string, text: string): number {
  return crc32(text, crc32(key));
}

/** Damage can give a column any type, so nothing is assumed of the arguments. */
export function matchesChecksum(key: unknown, text: unknown, checksum: unknown): boolean {
  return typeof key === 'string' && typeof text === 'string' && checksumOf(key, text) === checksum;
}

/** Format 1 has no checksums. All that can be asked of its rows is that they still hold JSON. */
export function holdsJson(key: unknown, text: unknown): boolean {
  try {
    JSON.parse(text as string);
    return typeof key === 'string' && typeof text === 'string';
  } catch {
    return false;
  }
}

export function registerChecksumFunctions(database: DatabaseSync): void {
  const options = { deterministic: true, directOnly: true };
  database.function('intact', options, (key, text, checksum) => Number(matchesChecksum(key, text, checksum)));
  database.function('first_checksum', options, (key, text) =>
    holdsJson(key, text) ? BigInt(checksumOf(key as string, text as string)) : null,
  );
}
