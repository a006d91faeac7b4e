/**
 * The number in a device's id, spelled for `BigInt` but not checked. The id may have `openflow:` before it, and may be
 * the sixteen hex digits that Open vSwitch prints, with or without colons. Sixteen decimal digits are hex only if they
 * begin with a zero, which no decimal number does.
 */
export function datapathLiteral(id: string): string {
  const bare = id.trim().replace(/^openflow:/i, '');
  const digits = bare.replaceAll(':', '');
  const isHex = /^[\da-f]{16}$/i.test(digits) && !/^[1-9]\d*$/.test(bare);
  return isHex ? `0x${digits}` : bare;
}
