// The actions that only change a packet's fields. One that does not suit the packet, such as setting the TCP port of
// an ARP request, does nothing.
import {
  type Action,
  ETH_TYPE,
  type FieldName,
  type FieldValue,
  type MatchField,
  PORT,
  type Subfield,
  VLAN,
} from '@weir/openflow';
import { completeTag, DEFAULT_TTL, hasField, hasPorts, isIp, isIpv6, isMpls, isTagged } from '../packet/fields.ts';
import { DESTINATION_PORT, MPLS_ENTRY, SOURCE_PORT, spanOf, spanOfSubfield, VLAN_TAG } from '../packet/layout.ts';
import { type PacketState, toInteger } from '../packet/state.ts';
import { untracked } from './conntrack.ts';

const IPV6_EXPLICIT_NULL = 2;
const FIRST_RESERVED_SHORT_PORT = 0xff00;

/** A 16-bit port number as OpenFlow 1.3 writes it. */
export function widePort(port: number): number {
  return port >= FIRST_RESERVED_SHORT_PORT && port <= 0xffff ? port - FIRST_RESERVED_SHORT_PORT + PORT.MAX : port;
}

/** Keeps the fields that overlay the written one in step with it. */
function afterWrite(packet: PacketState, field: FieldName): PacketState {
  if (field === 'nxmInPort') return packet.with({ inPort: widePort(packet.number(field)) });
  return field === 'vlanVid' || field === 'nxmVlanTci' ? completeTag(packet) : packet;
}

function set(packet: PacketState, field: FieldName, value: FieldValue, mask?: FieldValue): PacketState {
  if (!hasField(packet, field)) return packet;
  const bits = mask === undefined ? undefined : toInteger(field, mask);
  return afterWrite(packet.write(spanOf(field), toInteger(field, value), bits), field);
}

function setField(packet: PacketState, entry: MatchField): PacketState | undefined {
  return entry.field === 'unknown' ? undefined : set(packet, entry.field, entry.value, entry.mask);
}

export function readSubfield(packet: PacketState, source: Subfield): bigint {
  return hasField(packet, source.field) ? packet.read(spanOfSubfield(source)) : 0n;
}

export function load(packet: PacketState, destination: Subfield, value: bigint): PacketState {
  if (!hasField(packet, destination.field)) return packet;
  return afterWrite(packet.write(spanOfSubfield(destination), value), destination.field);
}

function pushVlan(packet: PacketState, ethType: number): PacketState {
  const tags = isTagged(packet) ? [packet.number(VLAN_TAG) | 0, ...packet.inner.tags] : [];
  return packet.write(VLAN_TAG, (ethType << 16) | VLAN.PRESENT).withInner({ tags });
}

function popVlan(packet: PacketState): PacketState {
  const [next = 0, ...tags] = packet.inner.tags;
  return packet.write(VLAN_TAG, next).withInner({ tags });
}

function tagged(packet: PacketState): PacketState {
  return isTagged(packet) ? packet : pushVlan(packet, ETH_TYPE.VLAN);
}

/** A new label starts as a copy of the one below it, or else takes its class and TTL from the IP header. */
function pushMpls(packet: PacketState, ethType: number): PacketState {
  if (isMpls(packet)) {
    return packet
      .withInner({ labels: [packet.number(MPLS_ENTRY) | 0, ...packet.inner.labels] })
      .with({ ethType, mplsBos: 0 });
  }
  return packet.with({
    ethType,
    mplsLabel: isIpv6(packet) ? IPV6_EXPLICIT_NULL : 0,
    mplsTc: isIp(packet) ? packet.number('ipDscp') & 7 : 0,
    mplsBos: 1,
    mplsTtl: (isIp(packet) && packet.number('ipTtl')) || DEFAULT_TTL,
  });
}

function popMpls(packet: PacketState, ethType: number): PacketState {
  if (!isMpls(packet)) return packet;
  const [next = 0, ...labels] = packet.inner.labels;
  return packet.write(MPLS_ENTRY, next).withInner({ labels }).with({ ethType });
}

/** Between the top label and what is under it: another label, or an IP header. */
function copyTtl(packet: PacketState, direction: 'copyTtlIn' | 'copyTtlOut'): PacketState {
  if (!isMpls(packet)) return packet;
  const [below, ...rest] = packet.inner.labels;
  if (direction === 'copyTtlOut')
    return packet.with({ mplsTtl: below === undefined ? packet.number('ipTtl') : below & 0xff });
  const ttl = packet.number('mplsTtl');
  return below === undefined
    ? packet.with({ ipTtl: ttl })
    : packet.withInner({ labels: [(below & ~0xff) | ttl, ...rest] });
}

/** The packet after the action; undefined for an action that is not one of these. */
export function rewrite(packet: PacketState, action: Action): PacketState | undefined {
  switch (action.type) {
    case 'setField':
    case 'regLoad2':
      return setField(packet, action);
    case 'regLoad':
      return load(packet, action.destination, action.value);
    case 'regMove':
      return hasField(packet, action.source.field)
        ? load(packet, action.destination, readSubfield(packet, action.source))
        : packet;
    case 'pushVlan':
      return pushVlan(packet, action.ethType);
    case 'popVlan':
      return popVlan(packet);
    case 'setVlanVid':
      return tagged(packet).with({ vlanVid: VLAN.PRESENT | action.vlanId });
    case 'setVlanPcp':
      return tagged(packet).with({ vlanPcp: action.pcp });
    case 'pushMpls':
      return pushMpls(packet, action.ethType);
    case 'popMpls':
      return popMpls(packet, action.ethType);
    case 'copyTtlIn':
    case 'copyTtlOut':
      return copyTtl(packet, action.type);
    case 'setMplsTtl':
      return set(packet, 'mplsTtl', action.ttl);
    case 'setNwTtl':
      return set(packet, 'ipTtl', action.ttl);
    case 'setNwTos':
      return set(packet, 'ipDscp', action.tos >> 2);
    case 'setTpSrc':
    case 'setTpDst':
      return hasPorts(packet)
        ? packet.write(action.type === 'setTpSrc' ? SOURCE_PORT : DESTINATION_PORT, action.port)
        : packet;
    case 'ctClear':
      return untracked(packet);
    case 'setMplsLabel':
      return set(packet, 'mplsLabel', action.label);
    case 'setMplsTc':
      return set(packet, 'mplsTc', action.tc);
    case 'setTunnel':
      return set(packet, 'tunnelId', action.tunnelId);
    case 'setMetadata':
      return set(packet, 'metadata', action.metadata, action.mask);
    case 'deleteField':
      return set(packet, action.field, 0n);
    case 'setQueue':
    case 'popQueue':
    case 'note':
    case 'sample':
    case 'finTimeout':
    case 'debugSlow':
    case 'debugRecirc':
    case 'nat':
      return packet;
    default:
      return undefined;
  }
}
