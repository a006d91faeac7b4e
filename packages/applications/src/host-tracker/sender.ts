import type { HostObservation } from '@weir/engine';
import { ETH_TYPE, ICMPV6_TYPE, IP_PROTO, type Packet } from '@weir/openflow';

/** What operating systems start a packet's time to live at. With any other value, a router has passed the packet on. */
const INITIAL_TTLS = new Set([32, 64, 128, 255]);
/** Unspecified, loopback, multicast and broadcast addresses, which name no host. */
const NOT_A_HOST = /^(?:(?:0|127|22[4-9]|2[3-5]\d)\.|::1?$|ff[\da-f]{2}:)/;

export type Sender = Pick<HostObservation, 'mac' | 'vlan' | 'ip'>;

/** Who sent an ARP or IP packet, and with which address of its own, if the packet shows one. */
export function readSender(packet: Packet): Sender | undefined {
  const mac = packet.ethSrc;
  const source = packet.arpSpa ?? packet.ipv4Src ?? packet.ipv6Src;
  if (mac === undefined || source === undefined || !isStation(mac)) return undefined;
  const ip = ownAddress(packet, mac, source);
  // VLAN 0 only carries a priority.
  return { mac, vlan: packet.vlanId || undefined, ip: ip === undefined || NOT_A_HOST.test(ip) ? undefined : ip };
}

function isStation(mac: string): boolean {
  return (Number.parseInt(mac[1], 16) & 1) === 0 && mac !== '00:00:00:00:00:00';
}

function ownAddress(packet: Packet, mac: string, source: string): string | undefined {
  if (packet.ethType === ETH_TYPE.ARP) return packet.arpSha === mac ? source : undefined;
  if (packet.ipProto === IP_PROTO.ICMPV6 && packet.icmpType === ICMPV6_TYPE.NEIGHBOR_ADVERTISEMENT) {
    return packet.ipTtl === 255 ? packet.ipv6NdTarget : undefined;
  }
  return source.startsWith('fe80:') || INITIAL_TTLS.has(packet.ipTtl as number) ? source : undefined;
}
