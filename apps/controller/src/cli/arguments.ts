import { InvalidArgumentError } from 'commander';

const MAX_DATAPATH_ID = 2n ** 64n - 1n;

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Expected a number from ${min} to ${max}.`);
    return value;
  };
}

/** Takes `openflow:26`, `26`, `0x1a`, or the sixteen hex digits that Open vSwitch prints. */
export function deviceId(text: string): string {
  const bare = text.trim().replace(/^openflow:/i, '');
  const digits = bare.replaceAll(':', '');
  const isHex = /^[0-9a-f]{16}$/i.test(digits) && !/^[1-9]\d*$/.test(bare);
  const literal = isHex ? `0x${digits}` : bare;
  if (!/^(\d+|0x[0-9a-f]+)$/i.test(literal) || BigInt(literal) > MAX_DATAPATH_ID) {
    throw new InvalidArgumentError('Expected a device such as openflow:1, or its datapath id.');
  }
  return `openflow:${BigInt(literal)}`;
}
