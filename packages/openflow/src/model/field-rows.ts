import { EXPERIMENTER } from './constants.ts';

/** How a field's value is held: `port` and `number` as a number, `bigint` as one, the addresses as strings. */
export type FieldKind = 'number' | 'port' | 'bigint' | 'mac' | 'ipv4' | 'ipv6';

/** What a match must say of a packet before a field can be matched or an action applied. */
export type Prerequisite =
  | 'ethernet'
  | 'vlan'
  | 'mpls'
  | 'arp'
  | 'nsh'
  | 'ip'
  | 'ipv4'
  | 'ipv6'
  | 'tcp'
  | 'udp'
  | 'sctp'
  | 'transport'
  | 'icmpv4'
  | 'icmpv6'
  | 'nd'
  | 'ndSolicit'
  | 'ndAdvert'
  | 'connection'
  | 'connectionProtocol'
  | 'inPort';

/** How notation writes a number. A list names its bits, from the least significant. */
export type NumberStyle = 'decimal' | 'hex' | 'hex4' | 'port' | 'packetType' | 'fragment' | readonly string[];

/** An OXM class, or an experimenter id, with the start of its fields' header names. */
export interface FieldSpace {
  id: number;
  experimenter: boolean;
  prefix: string;
}

const space = (id: number, prefix: string, experimenter = false): FieldSpace => ({ id, experimenter, prefix });

export const NXM_OF = space(0x0000, 'NXM_OF_');
export const NXM_NX = space(0x0001, 'NXM_NX_');
export const ERICSSON = space(0x1000, 'ERICOXM_OF_');
export const BASIC = space(0x8000, 'OXM_OF_');
export const REGISTERS = space(0x8001, 'OXM_OF_');
export const NICIRA = space(EXPERIMENTER.NICIRA, 'NXOXM_ET_', true);
export const NSH = space(0x005ad650, 'NXOXM_', true);
export const ONF = space(EXPERIMENTER.ONF, 'ONFOXM_ET_', true);

export interface FieldRow<Kind extends FieldKind = FieldKind> {
  /** The OXM class, or for a field of the experimenter class its experimenter id. */
  readonly space: number;
  readonly experimenter: boolean;
  readonly code: number;
  readonly kind: Kind;
  /** Bytes on the wire; for a field of variable size, the most. */
  readonly size: number;
  readonly variable: boolean;
  /** Bits that carry meaning. */
  readonly bits: number;
  /** Bits that `name[]` stands for in an action. */
  readonly width: number;
  /** The name in ovs-ofctl's notation. */
  readonly text: string;
  /** The name that ovs-ofctl prints after `set_field`. */
  readonly setText: string;
  readonly aliases: readonly string[];
  /** The name of its header, such as `NXM_NX_REG0`. */
  readonly header: string;
  readonly style: NumberStyle;
  readonly maskable: boolean;
  readonly writable: boolean;
  readonly needs: Prerequisite | undefined;
  /** The field of which this is another spelling. */
  readonly same: string | undefined;
}

/** `header` is given without its prefix; by default it is `setText` in capitals. */
type Options = Partial<
  Pick<FieldRow, 'variable' | 'bits' | 'width' | 'setText' | 'aliases' | 'header' | 'style' | 'needs'>
>;

/** `access` has `m` for a field that takes a mask and `w` for one that actions can write. */
export function row<Kind extends FieldKind>(
  { id, experimenter, prefix }: FieldSpace,
  code: number,
  kind: Kind,
  size: number,
  text: string,
  access: '' | 'm' | 'w' | 'mw',
  options: Options = {},
): FieldRow<Kind> {
  const { bits = size * 8, setText = text } = options;
  return {
    space: id,
    experimenter,
    code,
    kind,
    size,
    variable: options.variable ?? false,
    bits,
    width: options.width ?? bits,
    text,
    setText,
    aliases: options.aliases ?? [],
    header: prefix + (options.header ?? setText.toUpperCase()),
    style: options.style ?? (kind === 'port' ? 'port' : kind === 'bigint' ? 'hex' : 'decimal'),
    maskable: access.includes('m'),
    writable: access.includes('w'),
    needs: options.needs,
    same: undefined,
  };
}

/** The numbers from 0 up to `Count`, without it. */
type Below<Count extends number, Seen extends number[] = []> = Seen['length'] extends Count
  ? Seen[number]
  : Below<Count, [...Seen, Seen['length']]>;

/** Fields that differ only in their number, such as the registers. */
export function numbered<Name extends string, Count extends number, Kind extends FieldKind>(
  name: Name,
  count: Count,
  make: (index: number) => FieldRow<Kind>,
): Record<`${Name}${Below<Count> & number}`, FieldRow<Kind>> {
  const rows = Array.from({ length: count }, (_, index) => [`${name}${index}`, make(index)]);
  return Object.fromEntries(rows);
}
