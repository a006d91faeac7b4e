import { type Given, text, unsigned } from './values.ts';

const ambiguous = new Set<string>();

/**
 * `openflow:N`, or a datapath id: in decimal, in 0x hex, or as the sixteen hex digits that Open vSwitch prints, with or
 * without colons. Sixteen decimal digits are hex only if they begin with a zero, which no decimal number does.
 */
export function nodeId(given: Given): string {
  const bare = text(given).replace(/^openflow:/i, '');
  const digits = bare.replaceAll(':', '');
  const isDecimal = /^[1-9]\d*$/.test(bare);
  const isLong = /^[\da-f]{16}$/i.test(digits);
  if (isLong && isDecimal && bare === text(given)) ambiguous.add(bare);
  return `openflow:${unsigned(isLong && !isDecimal ? `0x${digits}` : bare, 64)}`;
}

/** A warning for each id read so far that may have been meant as hex. */
export function ambiguousIds(): string[] {
  return Array.from(
    ambiguous,
    (id) => `the device id ${id} is read as decimal; write 0x${id} if it is hex, or openflow:${id} if it is not`,
  );
}
