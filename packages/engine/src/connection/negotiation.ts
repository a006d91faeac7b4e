import { VERSION_NAMES, VERSIONS, type Version } from '@weir/openflow';

export type Negotiation =
  | { outcome: 'settled'; version: Version }
  /** Say HELLO again with this version, and wait for the switch to follow. */
  | { outcome: 'lowered'; version: Version }
  | { outcome: 'failed'; reason: string };

/** Answers one HELLO. `offered` is oldest first, and `lowered` says that an older version has been offered already. */
export function negotiate(
  offered: readonly Version[],
  version: number,
  bitmap: number[] | undefined,
  lowered: boolean,
): Negotiation {
  const common = offered.findLast((ours) => (bitmap ? bitmap.includes(ours) : ours <= version));
  if (common === undefined) return { outcome: 'failed', reason: noCommonVersion(offered, bitmap ?? [version]) };
  // Without a bitmap, both ends take the lower of the two versions in the headers.
  const isImplied = common === offered.at(-1) ? !lowered : common === version;
  if (bitmap !== undefined || isImplied) return { outcome: 'settled', version: common };
  return lowered
    ? { outcome: 'failed', reason: noCommonVersion(offered, [version]) }
    : { outcome: 'lowered', version: common };
}

export function noCommonVersion(offered: readonly Version[], theirs: number[] | undefined): string {
  const name = (wireNumber: number): string =>
    wireNumber >= 1 && wireNumber <= 6 ? `1.${wireNumber - 1}` : `wire version ${wireNumber}`;
  const ours = offered.map((version) => VERSION_NAMES[version]);
  const switchSide = theirs ? `offers ${theirs.slice(0, 8).map(name).join(', ') || 'none'}` : 'refuses that';
  const protocol = `OpenFlow${ours.at(-1)?.replace('.', '')}`;
  const setting = offered.length < VERSIONS.length ? ', or widen --openflow-versions' : '';
  return (
    `no common OpenFlow version: Weir offers ${ours.join(' and ')}, and the switch ${switchSide}. Allow one of ` +
    `Weir's on the switch (Open vSwitch: ovs-vsctl set bridge BRIDGE protocols=${protocol})${setting}`
  );
}

/** Says what the first bytes of a connection are, if they are plainly not OpenFlow. */
export function foreignProtocol(first: Uint8Array): { tls: boolean; reason: string } | undefined {
  if (first[0] === 0x16 && first[1] === 0x03) return { tls: true, reason: 'it speaks TLS to the plain OpenFlow port' };
  const isHelloOrError = first.length < 2 || first[1] <= 1;
  if (isHelloOrError || VERSIONS.includes(first[0] as Version)) return undefined;
  const hex = Buffer.from(first.subarray(0, 8)).toString('hex');
  return { tls: false, reason: `it does not speak OpenFlow: its first bytes are ${hex}` };
}
