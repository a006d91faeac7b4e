const NO_DIGITS = 0x40;
const MAX_DIGITS = 26;
const QUOTED = '!';

/**
 * An id as it is stored. A trailing number goes behind a space and a letter for its length, so that `flow 9` sorts
 * before `flow 10`. An id with half a surrogate pair, which UTF-8 cannot hold, is stored as JSON.
 */
export function toKey(id: string): string {
  if (!id.isWellFormed()) return `${JSON.stringify(id)} ${QUOTED}`;
  let start = id.length;
  while (start > 0 && id.length - start < MAX_DIGITS && isDigit(id.charCodeAt(start - 1))) start--;
  return `${id.slice(0, start)} ${String.fromCharCode(NO_DIGITS + id.length - start)}${id.slice(start)}`;
}

export function fromKey(key: string): string {
  const space = key.lastIndexOf(' ');
  const head = key.slice(0, space);
  return key[space + 1] === QUOTED ? JSON.parse(head) : head + key.slice(space + 2);
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
