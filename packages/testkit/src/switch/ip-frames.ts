import { ETH_TYPE, IP_PROTO } from '@weir/openflow';
import { ethernet, macBytes } from './frames.ts';

/** IPv4 addresses are in dotted form, and IPv6 addresses have all eight groups or one `::`. */
export interface IpFrameSpec {
  mac: string;
  ip: string;
  /** The Ethernet destination; by default everyone. */
  dst?: string;
  /** The address asked for or sent to. */
  peer?: string;
  vlan?: number;
  ttl?: number;
}

function ipBytes(address: string): Buffer {
  if (!address.includes(':')) return Buffer.from(address.split('.').map(Number));
  const [head, tail = ''] = address.split('::').map((part) =>
    part
      .split(':')
      .map((group) => group.padStart(4, '0'))
      .join(''),
  );
  return Buffer.from(head.padEnd(32 - tail.length, '0') + tail, 'hex');
}

/** An ARP request from this host. */
export function arpFrame({ mac, ip, dst, peer = '192.0.2.254', vlan }: IpFrameSpec): Buffer {
  const header = Buffer.from('0001080006040001', 'hex');
  const payload = Buffer.concat([header, macBytes(mac), ipBytes(ip), Buffer.alloc(6), ipBytes(peer)]);
  return ethernet({ src: mac, dst, vlan, type: ETH_TYPE.ARP, payload });
}

/** An IPv4 or IPv6 packet from this host, by default an empty UDP datagram. Checksums are left at zero. */
export function ipFrame(
  spec: IpFrameSpec,
  protocol: number = IP_PROTO.UDP,
  body: Uint8Array = new Uint8Array(8),
): Buffer {
  const { mac, ip, dst, vlan, ttl = 64 } = spec;
  const isV6 = ip.includes(':');
  const length = body.length + (isV6 ? 0 : 20);
  const header = isV6
    ? Buffer.of(0x60, 0, 0, 0, length >> 8, length, protocol, ttl)
    : Buffer.of(0x45, 0, length >> 8, length, 0, 0, 0, 0, ttl, protocol, 0, 0);
  const payload = Buffer.concat([header, ipBytes(ip), ipBytes(spec.peer ?? (isV6 ? 'ff02::1' : '192.0.2.254')), body]);
  return ethernet({ src: mac, dst, vlan, type: isV6 ? ETH_TYPE.IPV6 : ETH_TYPE.IPV4, payload });
}
