import { VERSIONS, type Version, versionUpTo } from '@weir/openflow';

export const OFFERED_VERSIONS: readonly Version[] = VERSIONS;

export type Negotiation =
  | { outcome: 'settled'; version: Version }
  /** Say HELLO again with version 1.0, and wait for the switch to follow. */
  | { outcome: 'lowered' }
  | { outcome: 'failed'; reason: string };

/** Answers one HELLO. `lowered` says that 1.0 has been offered already. */
export function negotiate(version: number, bitmap: number[] | undefined, lowered: boolean): Negotiation {
  if (bitmap !== undefined) {
    const common = OFFERED_VERSIONS.findLast((offered) => bitmap.includes(offered));
    return common === undefined ? failure(bitmap) : { outcome: 'settled', version: common };
  }
  const ours = versionUpTo(version);
  if (ours === OFFERED_VERSIONS[0] && ours === version) return { outcome: 'settled', version: ours };
  if (lowered || version < ours) return failure([version]);
  return ours === OFFERED_VERSIONS.at(-1) ? { outcome: 'settled', version: ours } : { outcome: 'lowered' };
}

function failure(versions: number[]): Negotiation {
  const theirs = versions.slice(0, 8).join(', ') || 'none';
  return {
    outcome: 'failed',
    reason: `no common OpenFlow version: Weir speaks wire versions 1 (1.0) and 4 (1.3), the switch ${theirs}`,
  };
}

/** Says what the first bytes of a connection are, if they are plainly not OpenFlow. */
export function foreignProtocol(first: Uint8Array): string | undefined {
  if (first[0] === 0x16 && first[1] === 0x03) return 'it speaks TLS to the plain OpenFlow port';
  const isHelloOrError = first.length < 2 || first[1] <= 1;
  if (isHelloOrError || OFFERED_VERSIONS.includes(first[0] as Version)) return undefined;
  return `it does not speak OpenFlow: its first bytes are ${Buffer.from(first.subarray(0, 8)).toString('hex')}`;
}
