export const BROADCAST = 'ff:ff:ff:ff:ff:ff';
const MIN_FRAME_LENGTH = 60;
/** The EtherType set aside for experiments. */
const EXPERIMENTAL = 0x88b5;

export interface FrameSpec {
  src?: string;
  dst?: string;
  type?: number;
  vlan?: number;
  payload?: Uint8Array | string;
}

export function macBytes(address: string): Buffer {
  return Buffer.from(address.replaceAll(':', ''), 'hex');
}

/** An Ethernet frame, padded to the minimum length. By default it is a broadcast. */
export function ethernet(spec: FrameSpec = {}): Buffer {
  const { src = '02:00:00:00:00:01', dst = BROADCAST, type = EXPERIMENTAL, vlan, payload = '' } = spec;
  const tag = vlan === undefined ? [] : [0x81, 0, vlan >> 8, vlan & 0xff];
  const header = Buffer.from([...macBytes(dst), ...macBytes(src), ...tag, type >> 8, type & 0xff]);
  const body = typeof payload === 'string' ? Buffer.from(payload) : payload;
  return Buffer.concat([header, body], Math.max(MIN_FRAME_LENGTH, header.length + body.length));
}
