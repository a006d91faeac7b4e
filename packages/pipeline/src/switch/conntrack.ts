import { CONNTRACK_FLAG, type ConntrackAction, type FieldName, NAT_FLAG, type NatAction } from '@weir/openflow';
import { hasPorts, isIpv6 } from '../packet/fields.ts';
import { spanOfSubfield } from '../packet/layout.ts';
import type { PacketState } from '../packet/state.ts';

export const CT_STATE = { new: 1, est: 2, rel: 4, rpl: 8, inv: 0x10, trk: 0x20, snat: 0x40, dnat: 0x80 } as const;

/** Beyond this many, the oldest connection is forgotten. */
const MAX_CONNECTIONS = 32_768;

type Copies = Partial<Record<FieldName, FieldName>>;

// The TCP ports stand for those of UDP and SCTP too, with which they share their place.
const SOURCE: FieldName[] = ['ipv4Src', 'ipv6Src', 'tcpSrc'];
const DESTINATION: FieldName[] = ['ipv4Dst', 'ipv6Dst', 'tcpDst'];
const ENDS = [...SOURCE, ...DESTINATION];
const pairUp = (to: FieldName[], from: FieldName[]): Copies =>
  Object.fromEntries(to.map((name, at) => [name, from[at]]));
const SAME_ENDS = pairUp(ENDS, ENDS);
export const SWAPPED_ENDS = pairUp(ENDS, [...DESTINATION, ...SOURCE]);
const ORIGINAL_TUPLE = pairUp(
  ['ctNwSrc', 'ctIpv6Src', 'ctTpSrc', 'ctNwDst', 'ctIpv6Dst', 'ctTpDst', 'ctNwProto'],
  [...ENDS, 'ipProto'],
);
const MARKS: Copies = { ctMark: 'ctMark', ctLabel: 'ctLabel' };
const UNTRACKED = Object.fromEntries(
  ['ctState', 'ctZone', ...Object.keys(MARKS), ...Object.keys(ORIGINAL_TUPLE)].map((field) => [field, 0]),
);

interface Connection {
  /** Its first packet, before and after NAT. The second also holds the mark and the label. */
  original: PacketState;
  translated: PacketState;
  replied: boolean;
}

export function untracked(packet: PacketState): PacketState {
  return packet.number('ctState') === 0 ? packet : packet.with(UNTRACKED);
}

/** The packet with the addresses and ports that its connection began with. */
export function withOriginalTuple(packet: PacketState): PacketState {
  return packet.copy(packet, Object.fromEntries(Object.entries(ORIGINAL_TUPLE).map(([to, from]) => [from, to])));
}

function keyOf(zone: number, packet: PacketState): string {
  return [zone, packet.number('ipProto'), ...ENDS.map((field) => packet.integer(field))].join();
}

/** Of a range of addresses or ports, the first is taken. */
function translate(packet: PacketState, { flags, ipv4Min, ipv6Min, portMin }: NatAction): PacketState {
  const [ipv4, ipv6, port] = flags & NAT_FLAG.SRC ? SOURCE : DESTINATION;
  const address = isIpv6(packet) ? { [ipv6]: ipv6Min } : { [ipv4]: ipv4Min };
  return packet.with({ ...address, [port]: hasPorts(packet) ? portMin : undefined });
}

function natState(before: PacketState, after: PacketState): number {
  const changed = (fields: FieldName[]): boolean => fields.some((field) => !before.agrees(field, after));
  return (changed(SOURCE) ? CT_STATE.snat : 0) | (changed(DESTINATION) ? CT_STATE.dnat : 0);
}

/** One switch's connection table. It starts empty, and knows only the packets that it has been shown. */
export class ConnectionTracker {
  /** If set, every packet gets this `ct_state`. */
  readonly assumedState: number | undefined;
  readonly #byTuple = new Map<string, { connection: Connection; isReply: boolean }>();

  constructor(assumedState?: number) {
    this.assumedState = assumedState;
  }

  /** The packet as it comes back from the tracker. `exec` runs the actions that set the mark and the label. */
  track(packet: PacketState, action: ConntrackAction, exec: (packet: PacketState) => PacketState): PacketState {
    const zone = typeof action.zone === 'number' ? action.zone : Number(packet.read(spanOfSubfield(action.zone)));
    const commits = (action.flags & CONNTRACK_FLAG.COMMIT) !== 0;
    const nat = action.actions.find((inner) => inner.type === 'nat');
    const known = this.#byTuple.get(keyOf(zone, packet));
    const isReply = known?.isReply ?? false;
    // Until it is answered a connection can begin again, as it does on each branch of a select group.
    const begins = !known || (!isReply && !known.connection.replied && commits && Boolean(nat?.flags));
    const connection = begins ? this.#begin(packet, commits ? nat : undefined) : known.connection;
    connection.replied ||= isReply;

    let result = packet;
    if (nat)
      result = isReply ? packet.copy(connection.original, SWAPPED_ENDS) : packet.copy(connection.translated, SAME_ENDS);
    const progress = isReply ? CT_STATE.est | CT_STATE.rpl : connection.replied ? CT_STATE.est : CT_STATE.new;
    const ctState = CT_STATE.trk | (this.assumedState ?? progress) | natState(packet, result);
    result = result.copy(connection.original, ORIGINAL_TUPLE).copy(connection.translated, MARKS);
    result = result.with({ ctState, ctZone: zone });
    if (!commits) return result;

    result = exec(result);
    connection.translated = connection.translated.copy(result, MARKS);
    if (begins) this.#remember(zone, connection);
    return result;
  }

  #begin(packet: PacketState, nat: NatAction | undefined): Connection {
    const original = untracked(packet);
    return { original, translated: nat?.flags ? translate(original, nat) : original, replied: false };
  }

  #remember(zone: number, connection: Connection): void {
    const { original, translated } = connection;
    // A packet that meets the tracker again after NAT, in either direction, belongs to the same connection.
    for (const packet of [original, translated]) {
      this.#byTuple.set(keyOf(zone, packet.copy(packet, SWAPPED_ENDS)), { connection, isReply: true });
      this.#byTuple.set(keyOf(zone, packet), { connection, isReply: false });
    }
    for (const key of this.#byTuple.keys()) {
      if (this.#byTuple.size <= 4 * MAX_CONNECTIONS) break;
      this.#byTuple.delete(key);
    }
  }
}
