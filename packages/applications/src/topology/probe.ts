import { createHmac, timingSafeEqual } from 'node:crypto';
import type { PortRef } from '@weir/engine';
import { ETH_TYPE, type Port } from '@weir/openflow';

const DESTINATION = Buffer.from('012300000001', 'hex');
const OPENDAYLIGHT_OUI = Buffer.from('0026e1', 'hex');
const TLV = { END: 0, CHASSIS_ID: 1, PORT_ID: 2, TTL: 3, SYSTEM_NAME: 5, ORGANIZATION: 127 } as const;
const SUBTYPE = { MAC_ADDRESS: 4, LOCALLY_ASSIGNED: 7, CONNECTOR_ID: 0, SIGNATURE: 1 } as const;
const SIGNATURE_BYTES = 16;
/** A signature covers the period it was made in and holds for the next too, so a recorded probe soon goes stale. */
export const SIGNATURE_PERIOD_MS = 60_000;

/** An LLDP frame in OpenDaylight's layout, signed with HMAC-SHA-256 where that has MD5. */
export function makeProbe(node: string, datapathId: bigint, port: Port, key: string, now: number): Buffer {
  const connector = Buffer.from(`${node}:${port.portNo}`);
  const chassis = Buffer.from(BigInt.asUintN(48, datapathId).toString(16).padStart(12, '0'), 'hex');
  return Buffer.concat([
    DESTINATION,
    Buffer.from(port.hwAddr.replaceAll(':', ''), 'hex'),
    Buffer.of(ETH_TYPE.LLDP >> 8, ETH_TYPE.LLDP & 0xff),
    tlv(TLV.CHASSIS_ID, Buffer.of(SUBTYPE.MAC_ADDRESS), chassis),
    tlv(TLV.PORT_ID, Buffer.of(SUBTYPE.LOCALLY_ASSIGNED), Buffer.from(port.portNo.toString(16))),
    tlv(TLV.TTL, Buffer.of(0x13, 0x37)),
    tlv(TLV.SYSTEM_NAME, Buffer.from(node)),
    tlv(TLV.ORGANIZATION, OPENDAYLIGHT_OUI, Buffer.of(SUBTYPE.CONNECTOR_ID), connector),
    tlv(TLV.ORGANIZATION, OPENDAYLIGHT_OUI, Buffer.of(SUBTYPE.SIGNATURE), sign(connector, key, now)),
    tlv(TLV.END),
  ]);
}

/** The port that sent a probe, from the frame's LLDP payload. Undefined unless it is ours, intact and recent. */
export function readProbe(payload: Uint8Array, key: string, now: number): PortRef | undefined {
  const found = new Map<number, Buffer>();
  const bytes = Buffer.from(payload.buffer, payload.byteOffset, payload.length);
  for (let at = 0; at + 2 <= bytes.length && bytes[at] >> 1 !== TLV.END; ) {
    const value = bytes.subarray(at + 2, at + 2 + (bytes.readUInt16BE(at) & 0x1ff));
    const isOurs = bytes[at] >> 1 === TLV.ORGANIZATION && OPENDAYLIGHT_OUI.equals(value.subarray(0, 3));
    if (isOurs) found.set(value[3], value.subarray(4));
    at += 2 + value.length;
  }
  const connector = found.get(SUBTYPE.CONNECTOR_ID);
  const signature = found.get(SUBTYPE.SIGNATURE);
  if (connector === undefined || signature?.length !== SIGNATURE_BYTES) return undefined;
  // The period ahead is accepted for the sake of cluster members whose clocks differ.
  const times = [now, now - SIGNATURE_PERIOD_MS, now + SIGNATURE_PERIOD_MS];
  if (!times.some((time) => timingSafeEqual(signature, sign(connector, key, time)))) return undefined;
  const text = connector.toString();
  const colon = text.lastIndexOf(':');
  return { node: text.slice(0, colon), port: Number(text.slice(colon + 1)) };
}

function sign(connector: Buffer, key: string, time: number): Buffer {
  const period = Math.floor(time / SIGNATURE_PERIOD_MS);
  return createHmac('sha256', key).update(`${period} `).update(connector).digest().subarray(0, SIGNATURE_BYTES);
}

function tlv(type: number, ...parts: Uint8Array[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return Buffer.concat([Buffer.of((type << 1) | (length >> 8), length & 0xff), ...parts]);
}
