import { buildPacket } from '@weir/openflow';

export interface ArpFrameSpec {
  mac: string;
  ip: string;
  /** The address asked for. */
  peer?: string;
  vlan?: number;
}

/** An ARP request from this host, which makes it known to host-tracker. */
export function arpFrame({ mac, ip, peer = '192.0.2.254', vlan }: ArpFrameSpec): Uint8Array {
  return buildPacket({ ethSrc: mac, vlanId: vlan, arpSpa: ip, arpTpa: peer });
}
