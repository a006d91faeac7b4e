import { ETH_TYPE, IP_PROTO } from '../model/constants.ts';
import { u16At } from '../wire/reader.ts';

export const ABSENT = -1;
export const ETHERNET_LENGTH = 14;

/** Where each header of a frame starts, or ABSENT. A header that has an offset is there in full. */
export interface Layers {
  ethType: number | undefined;
  network: number;
  arp: number;
  ipv4: number;
  ipv6: number;
  ipProto: number | undefined;
  transport: number;
  payload: number;
  /** The end of the IP packet, or of the bytes if they stop sooner. */
  end: number;
}

const HOP_BY_HOP = 0;
const ROUTING = 43;
const FRAGMENT = 44;
const AUTHENTICATION = 51;
const DESTINATION_OPTIONS = 60;
const EXTENSION_HEADERS = new Set([HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, DESTINATION_OPTIONS]);

export function isVlanTag(ethType: number): boolean {
  return ethType === ETH_TYPE.VLAN || ethType === ETH_TYPE.QINQ;
}

function findTransport(bytes: Uint8Array, at: number, layers: Layers): void {
  const available = layers.end - at;
  let length = 8;
  if (layers.ipProto === IP_PROTO.TCP) {
    length = available < 20 ? 0 : (bytes[at + 12] >> 4) * 4;
    if (length < 20) return;
  } else if (
    layers.ipProto !== IP_PROTO.UDP &&
    layers.ipProto !== (layers.ipv4 === ABSENT ? IP_PROTO.ICMPV6 : IP_PROTO.ICMP)
  ) {
    return;
  }
  if (available < 8) return;
  layers.transport = at;
  // A packet-in may stop inside TCP's options; the ports are still good.
  if (length <= available) layers.payload = at + length;
}

function findIpv4(bytes: Uint8Array, at: number, layers: Layers): void {
  if (layers.end - at < 20 || bytes[at] >> 4 !== 4) return;
  const headerLength = (bytes[at] & 15) * 4;
  const totalLength = u16At(bytes, at + 2);
  if (headerLength < 20 || totalLength < headerLength) return;
  layers.ipv4 = at;
  layers.ipProto = bytes[at + 9];
  layers.end = Math.min(layers.end, at + totalLength);
  const isLaterFragment = (u16At(bytes, at + 6) & 0x1fff) !== 0;
  if (!isLaterFragment) findTransport(bytes, at + headerLength, layers);
}

function findIpv6(bytes: Uint8Array, start: number, layers: Layers): void {
  if (layers.end - start < 40 || bytes[start] >> 4 !== 6) return;
  layers.ipv6 = start;
  layers.end = Math.min(layers.end, start + 40 + u16At(bytes, start + 4));
  let protocol = bytes[start + 6];
  let at = start + 40;
  while (EXTENSION_HEADERS.has(protocol)) {
    if (layers.end - at < 8) return;
    if (protocol === FRAGMENT && u16At(bytes, at + 2) >> 3 !== 0) {
      layers.ipProto = bytes[at];
      return;
    }
    const length =
      protocol === FRAGMENT ? 8 : protocol === AUTHENTICATION ? (bytes[at + 1] + 2) * 4 : (bytes[at + 1] + 1) * 8;
    protocol = bytes[at];
    at += length;
  }
  layers.ipProto = protocol;
  findTransport(bytes, at, layers);
}

function isEthernetArp(bytes: Uint8Array, at: number): boolean {
  return u16At(bytes, at) === 1 && u16At(bytes, at + 2) === ETH_TYPE.IPV4 && bytes[at + 4] === 6 && bytes[at + 5] === 4;
}

export function findLayers(bytes: Uint8Array, start: number, end: number): Layers {
  const layers: Layers = {
    ethType: undefined,
    network: ABSENT,
    arp: ABSENT,
    ipv4: ABSENT,
    ipv6: ABSENT,
    ipProto: undefined,
    transport: ABSENT,
    payload: ABSENT,
    end,
  };
  let at = start + ETHERNET_LENGTH;
  while (at <= end && isVlanTag(u16At(bytes, at - 2))) at += 4;
  if (at > end) return layers;
  layers.ethType = u16At(bytes, at - 2);
  layers.network = at;
  if (layers.ethType === ETH_TYPE.IPV4) findIpv4(bytes, at, layers);
  else if (layers.ethType === ETH_TYPE.IPV6) findIpv6(bytes, at, layers);
  else if (layers.ethType === ETH_TYPE.ARP && end - at >= 28 && isEthernetArp(bytes, at)) layers.arp = at;
  return layers;
}
