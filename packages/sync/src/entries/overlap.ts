import { FIELDS, type Flow, fieldToBigInt, type MatchField, normalizeMatch, type Version } from '@weir/openflow';

function bitsOf(entry: MatchField): [name: string, bits: { value: bigint; mask: bigint }] {
  if (entry.field === 'unknown') {
    const number = (bytes: Uint8Array): bigint => BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);
    const name = `${entry.oxmClass} ${entry.experimenter} ${entry.code}`;
    return [name, { value: number(entry.value), mask: entry.mask ? number(entry.mask) : -1n }];
  }
  const { field, value, mask } = entry;
  const bits = { value: fieldToBigInt(field, value), mask: mask === undefined ? -1n : fieldToBigInt(field, mask) };
  return [FIELDS[field].same ?? field, bits];
}

/** Whether some packet fits the matches of both flows. */
export function overlap(a: Flow, b: Flow, version: Version): boolean {
  const demands = new Map(normalizeMatch(a.match, version).map(bitsOf));
  return normalizeMatch(b.match, version)
    .map(bitsOf)
    .every(([name, { value, mask }]) => {
      const other = demands.get(name);
      return other === undefined || ((other.value ^ value) & other.mask & mask) === 0n;
    });
}
