import { type KnownHeaders, PREREQUISITES } from '../match/prerequisites.ts';
import type { Action } from '../model/actions.ts';
import { IP_PROTO, type Version } from '../model/constants.ts';
import { type Field, type FieldName, fieldNamed } from '../model/fields.ts';
import type { Match } from '../model/match.ts';
import type { PortNames } from './scalars.ts';
import type { Span } from './span.ts';

export interface NotationOptions {
  /** The result is what ovs-ofctl would send in this version; by default 1.3. */
  version?: Version;
  /** The switch's ports, so that text can name them. */
  ports?: PortNames;
  /** For actions, or for a part of a match: the match that they go with. */
  match?: Match;
  /** False to let through a field or an action that lacks its prerequisite. */
  checkPrerequisites?: boolean;
  /** Takes each field as it is written, even where ovs-ofctl would choose another. It turns the checks off. */
  verbatim?: boolean;
}

/** What the reader of one action may ask about its surroundings. */
export interface ActionContext extends NotationOptions {
  version: Version;
  /** What the match and the earlier actions say of the packet. */
  known: KnownHeaders;
  /** Reads the actions inside an action. */
  nested(list: Span, owner: 'ct' | 'clone'): Action[];
}

const PORT_FIELDS = new Map<number | undefined, [source: FieldName, destination: FieldName]>([
  [IP_PROTO.TCP, ['tcpSrc', 'tcpDst']],
  [IP_PROTO.UDP, ['udpSrc', 'udpDst']],
  [IP_PROTO.SCTP, ['sctpSrc', 'sctpDst']],
  [IP_PROTO.ICMP, ['icmpv4Type', 'icmpv4Code']],
  [IP_PROTO.ICMPV6, ['icmpv6Type', 'icmpv6Code']],
]);
const SIDES = new Map(PORT_FIELDS.values().flatMap((pair) => pair.map((name, side) => [name, side] as const)));
const ON_ARP: Partial<Record<FieldName, FieldName>> = { ipv4Src: 'arpSpa', ipv4Dst: 'arpTpa', ipProto: 'arpOp' };

/** OpenFlow 1.0 has one place for the ports of all protocols, and one for IP and ARP addresses. Notation still does. */
export function fieldForProtocol(field: Field, known: KnownHeaders): Field {
  const { name } = field;
  if (PREREQUISITES.arp.holds(known)) return fieldNamed(ON_ARP[name] ?? name);
  const side = SIDES.get(name);
  const meant = side === undefined ? undefined : PORT_FIELDS.get(known.ipProto)?.[side];
  // An ICMP type is never a port.
  return meant === undefined || (name.startsWith('icmp') && !meant.startsWith('icmp')) ? field : fieldNamed(meant);
}
